"""Figures about how the trial behaves: error, power and size as the assumptions change."""

from dataclasses import replace

from reportgen import formats as f
from reportgen.results.charts import Chart, Charts, Guide, Line, Panel, size_ceiling
from reportgen.results.size import Size
from reportgen.study.real_rates import real_rates
from reportgen.study.results import Results
from reportgen.study.vocabulary import assumption_name, capital

_MOST_LINES = 6


def overlaid(r: Results) -> list[Results]:
    """The design, and each scenario whose curves do not merely repeat another's; but none if too many to tell apart."""
    distinct = [r]
    for one in r.scenarios.values():
        if one.curves and not any(one.curves.items() <= other.curves.items() for other in distinct):
            distinct.append(one)
    return distinct if len(distinct) <= _MOST_LINES else [r]


def _overlay(r: Results, name: str) -> tuple[Line, ...]:
    """One curve from each of those, which keeps its style from figure to figure."""
    lines: list[Line] = []
    for style, one in enumerate(overlaid(r) if name in r.curves else ()):
        curve = one.curves.get(name)
        alike = not name.startswith("test_rate") or one.assumed.control_rate == r.assumed.control_rate
        if curve and alike and any(y is not None for y in curve.y) and all(curve != line.curve for line in lines):
            lines.append(Line(one.label or "This design", curve, style))
    return tuple(lines)


def size_label(r: Results, size: Size, by_participants: bool = False) -> str:
    """What an axis of sizes counts."""
    by_events = size.unit == "events" and not by_participants
    return "Events" if by_events else r.design.layout_row.heading(r.design.counted)


def target_guide(size: Size) -> tuple[Guide, ...]:
    """The level line at the target power, if there is one."""
    return (Guide(size.target_power, f"Target, {f.share(size.target_power)}"),) if size.target_power else ()


def _sweeps(r: Results, size: Size) -> Charts:
    target = target_guide(size)
    for key, table in r.sensitivity.items():
        # Only the first assumption, which a review stands in for, is drawn with the review.
        power, error = real_rates(r) if key == next(iter(r.sensitivity)) else (size.power, size.type1_error)
        name, panels = assumption_name(r.leading_design, key), {}
        if lines := _overlay(r, f"{key}.type1_error"):
            level = Guide(r.analysis.alpha_one_sided, f"Nominal, {f.plain(r.analysis.alpha_one_sided)}")
            panels["type1-error"] = Panel(
                capital(name), "Type I error", lines, ((table.assumed, error),), (level,), y_kind="from_zero"
            )
        timing = key in r.design.kind.timing_keys and size.unit == "events"
        if not timing and (lines := _overlay(r, f"{key}.power")):
            panels["power"] = Panel(capital(name), "Power", lines, ((table.assumed, power),), target, y_kind="percent")
        if lines := _overlay(r, f"{key}.size"):
            label = size_label(r, size, timing)
            planned = size.events if label == "Events" else getattr(size, r.design.layout_row.unit)
            solved = r.design.size and r.design.size.solved and not r.reestimation
            mark = ((table.assumed, planned),) if solved else ()
            most = size_ceiling(lines, planned or 0)
            wide = (
                max(y or 0 for line in lines for y in line.curve.y) > 8 * (planned or 1)
                and len(lines) > 1
                and size.unit == "events"
            )
            panels["size"] = Panel(
                capital(name), label, lines, mark, y_kind="log" if wide else "from_zero", y_most=None if wide else most
            )
        slug = key.replace("_", "-")
        if any(len(panel.lines) > 1 for panel in panels.values()) and key == next(iter(r.sensitivity)):
            for measure, panel in panels.items():
                yield (
                    f"{measure}-by-{slug}",
                    Chart(f"{panel.y_label} against the {name}, for the design and its scenarios.", (panel,)),
                )
        elif panels:
            shown = f.series(panel.y_label.lower() for panel in panels.values()).replace("type i ", "type I ")
            yield f"by-{slug}", Chart(f"{capital(shown)} against the {name}.", tuple(panels.values()))


def _by_size(r: Results, size: Size) -> Charts:
    label, planned = size_label(r, size), getattr(size, size.unit)
    target = target_guide(size)
    if (size.unit == "events" and not r.comparisons) or r.design.tests_retention:
        lines = _overlay(r, "power_by_size")
        if lines:
            panel = Panel(label, "Power", lines, ((planned, size.power),), target, y_kind="percent")
            yield (
                "power-by-size",
                Chart(f"Power against size; {f.count(planned)} give {f.percent(size.power)}.", (panel,)),
            )
    if "implied" in r.curves and r.margin.implied_by_size and r.margin.implied_by_size.limit:
        limit = Guide(r.margin.implied_by_size.limit)
        panel = Panel(
            label, "Implied margin, δ*", (Line("", r.curves["implied"]),), ((planned, r.margin.implied),), (limit,)
        )
        yield (
            "implied-margin",
            Chart(f"The implied margin against size; it is {f.effect(r.margin.implied)} as planned.", (panel,)),
        )
    if r.assurance:
        lines = Line("Assurance", r.curves["assurance"]), Line("Power, as assumed", r.curves["power_by_size"], 1)
        ceiling = Guide(r.assurance.ceiling, f"Ceiling, {f.percent(r.assurance.ceiling)}")
        panel = Panel(label, "Chance of success", lines, ((planned, r.assurance.value),), (ceiling,), y_kind="percent")
        yield (
            "assurance",
            Chart(
                f"Assurance and power against size; assurance is {f.percent(r.assurance.value)} as planned.", (panel,)
            ),
        )
    if r.coprimary:
        given = r.design.coprimary.correlation if r.design.coprimary else None
        mark = ((given, size.power),) if isinstance(given, float) else ()
        panel = Panel(
            "Correlation of the test statistics",
            "Joint power",
            (Line("", r.curves["power_by_correlation"]),),
            mark,
            target,
            y_kind="percent",
        )
        yield "power-by-correlation", Chart("Joint power rises with the correlation between the endpoints.", (panel,))


def _constancy(r: Results) -> Charts:
    if r.constancy is None or not (r.design.tests_retention or r.design.comparison.in_person_time):
        return
    level = (Guide(r.analysis.alpha_one_sided),)
    axes = {
        "f": ("f, the trial’s information over the historical", r.constancy.f),
        "lost": ("Share of the control’s effect lost", 0.0),
    }
    for axis, (x_label, x) in axes.items():
        panels = []
        for claim, errors in (("retention", r.constancy.retention_error), ("efficacy", r.constancy.efficacy_error)):
            found = [
                (key.removeprefix(f"{axis}.{claim}."), c)
                for key, c in r.curves.items()
                if key.startswith(f"{axis}.{claim}.")
            ]
            lines = [Line("This design", found[0][1])]
            lines += [
                Line(f"Margin from the {f.share(float(name))} limit", c, i)
                for i, (name, c) in enumerate(found)
                if i and c != found[0][1]
            ]
            panel = Panel(
                x_label,
                f"False claim of {claim}",
                tuple(lines),
                ((x, errors[0]),),
                y_kind="from_zero",
                x_log=axis == "f",
            )
            panels.append(replace(panel, levels=level) if claim == "retention" or axis == "lost" else panel)
        yield (
            f"across-trial-by-{axis}",
            Chart(f"Across-trial error for retention and for efficacy against: {x_label}.", tuple(panels)),
        )


def operating_charts(r: Results) -> Charts:
    """Those that apply to this design."""
    if r.size:
        for group in (_sweeps, _by_size):
            yield from group(r, r.size)
        yield from _constancy(r)
