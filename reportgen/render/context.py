"""What a template can see and call. Every number reaches the page through these filters."""

import re
from collections.abc import Iterable
from typing import Any

from markupsafe import Markup, escape

from reportgen import formats as f
from reportgen.figures.margins import places_of, result_places
from reportgen.render import equations
from reportgen.render.comparison import blocks
from reportgen.render.outline import row
from reportgen.spec.design import Design
from reportgen.study import vocabulary as terms
from reportgen.study.changes import ABSENT, Changed, changed_inputs
from reportgen.study.results import Results
from reportgen.study.summary import p_values, real_rates, verdict

_DEFAULTED = {"critical_value", "slope", "anchor", "test_rate", "sd_test", "alpha_one_sided", "retention_scale"}
_TABLES_ONLY = {"published", "sensitivity", "index_table", "try_correlations"}
_MENDABLE = {"type1_error_inflated", "power_below_target"}


def _math(source: str, display: bool = False) -> Markup:
    tex = " ".join(Markup(source).unescape().split())
    markup = Markup(
        '<p class="equation" data-tex="{}">{}</p>' if display else '<span class="math" data-tex="{}">{}</span>'
    )
    return markup.format(tex, Markup(equations.as_html(equations.parse(tex))))


def _paragraphs(text: str, lead: str = "") -> Markup:
    """A user's prose, split at a blank line, a line that ends a sentence, or a list item; `lead` is a bold start."""
    parts = [escape(part) for part in re.split(r"\n\s*\n|(?<=[.!?:])\n|\n(?= ?(?:[-–•*]|\d+[.)]) )", text)]
    parts[0] = Markup("<b>{}</b> {}").format(lead, parts[0]) if lead else parts[0]
    return Markup().join(Markup("<p>{}</p>").format(part) for part in parts)


def _sentence(text: str) -> str:
    return text if text.rstrip("”’\"')").endswith((".", "!", "?", "。")) else text + "."


def _aligned(values: Iterable[float | None], least: int = 0, most: int | None = None) -> list[str]:
    """A column to the same decimals: those typed, or else about four significant digits."""
    numbers = list(values)
    largest = max((abs(x) for x in numbers if x), default=1)
    most = most or (4 if 0.01 <= largest < 10 else f.places_for(largest, 4))
    return [f.fixed(x, f.typed_places(numbers, least, max(most, least))) for x in numbers]


def _position(values: Iterable[float], wanted: float | None) -> int | None:
    return next(
        (i for i, x in enumerate(values) if wanted is not None and abs(x - wanted) <= 1e-9 * max(abs(x), 1e-3)), None
    )


def _allocation(ratio: float) -> str:
    whole = next((n for n in range(1, 11) if abs(ratio * n - round(ratio * n)) < 1e-9), None)
    return f"{round(ratio * whole)}:{whole}" if whole else f"{f.plain(ratio)}:1"


FILTERS: dict[str, Any] = {
    name: getattr(f, name)
    for name in ("chance", "count", "effect", "fixed", "percent", "plain", "rate", "series", "share", "significant")
} | {
    "aligned": _aligned,
    "allocation": _allocation,
    "bracketed": lambda text: f"({text})" if text.startswith(f.MINUS) else text,
    "capital": terms.capital,
    "date": lambda date: f"{date.day} {f.MONTHS[date.month - 1]} {date.year}",
    "concern": terms.CONCERNS.__getitem__,
    "label": lambda key, labels: labels[key],
    "level": lambda level: (
        f.share(round(level, 3)) if abs(level - round(level, 3)) < 1e-5 else f.fixed(100 * level, 2, [100]) + "%"
    ),
    "of": lambda key, size: size and getattr(size, key, None) if not key.startswith("_") else None,
    "months": lambda value: f"{f.plain(value)} month{'s' * (value != 1)}",
    "digits": lambda value: f.plain(f.rounded(value, f.places_for(value, 4))),
    "signed": f.signed,
    "tail": f.tail,
    "margin": lambda margin: terms.show_margin(margin.value, margin.lower, margin.upper),
    "math": _math,
    "method": terms.METHODS.__getitem__,
    "paragraphs": _paragraphs,
    "position": _position,
    "sentence": _sentence,
    "span": lambda one, places, against=(): f.span(one.lower, one.upper, places, list(against)),
    "p_values": p_values,
    "verdict": verdict,
}


def _remedy(r: Results) -> Results | None:
    """The first scenario that is free of the design's faults of level and power."""

    def faults(one: Results) -> set[str]:
        return {finding.code for finding in one.findings} & _MENDABLE

    return next((one for one in r.scenarios.values() if one.size and not faults(one)), None) if faults(r) else None


def _changes(design: Design, scenario: Design) -> list[str]:
    def phrase(one: Changed) -> str:
        if one.after != ABSENT:
            return f"{one.label}: {one.after}"
        return f"default {one.label}" if one.key[-1] in _DEFAULTED else f"no {one.label}"

    return [phrase(one) for one in changed_inputs(design, scenario) if not _TABLES_ONLY & set(one.key)]


def _worse_further_out(r: Results) -> tuple[float, float] | None:
    """The highest type I error in the table by control rate, and its rate, if that is above the worst nearby."""
    table = r.sensitivity.get("control_rate")
    if table is None or r.size is None or r.size.worst_type1_error is None:
        return None
    error, rate = max(
        ((error or 0.0, rate) for error, rate in zip(table.type1_error or (), table.values, strict=False)),
        default=(0.0, 0.0),
    )
    return (error, rate) if error > r.size.worst_type1_error + 1e-12 else None


def _words(design: Design) -> dict[str, Any]:
    higher = design.higher_is_better
    return {
        "test": design.arms.test or "the test treatment",
        "control": design.arms.control or "the control",
        "placebo": design.arms.placebo or "placebo",
        "higher": higher,
        "kind": design.endpoint.type,
        "scale": terms.scale_name(design),
        "nothing": "1" if design.is_ratio else "0",
        "null_sign": "≤" if higher else "≥",
        "good_sign": ">" if higher else "<",
        "lead": "" if higher else "−",
        "beyond": "above" if higher else "below",
        "near_limit": "lower" if higher else "upper",
    }


def context_of(r: Results) -> dict[str, Any]:
    """The names that the templates of a memo use, besides those of its outline."""
    design = r.design
    power, error = real_rates(r)
    return _words(design) | {
        "d": design,
        "r": r,
        "says": design.document.paragraphs,
        "power": power,
        "type1_error": error,
        "method": "welch" if r.analysis.welch else r.analysis.method,
        "alpha": r.analysis.alpha_one_sided,
        "moving": design.margin_moves,
        "solved": bool(design.size and design.size.solved),
        "discounted": bool(design.history and (design.history.discount or design.history.discount_fraction)),
        "places": places_of(r),
        "result_places": result_places(r),
        "remedy": _remedy(r),
        "further_out": _worse_further_out(r),
        "compared": blocks(r),
        "codes": [finding.code for finding in r.findings],
        "row": row,
        "changes": lambda scenario: _changes(design, scenario.design),
        "real_rates": real_rates,
        "scale_name": terms.scale_name,
        "assumption_name": lambda key: terms.assumption_name(design, key),
        "zip": lambda *columns: list(zip(*columns, strict=True)),
    }
