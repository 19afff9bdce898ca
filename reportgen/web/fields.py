"""A key of the design as a control: its kind, label, unit and help, and its value to and from typed text."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from pydantic import BaseModel

from reportgen import limits
from reportgen.errors import DesignError
from reportgen.inputs.tree import Key
from reportgen.spec.applicability import Shape, owner_of, shape_of
from reportgen.spec.design import Design
from reportgen.study.vocabulary import capital
from reportgen.web import yaml_values
from reportgen.web.product import choice_name, read_tree
from reportgen.web.trees import ABSENT

Kind = Literal[
    "section", "sections", "named", "choice", "flag", "number", "numbers", "text", "texts", "line", "prose", "free"
]  # fmt: skip
_ABBREVIATIONS = ("rmst", "reml", "sd")
_DEFAULT_IN_HELP = re.compile(r"(.*?) ?\(([^()]*)\)")  # a description ends with its default, in brackets


@dataclass(frozen=True)
class Definition:
    """`optional` sections are absent until they are added; the others are always there to be filled in."""

    kind: Kind
    label: str
    help: str = ""
    unit: str = ""
    default: str = ""
    required: bool = False
    optional: bool = True
    shape: Shape = Shape()  # noqa: RUF009
    names: tuple[tuple[str, str], ...] = ()

    @property
    def forms(self) -> list[str]:
        """The choices that take a value of their own, as in {name: value}."""
        return [name for schema in self.shape.schemas() for name in schema.get("properties", {})]

    def name_of(self, key: Key, choice: str) -> str:
        """A choice in words."""
        return capital(dict(self.names).get(choice) or choice_name(key, choice) or in_words(choice))


def in_words(name: str) -> str:
    """A key or a choice that has no title of its own."""
    return capital(" ".join(word.upper() if word in _ABBREVIATIONS else word for word in name.split("_")))


def _reads(shape: Shape, text: str) -> Any:
    try:
        return shape.read.reader(text) if shape.read else None
    except ValueError:
        return None


def _kind(shape: Shape) -> Kind:
    """A reader shows what it is for by what it accepts."""
    if shape.section:
        return "sections" if shape.many else "section"
    if not shape.read:
        return "named"
    types = [name for schema in shape.schemas() for name in _listed(schema.get("type", []))]
    if shape.many:
        return "numbers" if types[:1] in (["number"], ["integer"]) else "texts"
    if shape.choices:
        return "choice"
    if "boolean" in types:
        return "flag"
    if "array" in types or "object" in types:
        return "free"
    if types[:1] != ["string"]:
        return "number"
    if "\n" in str(_reads(shape, "a\n\nb")):
        return "prose"
    return "line" if _reads(shape, "a" * (limits.NAME + 1)) else "text"


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


@cache
def define(section: type[BaseModel], name: str) -> Definition:
    """One key of a section."""
    field, shape = section.model_fields[name], shape_of(section, name)
    extra: dict[str, Any] = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    help_text, default = field.description or "", ""
    if match := _DEFAULT_IN_HELP.fullmatch(help_text):
        help_text, default = match.groups()
    if isinstance(field.default, bool):
        default = str(field.default).lower()
    elif isinstance(field.default, int | float | str):
        default = str(field.default).removesuffix(".0")
    return Definition(
        kind=_kind(shape),
        label=capital(field.title or in_words(name)),
        help=capital(help_text),
        unit=extra.get("unit", ""),
        default=default,
        required=field.is_required(),
        optional=not field.is_required() and field.default_factory is None,
        shape=shape,
        names=tuple(extra.get("choices", {}).items()),
    )


def keys_in_order(section: type[BaseModel]) -> list[str]:
    """A section's own keys come before those that it shares with others, as an estimate does before its limits."""
    shared = [base for base in section.__bases__ if base.__name__.startswith("_") and section is not Design]
    return sorted(section.model_fields, key=lambda name: any(name in base.__annotations__ for base in shared))


def definition_at(key: Key) -> Definition:
    """Any key at all. One that the design does not define takes a value of any shape."""
    section = owner_of(key)
    return define(section, key[-1]) if section else Definition("free", in_words(key[-1]))


def as_typed(kind: Kind, value: Any) -> str:
    """A value of the file, as its control shows it."""
    if value is ABSENT or value is None:
        return ""
    if isinstance(value, list) and value and all(isinstance(item, str) for item in value):
        if kind == "texts":
            return "\n".join(value)
        if kind == "numbers" or len(value) > 1:
            return ", ".join(value)
    return yaml_values.inline(value) if isinstance(value, dict | list) else str(value)


def from_typed(definition: Definition, typed: str) -> Any:
    """What to write in the file. Nothing is judged here: the design's own readers say what is wrong."""
    text, kind = typed.strip(), definition.kind
    if not text:
        return ABSENT
    if kind == "choice" and text in definition.forms:
        return {text: ""}
    if kind == "texts":
        return [line.strip() for line in text.split("\n") if line.strip()]
    if kind == "free" and text[0] in "[{":
        try:
            return read_tree(text) or text
        except DesignError:
            return text
    if kind == "numbers" or (kind == "free" and re.fullmatch(r"[-+−\d.,;%/ ]+", text) and ", " in text):
        # As in the file, a comma with no space after it is a decimal mark only where something else separates.
        separator = r"[;\t]|,\s|,$" if re.search(r"[;\t]|,\s", text) else ","
        return [item.strip() for item in re.split(separator, text.strip("[]")) if item.strip()] or ABSENT
    return text
