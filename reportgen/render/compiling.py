"""How a template's text becomes code.

A build's second process compiles the usual templates while the first is still importing the rest of the package. So
this module must not import it, and knows the filters by name only.
"""

import marshal
import re
from collections.abc import Callable
from typing import Any, NoReturn

from jinja2 import StrictUndefined, pass_environment
from jinja2.sandbox import ImmutableSandboxedEnvironment

from reportgen.render.equations import as_element
from reportgen.render.resources import TEMPLATES

SETTINGS: dict[str, Any] = {
    "autoescape": True,
    "undefined": StrictUndefined,
    "trim_blocks": True,
    "lstrip_blocks": True,
    "optimized": False,
}
# Those that nearly every memo needs, by folder. Any other is compiled when it is first used.
_USUAL = {
    "common": "conclusion historical_effect hypotheses sensitivity signatures simulated",
    "layouts": "one_claim parallel",
    "memo": "assumptions audit body checklist chosen design front headline history margin methods question rule "
    "sensitivity size size_working summary variation",
    "methods/families": "large_sample",
    "protocol": "analysis_sets estimand history intercurrent_events interim margin multiplicity parts primary section "
    "size",
}
USUAL = [f"{folder}/{name}.html" for folder, names in _USUAL.items() for name in names.split()]


def with_equations(text: str) -> str:
    """Turns $…$ and $$…$$ in a template's own source into equations. A user's text is never source."""

    def equation(match: re.Match[str]) -> str:
        display, source = len(match[1]) == 2, match[2]
        if "{{" in source or "{%" in source:
            return f"{{% filter math({display}) %}}{source}{{% endfilter +%}}"
        return str(as_element(source, display))

    return re.sub(r"(\$\$?)([^$]+)\1", equation, text)


class _AnyFilter(dict[str, Callable[..., Any]]):
    """Has a filter of every name. Each one fails, so Jinja leaves even a constant to be filtered on rendering."""

    def get(self, name: str, _: Any = None, /) -> Any:
        def stand_in(*_: Any, **__: Any) -> NoReturn:
            raise NotImplementedError(name)

        # `each` is the one filter of the project's own that takes the environment, and so is called differently.
        return super().get(name) or (pass_environment(stand_in) if name == "each" else stand_in)


def compile_usual() -> dict[str, bytes]:
    """The code of each usual template, marshalled for another process."""
    environment = ImmutableSandboxedEnvironment(**SETTINGS)
    environment.filters = _AnyFilter(environment.filters)
    sources = {name: with_equations((TEMPLATES / name).read_text("utf-8")) for name in USUAL}
    return {name: marshal.dumps(environment.compile(source, name, name)) for name, source in sources.items()}
