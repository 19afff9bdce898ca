"""The form is made from the definitions of the keys, so each must say what it is."""

from reportgen.spec.messages import known_keys, section_at


def test_every_key_has_a_title_and_a_line_of_help():
    fields = {".".join(key): section_at(key[:-1]).model_fields[key[-1]] for key in known_keys()}
    assert len(fields) > 150
    assert [name for name, field in fields.items() if not (field.title and field.description)] == []
