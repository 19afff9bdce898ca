"""Figures about the trial under way or finished: looks, the blinded review, and observed results."""

from reportgen import formats as f
from reportgen.figures.margins import FOREST_ROWS, interval_row, nothing, result_places
from reportgen.results.charts import Chart, Charts, Guide, Intervals, Line, Panel
from reportgen.results.values import Curve
from reportgen.study.results import Results
from reportgen.study.vocabulary import capital, scale_name


def conduct_charts(r: Results) -> Charts:
    """Those that apply to this design."""
    if interim := r.interim:
        lines = [Line("Stop for non-inferiority", Curve(interim.looks, interim.efficacy_z), points=True)]
        if interim.futility_z:
            lines.append(
                Line(
                    "May stop for futility",
                    Curve(interim.looks, (*interim.futility_z, interim.efficacy_z[-1])),
                    1,
                    True,
                )
            )
        marks = tuple((one.information or interim.looks[one.look - 1], one.z) for one in r.observed if one.look)
        panel = Panel("Share of the information", "z, from the margin", tuple(lines), marks)
        yield (
            "boundaries",
            Chart(
                f"Stopping boundaries at {len(interim.looks)} analyses: {f.series(map(f.fixed, interim.efficacy_z))}.",
                (panel,),
            ),
        )
    if review := r.reestimation:
        panel = Panel(
            "Final evaluable participants", "Chance of no more", (Line("", r.curves["final_size"]),), y_kind="percent"
        )
        yield (
            "final-size",
            Chart(f"The distribution of the final size, whose median is {f.count(review.total_50)}.", (panel,)),
        )
    guides = [nothing(r)]
    guides += [Guide(r.history.m1, "M1")] if r.history and r.history.m1 is not None else []
    guides += [Guide(x, "Limit") for x in (r.margin.lower, r.margin.upper) if x is not None]
    margins = {one.margin for one in r.observed}
    common = r.margin.value is not None and all(abs((x or 0) - r.margin.value) < 1e-9 for x in margins)
    guides += [Guide(r.margin.value, "Margin")] if common and r.margin.value is not None else []
    for start in range(0, len(r.observed), FOREST_ROWS):
        results = r.observed[start : start + FOREST_ROWS]
        rows = tuple(interval_row(one.name, one, result_places(r), tick=one.margin) for one in results)
        alt = "Observed intervals against the margin. " + "; ".join(f"{row.label}: {row.text}" for row in rows) + "."
        axis = f"{capital(scale_name(r.design))}, test versus control"
        yield (
            "observed" + (f"-{start // FOREST_ROWS + 1}" if start else ""),
            Chart(alt, Intervals(axis, rows, tuple(guides), r.design.is_ratio)),
        )
