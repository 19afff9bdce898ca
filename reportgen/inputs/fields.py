"""The kinds of value that a design holds, each with its reader and its JSON Schema."""

import datetime
import re
from collections.abc import Callable
from typing import Annotated, Any, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, GetCoreSchemaHandler, GetJsonSchemaHandler, model_validator
from pydantic_core import CoreSchema, core_schema

from reportgen import limits
from reportgen.formats import plain
from reportgen.inputs import scalars
from reportgen.inputs.scalars import quoted

_NUMERIC = {"type": ["number", "string"]}


class Section(BaseModel):
    """A group of keys. An unknown key is an error, and `null` is the same as leaving a key out."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if value is not None or key not in cls.model_fields}

    def given(self, *keys: str) -> list[str]:
        """Those of these keys, or of all, that the user wrote."""
        return [key for key in keys or type(self).model_fields if key in self.model_fields_set]


class Read:
    """Annotates a field with the function that reads it, and the JSON Schema of what that accepts."""

    def __init__(self, reader: Callable[[Any], Any], schema: dict[str, Any] = _NUMERIC) -> None:
        self.reader, self.schema = reader, schema

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.reader)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return dict(self.schema)


def between(low: float, high: float, ends: str = "()", reader: Callable[[Any], float] = scalars.read_number) -> Read:
    """A number in a range, with square brackets for the ends that are allowed."""

    def inside(number: float) -> bool:
        return low < number < high or (number == low and ends[0] == "[") or (number == high and ends[1] == "]")

    def read(value: Any) -> float:
        number = reader(value)
        if inside(number):
            return number
        bounds = [f"{'at least' if ends[0] == '[' else 'above'} {plain(low)}"]
        bounds += [f"{'at most' if ends[1] == ']' else 'below'} {plain(high)}"] if high < float("inf") else []
        advice = f"write a number {' and '.join(bounds)}"
        if high <= 1 < abs(number) and inside(number / 100) and "%" not in str(value):
            advice = f"for {number:g} percent, write {number / 100:g} or {number:g}%"
        limit = " (the limit)" if number > high >= 1000 else ""
        raise ValueError(f"{quoted(value)} is out of range; {advice}{limit}")

    return Read(read)


def one_of(choices: Any, **aliases: str) -> Read:
    """One of a Literal's or a table's names in any case and punctuation, or one of its space-separated aliases."""
    names = get_args(choices) or tuple(choices)
    spellings = {scalars.squeezed(word): name for name in names for word in (name, *aliases.get(name, "").split())}
    schema = {"anyOf": [{"enum": list(names)}, {"type": "string"}]}
    return Read(lambda value: scalars.read_choice(value, spellings), schema)


def any_word(choices: Any, **aliases: str) -> Read:
    """As `one_of`, but a word that is none of them is let through, for a rule that knows which of them apply."""
    strict = one_of(choices, **aliases)

    def read(value: Any) -> Any:
        try:
            return strict.reader(value)
        except ValueError:
            return _read_name(value)

    return Read(read, strict.schema)


def items(most: int, least: int = 1) -> BeforeValidator:
    """A list within these lengths, checked before any item is read."""

    def check(value: Any) -> Any:
        if not isinstance(value, list | tuple):
            raise ValueError(f"must be a list, not {quoted(value)}; write [a, b], or start each item with '- '")
        if len(value) > most:
            raise ValueError(f"has {len(value):,} items, past the limit of {most:,}; keep fewer")
        if len(value) < least:
            raise ValueError(f"needs at least {least} item{'s' * (least > 1)}; add to it, or delete the key")
        return value

    return BeforeValidator(check)


def _read_name(value: Any) -> str:
    return scalars.read_text(value, limits.NAME)


def _read_id(value: Any) -> str:
    name = _read_name(value)
    reserved = re.fullmatch(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", name, re.IGNORECASE)
    if reserved or len(name.encode()) > 80 or not re.fullmatch(r"\w([\w.-]*\w)?", name):
        raise ValueError(f"{quoted(value)} cannot name a folder; use up to 80 letters, digits, dots and hyphens")
    return name


_TEXT = {"type": ["string", "number"]}
INFINITE = float("inf")

Number = Annotated[float, Read(scalars.read_number)]
Ratio = Annotated[float, between(0.001, 1000, "[]")]
Positive = Annotated[float, between(0, INFINITE)]
NotNegative = Annotated[float, between(0, INFINITE, "[)")]
Rate = Annotated[float, between(1e-6, 1 - 1e-6, "[]")]
Fraction = Annotated[float, between(0, 1, "[)")]
Power = Annotated[float, between(0.5, 0.9999, "[]")]
Count = Annotated[int, between(0, 1e9, "[]", scalars.read_whole)]
ArmSize = Annotated[int, between(1, limits.PARTICIPANTS, "[]", scalars.read_whole)]
Correlation = Annotated[float, between(-1, 1, "[]")]
Allocation = Annotated[float, Read(scalars.read_ratio)]
Flag = Annotated[bool, Read(scalars.read_flag, {"type": ["boolean", "string"]})]
Date = Annotated[datetime.date, Read(scalars.read_date, {"type": "string"})]
Identifier = Annotated[str, Read(_read_id, _TEXT)]
Name = Annotated[str, Read(_read_name, _TEXT)]
Line = Annotated[str, Read(lambda value: scalars.read_text(value, limits.TEXT), _TEXT)]
Prose = Annotated[str, Read(lambda value: scalars.read_text(value, limits.TEXT, paragraphs=True), _TEXT)]
Grid = items(limits.GRID_POINTS)
Few = items(limits.LIST_ITEMS)

# A key's unit, which the form shows beside its title: give one as the field's `json_schema_extra`.
IN_SHARES: dict[str, Any] = {"unit": "0 to 1, or %"}
IN_MONTHS: dict[str, Any] = {"unit": "months"}
IN_PARTICIPANTS: dict[str, Any] = {"unit": "participants"}
IN_OWN_UNIT: dict[str, Any] = {"unit": "outcome's unit"}
ON_THE_SCALE: dict[str, Any] = {"unit": "endpoint's scale"}
