"""Templates that a second process compiles must be those that the first would have made."""

import subprocess
import sys

from support import BINARY, DESIGNS, pages_of

from reportgen.render.compiling import compile_usual
from reportgen.render.filters import FILTERS
from reportgen.render.templates import Templates


def test_they_give_the_same_pages_unless_overridden(monkeypatch):
    compiled, example = compile_usual(), DESIGNS / "habp-vabp.yaml"
    plain, house = Templates({}), Templates({"memo/rule.html": "{{ heading('rule', 'Our own words') }}"})
    plain.adopt(compiled)
    house.adopt(compiled)
    expected = pages_of(example)[0]
    monkeypatch.setattr("support.templates_for", lambda: plain)
    assert pages_of(example)[0] == expected
    monkeypatch.setattr("support.templates_for", lambda: house)
    assert "Our own words" in pages_of(BINARY)[0].memo


def test_the_compiler_knows_every_filter_that_is_called_differently():
    assert [name for name, one in FILTERS.items() if hasattr(one, "jinja_pass_arg")] == ["each"]


def test_compiling_does_not_wait_for_the_rest_of_the_package():
    script = "import sys, reportgen.render.compiling; sys.exit('pydantic' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
