"""Rules for any number that compares two arms: that it is on the scale, and on the right side."""

from reportgen.inputs.rules import Violations
from reportgen.spec.design import Design
from reportgen.spec.scope import SUPERIORITY


def off_scale(design: Design, key: str, value: float) -> Violations:
    """A comparison of two arms must be a possible value of the scale."""
    if design.is_ratio and not 1e-4 <= value <= 1e4:
        yield key, f"{value:g} cannot be a ratio on this scale; write one between 0.0001 and 10000, and not its log"
    elif design.comparison.of_proportions and not design.is_ratio and abs(value) >= 1:
        advice = f"for {value:g} percentage points write {value / 100:g} or {value:g}%"
        yield key, f"{value:g} is no difference of two rates on this scale; {advice}"


def _looks_like_a_difference(design: Design, value: float) -> bool:
    return design.is_ratio and abs(value) <= 0.25


def wrong_side(design: Design, key: str, value: float, below: bool, why: str) -> Violations:
    """A margin must be on the scale, and on its own side of no difference."""
    nothing = design.no_difference
    impossible = list(off_scale(design, key, value))
    if not impossible and value != nothing and (value < nothing) == below:
        return
    if _looks_like_a_difference(design, value):
        yield key, f"{value:g} looks like {design.comparison.if_typed_as_difference}"
    elif impossible:
        yield from impossible
    else:
        side = "below" if below else "above"
        yield key, f"{value:g} must be {side} {nothing} on this scale, {why}; {_side_advice(design, value)}"


def _assumes_a_benefit(design: Design) -> bool:
    effect = design.kind.typed_effect(design)
    if effect is None or effect.value == design.no_difference:
        return False
    return (effect.value > design.no_difference) == design.higher_is_better


def _side_advice(design: Design, value: float) -> str:
    """The mirror image of a margin is another trial, so it is only offered where the assumptions rule out that one."""
    if design.equivalence and design.is_ratio and 50 <= value < 100:
        return f"for a percentage write {value / 100:g} or {value:g}%, and the other limit likewise"
    if design.equivalence:
        return "write the largest difference that is acceptable on this side"
    if value == design.no_difference or _assumes_a_benefit(design):
        return f"as written the trial must show a benefit, and {SUPERIORITY}"
    mirrored = 1 / value if design.is_ratio else -value
    return f"check endpoint.better and, if that is right, a loss of this size is written {mirrored:.4g}"
