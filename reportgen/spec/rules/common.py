"""Shapes that many rules share."""

from collections.abc import Iterator
from typing import TypeAlias

from reportgen.formats import series
from reportgen.spec.design import Design
from reportgen.spec.fields import Section

Broken: TypeAlias = Iterator[tuple[str, str]]


def unused(section: Section, path: str, keys: str, reason: str) -> Broken:
    """Any of these space-separated keys that was written has no effect."""
    for key in section.given(*keys.split()) if keys else ():
        yield f"{path}.{key}".lstrip("."), f"has no effect {reason}; delete it"


def exclusive(section: Section, path: str, keys: str) -> Broken:
    """At most one of these keys may be written."""
    given = section.given(*keys.split())
    if len(given) > 1:
        yield f"{path}.{given[-1]}", f"cannot stand with {series(f'{path}.{key}' for key in given[:-1])}; keep one"


def needed(section: Section, path: str, keys: str, reason: str) -> Broken:
    """All of these keys must be written."""
    for key in keys.split():
        if not section.given(key):
            yield f"{path}.{key}", f"is missing; {reason}"


def off_scale(design: Design, key: str, value: float) -> Broken:
    """A comparison of two arms must be a possible value of the scale."""
    if design.is_ratio and not 1e-4 <= value <= 1e4:
        yield key, f"{value:g} cannot be a ratio on this scale; write one between 0.0001 and 10000, and not its log"
    elif design.endpoint.type == "binary" and design.scale == "difference" and abs(value) >= 1:
        advice = f"for {value:g} percentage points write {value / 100:g} or {value:g}%"
        yield key, f"{value:g} is no difference of two rates on this scale; {advice}"


def wrong_side(design: Design, key: str, value: float, below: bool, why: str) -> Broken:
    """A margin must be on the scale, and on its own side of no difference."""
    nothing = 1 if design.is_ratio else 0
    if impossible := list(off_scale(design, key, value)):
        yield from impossible
    elif value == nothing or (value < nothing) != below:
        turned = 1 / value if design.is_ratio else -value
        advice = (
            f"did you mean {turned:.4g}?" if value != nothing else "write the largest difference that is acceptable"
        )
        yield key, f"{value:g} must be {'below' if below else 'above'} {nothing} on this scale, {why}; {advice}"
