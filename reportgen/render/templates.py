"""Finds the templates, with any house overrides, and runs them in a sandbox.

A memo carries its overrides so that `verify` can rebuild it, which makes a template somebody else's input.
"""

import marshal
import re
import tomllib
from collections.abc import Callable, Mapping, MutableMapping
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from jinja2 import BaseLoader, Environment, Template, TemplateError, TemplateNotFound
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup
from pydantic import BaseModel

from reportgen import limits
from reportgen.errors import DesignError, Problem, refusal
from reportgen.inputs.text import decode, is_macos_companion, read_bytes
from reportgen.render.compiling import SETTINGS, with_equations
from reportgen.render.filters import FILTERS
from reportgen.render.fragments import with_fragments
from reportgen.render.outline import Outline
from reportgen.render.references import listed
from reportgen.render.resources import TEMPLATES

# Templates of earlier releases that are gone, and where their text is now.
_MOVED = {
    "common/truth.html": "the macro truth in endpoints/<type>/assumptions.html",
    "memo/formula.html": "the macro size_working in methods/<method>.html, or in its family in methods/families/",
    "methods/score_statistic.html": "the macro score_statistic in methods/families/score.html",
}


def _why_unknown(name: str) -> str:
    if name in _MOVED:
        return f"is no longer a template; its text is now {_MOVED[name]}, so override that"
    return f"overrides nothing; use a name from {TEMPLATES}"


def _templates_in(folder: Path) -> dict[str, Path]:
    files = sorted(p for p in folder.rglob("*") if p.suffix in (".html", ".css", ".toml"))
    return {p.relative_to(folder).as_posix(): p for p in files if not is_macos_companion(p)}


def read_overrides(folder: Path) -> dict[str, str]:
    """The templates in a house-style folder. A file that would override nothing is a mistake."""
    if not folder.is_dir():
        raise refusal(folder, "is not a folder; give --templates one that holds your own template files")
    found, own = _templates_in(folder), _templates_in(TEMPLATES)
    unknown = {name: path for name, path in found.items() if name not in own} if found else {"": folder}
    if unknown:
        raise DesignError(Problem(str(path), None, "", _why_unknown(name)) for name, path in unknown.items())
    return {name: decode(read_bytes(path, limits.DESIGN_BYTES), str(path)) for name, path in found.items()}


class _Loader(BaseLoader):
    def __init__(self, overrides: Mapping[str, str]) -> None:
        self.overrides = overrides
        self.compiled: dict[str, bytes] = {}

    def read(self, name: str) -> str:
        if name in _MOVED:
            raise TemplateNotFound(name, f"{name} {_why_unknown(name)}")
        if name not in self.overrides and not re.fullmatch(r"\w+(/\w+)*\.\w+", name):
            raise TemplateNotFound(name)
        return self.overrides[name] if name in self.overrides else (TEMPLATES / name).read_text("utf-8")

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        return with_equations(self.read(template)), template, lambda: True

    def load(self, environment: Environment, name: str, globals: MutableMapping[str, Any] | None = None) -> Template:
        if name in self.overrides or name not in self.compiled:
            return super().load(environment, name, globals)
        return environment.template_class.from_code(
            environment, marshal.loads(self.compiled[name]), {} if globals is None else globals
        )


class _Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        reaches_out = isinstance(obj, BaseModel) and (hasattr(BaseModel, attr) or attr in ("origin", "placed"))
        return not reaches_out and super().is_safe_attribute(obj, attr, value)


class Templates:
    """The project's templates under one set of overrides."""

    def __init__(self, overrides: Mapping[str, str]) -> None:
        self._loader = _Loader(overrides)
        self._environment = _Sandbox(loader=self._loader, **SETTINGS)
        self._environment.filters.update(FILTERS)

    def adopt(self, compiled: Mapping[str, bytes]) -> None:
        """Take the code that `compile_usual` made, for those templates that are not overridden."""
        self._loader.compiled |= compiled

    def text(self, name: str) -> str:
        """A file as it stands."""
        return self._loader.read(name)

    @cached_property
    def _works(self) -> dict[str, Any]:
        return tomllib.loads(self.text("references.toml"))

    def style(self) -> str:
        """The style sheet, with the house's additions."""
        return self.text("style.css") + self.text("house.css")

    def screen_style(self) -> str:
        """The same for a browser."""
        return self.text("style.css") + self.text("screen.css") + self.text("house.css")

    def render(self, name: str, context: Mapping[str, Any], outline: Outline) -> Markup:
        """One template, with its references still to be resolved by the outline."""
        try:
            works = self._works

            def cite(*keys: str) -> str:
                outline.cited.update(dict.fromkeys(keys))
                return "(" + "; ".join(works[key]["short"] for key in keys) + ")"

            calls = {
                call: getattr(outline, call) for call in ("heading", "ref", "figure", "rows", "columns", "entries")
            }
            names = {
                **context,
                **calls,
                "cite": cite,
                "cited": lambda: listed(works[key] for key in outline.cited),
            }
            return Markup(self._environment.get_template(name).render(with_fragments(self._environment, names)))
        except (TemplateError, ArithmeticError, LookupError, OSError, RecursionError, TypeError, ValueError) as error:
            raise self.blame(error) from None

    def blame(self, error: Exception) -> Exception:
        """With overrides a failure is reported as theirs, at the line where it arose. Without, it is a bug."""
        if not self._loader.overrides:
            return error
        place, trace = (", ".join(self._loader.overrides), None), error.__traceback__
        while trace:
            if trace.tb_frame.f_code.co_filename in self._loader.overrides:
                place = trace.tb_frame.f_code.co_filename, trace.tb_lineno  # type: ignore[assignment]
            trace = trace.tb_next
        return refusal(place[0], f"the template fails ({error}); compare it with the one that it overrides", place[1])


@lru_cache(maxsize=4)
def _shared(overrides: tuple[tuple[str, str], ...]) -> Templates:
    return Templates(dict(overrides))


def templates_for(overrides: Mapping[str, str] | None = None) -> Templates:
    """Compiled templates are kept, for the next design in the same process."""
    return _shared(tuple((overrides or {}).items()))
