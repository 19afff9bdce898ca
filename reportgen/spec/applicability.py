"""Which keys and choices apply to a design, found by trying each against the design's own rules."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel

from reportgen.errors import Problem
from reportgen.inputs.fields import Read, Section
from reportgen.inputs.origin import Origin
from reportgen.inputs.tree import Key
from reportgen.spec.design import Design
from reportgen.spec.features import REQUESTS
from reportgen.spec.rules import violations
from reportgen.spec.validation import validate

NO_EFFECT = "has no effect"
_SAMPLES = ("0.5", "2", "10", "0.05", "100", "yes", "2026-01-01")
_LEFT_OUT = object()
_PROBED_ITEMS = 10  # of a longer list, the later items are taken to be like the last of these


@dataclass(frozen=True)
class Shape:
    """What a key holds: a section, or a value with its reader; or, if `many`, a list of those."""

    section: type[BaseModel] | None = None
    read: Read | None = None
    many: bool = False

    def schemas(self) -> Iterator[dict[str, Any]]:
        """The JSON Schema of each form that the value may take."""
        waiting = [self.read.schema] if self.read else []
        while waiting:
            schema = waiting.pop(0)
            waiting += schema.get("anyOf", [])
            yield schema

    @property
    def choices(self) -> list[str]:
        """The words that it may be."""
        return [word for schema in self.schemas() for word in schema.get("enum", [])]


def _shape(annotation: Any) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        reads = [note for note in arguments[1:] if isinstance(note, Read)]
        return Shape(read=reads[-1]) if reads else _shape(arguments[0])
    if origin in (Union, UnionType):
        return _shape(next(argument for argument in arguments if argument is not NoneType))
    if origin in (tuple, list):
        return replace(_shape(arguments[0]), many=True)
    is_section = origin is None and isinstance(annotation, type) and issubclass(annotation, BaseModel)
    return Shape(section=annotation) if is_section else Shape()


@cache
def shape_of(section: type[BaseModel], name: str) -> Shape:
    """The shape of one key of a section."""
    return _shape(section.model_fields[name].rebuild_annotation())


def _any_value(read: Callable[[Any], Any], candidates: list[str]) -> Any:
    for candidate in candidates:
        with contextlib.suppress(ValueError):
            return read(candidate)
    return None


def _any_section(section: type[BaseModel]) -> BaseModel:
    required = [name for name, field in section.model_fields.items() if field.is_required()]
    return section.model_construct(**{name: _sample(section, name) for name in required})


@cache
def _sample(section: type[BaseModel], name: str) -> Any:
    """Some value that the key could hold."""
    shape = shape_of(section, name)
    if shape.section:
        item: Any = _any_section(shape.section)
    else:
        item = _any_value(shape.read.reader, [*shape.choices, *_SAMPLES]) if shape.read else {}
    return (item, item) if shape.many and not shape.section else (item,) if shape.many else item


def _with(section: BaseModel, key: Key, value: Any) -> Any:
    """A copy with one key set, or `_LEFT_OUT`. Sections on the way to it that are absent are made up."""
    model, (name, *rest) = type(section), key
    if not rest and value is _LEFT_OUT:
        copy = section.model_copy(update={name: model.model_fields[name].get_default(call_default_factory=True)})
        copy.model_fields_set.discard(name)
        return copy
    if not rest:
        return section.model_copy(update={name: value})
    inner = getattr(section, name) or _sample(model, name)
    if not shape_of(model, name).many:
        return section.model_copy(update={name: _with(inner, tuple(rest), value)})
    position = int(rest[0])
    items = [*inner, *_sample(model, name) * (position + 1 - len(inner))]
    items[position] = _with(items[position], tuple(rest[1:]), value)
    return section.model_copy(update={name: tuple(items)})


def owner_of(key: Key) -> type[BaseModel] | None:
    """The section in which this is a key, or None if it is no key of a design."""
    section: type[BaseModel] | None = Design
    for name in (part for part in key[:-1] if not part.isdecimal()):
        section = shape_of(section, name).section if section and name in section.model_fields else None
    return section if section and key and key[-1] in section.model_fields else None


def _violations(design: Design) -> list[tuple[str, str]]:
    found = []
    # A rule may count on a value that a made-up section lacks. What was found before it tripped still holds.
    with contextlib.suppress(ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError):
        for key, message in violations(design):
            found.append((key, message))
    return found


def _without_refused_choices(design: Design) -> Design:
    """A choice that is refused silences the rules that depend on it, so its default stands in."""
    for path, _ in _violations(design):
        key = tuple(path.split("."))
        section = owner_of(key)
        if section and shape_of(section, key[-1]).choices and not section.model_fields[key[-1]].is_required():
            design = _with(design, key, _LEFT_OUT)
    return design


def _shortened(section: Section) -> Any:
    """A copy with each list cut to the items that are probed, since every probe checks them all."""
    given = {name: getattr(section, name) for name in section.model_fields_set}
    inner = {name: value for name, value in given.items() if value and shape_of(type(section), name).section}
    for name, value in inner.items():
        inner[name] = tuple(map(_shortened, value[:_PROBED_ITEMS])) if isinstance(value, tuple) else _shortened(value)
    return section.model_copy(update=inner)


class Applicability:
    """Answers for one design, which need not be valid, and remembers them. With none, everything applies."""

    def __init__(self, design: Design | None) -> None:
        self._design = design and _without_refused_choices(_shortened(design))
        self._found: dict[tuple[Key, str | None], list[str]] = {}

    def _objections(self, key: Key, choice: str | None = None) -> list[str]:
        """What the rules say of this key, once it is added."""
        section = owner_of(key)
        if self._design is None or section is None:
            return []
        key = tuple(str(min(int(part), _PROBED_ITEMS - 1)) if part.isdecimal() else part for part in key)
        if (key, choice) not in self._found:
            value = _sample(section, key[-1]) if choice is None else choice
            value = (choice,) if choice and shape_of(section, key[-1]).many else value
            found = _violations(_with(self._design, key, value))
            self._found[key, choice] = [message for path, message in found if path == ".".join(key)]
        return self._found[key, choice]

    def _suits_no_method(self, key: Key) -> bool:
        """Whether the key is itself a feature, which every method on the design's scale refuses."""
        design = self._design
        asked = [name for name, request in REQUESTS.items() if (name, request.key) == (key[-1], ".".join(key))]
        if not asked or design is None or not design.has_known_choices:
            return False
        return not any(asked[0] in row.goes_with for row in design.kind.methods.values() if design.scale in row.scales)

    def applies(self, key: Key) -> bool:
        """Whether the key would have an effect."""
        if self._suits_no_method(key):
            return False
        section = owner_of(key)
        choices: list[str | None] = [*shape_of(section, key[-1]).choices] if section else []
        return any(
            not any(message.startswith(NO_EFFECT) for message in self._objections(key, choice))
            for choice in choices or [None]
        )

    def offers(self, key: Key, choice: str) -> bool:
        """Whether the key may take this choice."""
        return not self._objections(key, choice)


@cache
def varies_by_scenario(name: str) -> bool:
    """Whether a scenario may change this section of a design."""
    problems: list[Problem] = []
    validate(Origin("", {}, tree={"scenarios": {"trial": {name: "changed"}}}), problems)
    return not any(p.key == f"scenarios.trial.{name}" and p.message.startswith(NO_EFFECT) for p in problems)
