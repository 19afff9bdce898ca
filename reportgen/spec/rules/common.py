"""Shapes that many rules share."""

from collections.abc import Iterator
from typing import TypeAlias

from reportgen.formats import series
from reportgen.inputs.fields import Section
from reportgen.spec.design import Design
from reportgen.spec.scope import SUPERIORITY

Violations: TypeAlias = Iterator[tuple[str, str]]


def unused(section: Section, path: str, keys: str, reason: str) -> Violations:
    """Any of these space-separated keys that was written has no effect."""
    for key in section.given(*keys.split()) if keys else ():
        yield f"{path}.{key}".lstrip("."), f"has no effect {reason}; delete it"


def exclusive(section: Section, path: str, keys: str) -> Violations:
    """At most one of these keys may be written."""
    given = section.given(*keys.split())
    if len(given) > 1:
        yield f"{path}.{given[-1]}", f"cannot stand with {series(f'{path}.{key}' for key in given[:-1])}; keep one"


def needed(section: Section, path: str, keys: str, reason: str) -> Violations:
    """All of these keys must be written."""
    for key in keys.split():
        if not section.given(key):
            yield f"{path}.{key}", f"is missing; {reason}"


def off_scale(design: Design, key: str, value: float) -> Violations:
    """A comparison of two arms must be a possible value of the scale."""
    if design.is_ratio and not 1e-4 <= value <= 1e4:
        yield key, f"{value:g} cannot be a ratio on this scale; write one between 0.0001 and 10000, and not its log"
    elif design.endpoint.type == "binary" and design.scale == "difference" and abs(value) >= 1:
        advice = f"for {value:g} percentage points write {value / 100:g} or {value:g}%"
        yield key, f"{value:g} is no difference of two rates on this scale; {advice}"


def _looks_like_a_difference(design: Design, value: float) -> bool:
    return design.is_ratio and abs(value) <= 0.25


def _as_a_difference(design: Design, value: float) -> str:
    if design.endpoint.type == "time_to_event":
        looks = "a difference in survival"
        remedy = "write the hazard ratio that it stands for, ln(test survival) / ln(control survival), such as 1.3"
    else:
        looks, remedy = "a difference", "write the ratio, or set endpoint.scale to difference"
    return f"{value:g} looks like {looks}, but this scale is a ratio; {remedy}"


def wrong_side(design: Design, key: str, value: float, below: bool, why: str) -> Violations:
    """A margin must be on the scale, and on its own side of no difference."""
    nothing = 1 if design.is_ratio else 0
    impossible = list(off_scale(design, key, value))
    if not impossible and value != nothing and (value < nothing) == below:
        return
    if _looks_like_a_difference(design, value):
        yield key, _as_a_difference(design, value)
    elif impossible:
        yield from impossible
    else:
        side = "below" if below else "above"
        yield key, f"{value:g} must be {side} {nothing} on this scale, {why}; {_side_advice(design, value)}"


def _assumes_a_benefit(design: Design) -> bool:
    given = design.assumptions
    differences = [given.difference or 0, (given.ratio or 1) - 1, (given.hazard_ratio or 1) - 1]
    if given.test_rate and given.control_rate:
        differences.append(given.test_rate - given.control_rate)
    return any(difference > 0 if design.higher_is_better else difference < 0 for difference in differences)


def _side_advice(design: Design, value: float) -> str:
    """The mirror image of a margin is another trial, so it is only offered where the assumptions rule out that one."""
    no_difference = value == (1 if design.is_ratio else 0)
    if design.equivalence:
        return "write the largest difference that is acceptable on this side"
    if no_difference or _assumes_a_benefit(design):
        return f"as written the trial must show a benefit, and {SUPERIORITY}"
    mirrored = 1 / value if design.is_ratio else -value
    return f"check endpoint.better and, if that is right, a loss of this size is written {mirrored:.4g}"
