"""Pydantic's errors, reworded to say what to write."""

import difflib
from collections.abc import Iterator
from typing import Any, get_args

from pydantic_core import ErrorDetails

from reportgen.formats import series
from reportgen.spec.design import Design
from reportgen.spec.fields import Section
from reportgen.spec.scalars import quoted, squeezed
from reportgen.spec.tree import Key


def _section_in(annotation: Any) -> type[Section] | None:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def section_at(key: Key) -> type[Section]:
    """The model of the group of keys at this path."""
    section: type[Section] = Design
    for part in key:
        if part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation) or section
    return section


def known_keys(section: type[Section] = Design, key: Key = ()) -> Iterator[Key]:
    """Every key of a design file, without list positions."""
    for name, field in section.model_fields.items():
        yield (*key, name)
        if inner := _section_in(field.annotation):
            yield from known_keys(inner, (*key, name))


def meant(key: Key) -> list[str]:
    """The keys of the same section that an unknown one may be a slip for."""
    word, options = squeezed(key[-1])[:60], {squeezed(name): name for name in section_at(key[:-1]).model_fields}
    longer = [option for option in options if len(word) > 2 and option.startswith(word)]
    near = [word] if word in options else longer or difflib.get_close_matches(word, options, 1, 0.7)
    return [options[option] for option in near]


def _unknown(key: Key) -> str:
    if near := meant(key):
        return f"is not a known key; did you mean {series(near, 'or')}?"
    homes = sorted((path for path in known_keys() if path[-1] == key[-1]), key=len)
    if homes:
        return f"does not belong here; write it as {'.'.join(homes[0])}, minding the indentation"
    return f"is not a known key; the keys here are {series(section_at(key[:-1]).model_fields)}"


def reword(error: ErrorDetails) -> str:
    """What is wrong, and what to write."""
    key = tuple(map(str, error["loc"]))
    match error["type"]:
        case "value_error":
            return str(error["ctx"]["error"])
        case "extra_forbidden":
            return _unknown(key)
        case "missing":
            return f"is missing; give {section_at(key[:-1]).model_fields[key[-1]].description}"
        case "model_type":
            keys = series(section_at(key).model_fields, "or")
            return f"must be a group of keys, not {quoted(error['input'])}; under it write 'key: value' for {keys}"
        case "dict_type":
            return f"must be a group of names, not {quoted(error['input'])}; under it write 'name:' and the changes"
    return error["msg"]
