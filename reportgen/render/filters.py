"""How a template prints a value. Every number reaches the page through these filters."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from jinja2 import Environment, pass_environment
from markupsafe import Markup, escape

from reportgen import formats as f
from reportgen.render import equations
from reportgen.results.observed import Observed
from reportgen.spec.design import Design
from reportgen.study import vocabulary as terms
from reportgen.study.conclusions import p_values, trial_verdict, verdict


def _paragraphs(text: str, lead: str = "") -> Markup:
    """A user's prose, split at a blank line, a line that ends a sentence, or a list item; `lead` is a bold start."""
    parts = [escape(part) for part in re.split(r"\n\s*\n|(?<=[.!?:])\n|\n(?= ?(?:[-–•*]|\d+[.)]) )", text)]
    parts[0] = Markup("<b>{}</b> {}").format(lead, parts[0]) if lead else parts[0]
    return Markup().join(Markup("<p>{}</p>").format(part) for part in parts)


def sentence(text: str) -> str:
    """The text with a full stop, unless it already ends as a sentence does."""
    return text if text.rstrip("”’\"')").endswith((".", "!", "?", "。")) else text + "."


def _aligned(values: Iterable[float | None], least: int = 0, most: int | None = None) -> list[str]:
    """A column to the same decimals: those typed, or else about four significant digits."""
    numbers = list(values)
    largest = max((abs(x) for x in numbers if x), default=1)
    most = most or (4 if 0.01 <= largest < 10 else f.places_for(largest, 4))
    return [f.fixed(x, f.typed_places(numbers, least, max(most, least))) for x in numbers]


def _percents(shares: Sequence[float]) -> list[str]:
    """Shares that one sentence compares, to the same decimals: one at most, or three if any is near 0 or 1."""
    most = 1 if all(0.02 <= share <= 0.98 for share in shares) else 3
    percentages = [f.rounded(100 * share, most) for share in shares]
    places = f.typed_places(percentages, most=most)
    return [f.fixed(percentage, places) + "%" for percentage in percentages]


def _position(values: Iterable[float], wanted: float | None) -> int | None:
    return next(
        (i for i, x in enumerate(values) if wanted is not None and abs(x - wanted) <= 1e-9 * max(abs(x), 1e-3)), None
    )


def _proportions(ratios: Sequence[float]) -> str:
    """Each arm's ratio to the control, as small whole numbers where they can be."""
    for controls in range(1, 11):
        if all(abs(ratio * controls - round(ratio * controls)) < 1e-9 for ratio in ratios):
            return ":".join(str(round(ratio * controls)) for ratio in ratios)
    return ":".join(map(f.plain, ratios))


def _estimate(one: Observed, places: int, design: Design) -> str:
    """A bioequivalence study reports its ratios in percent."""
    if design.of_endpoint(one.endpoint).bioequivalence:
        return f.in_percent(one.estimate)
    return f.fixed(one.estimate, places)


def _limits(one: Observed, places: int, design: Design, against: Iterable[float | None]) -> str:
    if design.of_endpoint(one.endpoint).bioequivalence:
        return f"{f.in_percent(one.lower)} to {f.in_percent(one.upper)}"
    return f.span(one.lower, one.upper, places, list(against))


def confidence_level(level: float) -> str:
    """As a percentage: as typed where it is a round one, and otherwise to two decimals."""
    is_round = abs(level - round(level, 3)) < 1e-5
    return f.share(round(level, 3)) if is_round else f.fixed(100 * level, 2, [100]) + "%"


@pass_environment
def _each(environment: Environment, items: Iterable[Any], attribute: str) -> list[Any]:
    """One attribute of every item, read under the sandbox's rules."""
    return [environment.getattr(item, attribute) for item in items]


FILTERS: dict[str, Any] = {
    name: getattr(f, name)
    for name in ("chance", "count", "effect", "fixed", "percent", "plain", "rate", "series", "share", "significant")
} | {
    "aligned": _aligned,
    "all_fixed": lambda values, places: [f.fixed(value, places) for value in values],
    "allocation": lambda ratio: _proportions([ratio, 1]),
    "bracketed": lambda text: f"({text})" if text.startswith(f.MINUS) else text,
    "capital": terms.capital,
    "date": lambda date: f"{date.day} {f.MONTHS[date.month - 1]} {date.year}",
    "each": _each,
    "estimate": _estimate,
    "limits": _limits,
    "level": confidence_level,
    "months": lambda value: f"{f.plain(value)} month{'s' * (value != 1)}",
    "digits": lambda value: f.plain(f.rounded(value, f.places_for(value, 4))),
    "signed": f.signed,
    "tail": f.tail,
    "margin": lambda margin: terms.show_margin(margin.value, margin.lower, margin.upper),
    "math": equations.as_element,
    "paragraphs": _paragraphs,
    "percents": _percents,
    "position": _position,
    "proportions": _proportions,
    "sentence": sentence,
    "simulated_power": lambda one: f"{f.percent(one.power)} (Monte Carlo standard error {f.percent(one.power_se, 2)})",
    "simulated_error": lambda one: (
        f"{f.chance(one.type1_error)} (Monte Carlo standard error {f.fixed(one.type1_error_se, 4)})"
    ),
    "span": lambda one, places, against=(): f.span(one.lower, one.upper, places, list(against)),
    "p_values": p_values,
    "trial_verdict": trial_verdict,
    "verdict": verdict,
}
