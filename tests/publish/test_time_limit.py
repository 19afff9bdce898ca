"""The templates that a PDF carries are run again, but not for ever."""

import multiprocessing

import pytest

import reportgen
from reportgen import limits
from reportgen.audit.verify import verify
from reportgen.errors import TimeLimitError
from reportgen.publish.build import assemble

ENDLESS = {
    "one operation": "{% set nine = 9 %}{{ nine ** (nine ** nine) }}",
    "a constant": "{{ 9 ** (9 ** 9) }}",
    "loops": "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}",
}


@pytest.mark.parametrize("source", ENDLESS.values(), ids=ENDLESS)
def test_an_endless_template_is_stopped(write, monkeypatch, source):
    monkeypatch.setattr(limits, "TEMPLATE_SECONDS", 1)
    with pytest.raises(TimeLimitError, match=r"templates/protocol/section\.html: .* time limit of 1 second"):
        assemble(reportgen.load(write()), "archive", {"protocol/section.html": source}, recorded={})
    assert not multiprocessing.active_children()


def test_a_memo_with_sound_templates_verifies_to_the_byte(write, tmp_path):
    write("<h2>Our own methods, {{ r.size.n_total }}</h2>", "house/memo/methods.html")
    write(b"\x00\x05\x16\x07", "house/memo/._methods.html")
    folder = reportgen.build(reportgen.load(write()), tmp_path / "out", templates=tmp_path / "house")
    assert verify(folder / "memo.pdf").established.startswith("same bytes")


def test_a_fault_in_a_carried_template_keeps_its_line(write):
    with pytest.raises(reportgen.DesignError, match=r"section\.html:2: the template fails"):
        assemble(reportgen.load(write()), "archive", {"protocol/section.html": "\n{{ no_such_name }}"}, recorded={})
