"""Figures about the margin: where it comes from, and how strict it is."""

from collections.abc import Iterator

from reportgen import formats as f
from reportgen.figures.chart import Chart, Guide, Intervals, Line, Panel, Row
from reportgen.study.frozen import Curve
from reportgen.study.parts import Interval
from reportgen.study.results import Results
from reportgen.study.terms import capital, scale_name

Charts = Iterator[tuple[str, Chart]]
FOREST_ROWS = 28  # as many as fit a page; more are split over several figures


def interval_row(label: str, one: Interval, places: int, strong: bool = False, **more: float | None) -> Row:
    """A row with its numbers written out."""
    text = f"{f.fixed(one.estimate, places)} ({f.span(one.lower, one.upper, places, [more.get('tick')])})"
    return Row(label, one.estimate, text, (one.lower, one.upper), more.get("weight"), strong, more.get("tick"))


def nothing(r: Results) -> Guide:
    """The line of no difference."""
    return Guide(float(r.design.is_ratio), "No difference")


def places_of(r: Results) -> int:
    """The decimals that suit this design's comparisons."""
    size = r.margin.value or r.margin.upper or (r.history.limit if r.history else 1)
    return 3 if r.design.is_ratio else max(f.places_for(size or 1), 3 * (r.design.endpoint.type == "binary"))


def result_places(r: Results) -> int:
    """The same for observed results, and more if any was typed with more."""
    quoted = [one.test_vs_control for one in r.design.observed if one.test_vs_control]
    typed = [figure for one in quoted for figure in (one.estimate, one.lower, one.upper)]
    return max(places_of(r), f.typed_places(typed, most=places_of(r) + 2))


def _history(r: Results) -> Charts:
    history, places = r.history, places_of(r)
    if history is None:
        return
    axis = f"{capital(scale_name(r.design))}, placebo versus control"
    for start in range(0, len(history.trials), FOREST_ROWS):
        trials = history.trials[start : start + FOREST_ROWS]
        rows = [interval_row(trial.study, trial, places, weight=trial.weight) for trial in trials]
        rows.append(interval_row("Pooled", history, places, strong=True))
        alt = f"Forest plot of {len(trials)} historical trials. The pooled estimate is {rows[-1].text}."
        name = "forest" + (f"-{start // FOREST_ROWS + 1}" if start else "")
        yield name, Chart(alt, Intervals(axis, tuple(rows), (nothing(r),), r.design.is_ratio))
    if history.m1 is None:
        return
    steps = [("Cautious limit", history.limit)] * (history.confidence > 0 and abs(history.limit - history.m1) > 1e-9)
    steps += [("M1, the effect relied on", history.m1), ("M2, the acceptable loss", history.m2 or 0.0)]
    rows = [
        interval_row("Historical effect", history, min(places, f.typed_places([history.estimate, history.lower], 2)))
    ]
    rows += [Row(label, x, f.effect(x), (x, nothing(r).value)) for label, x in steps]
    if r.margin.value is not None and r.margin.source != "history":
        rows.append(
            Row(
                "Margin of this design",
                r.margin.value,
                f.effect(r.margin.value),
                (r.margin.value, nothing(r).value),
                strong=True,
            )
        )
    alt = "From history to the margin on one axis. " + "; ".join(f"{row.label}: {row.text}" for row in rows) + "."
    axis = f"{capital(scale_name(r.design))}, versus control"
    yield "history", Chart(alt, Intervals(axis, tuple(rows), (nothing(r),), r.design.is_ratio))


def _binary(r: Results) -> Charts:
    curves, margin = r.curves, r.margin
    if "margin" not in curves:
        return
    point, x_label, y_label = (margin.anchor, margin.as_difference), "Control rate", "Margin, as a difference in rates"

    def family(kind: str) -> list[tuple[str, Curve]]:
        return [
            (key.removeprefix(f"family.{kind}."), c) for key, c in curves.items() if key.startswith(f"family.{kind}.")
        ]

    indices = [Line(f"Index {name}", curve, i + 1) for i, (name, curve) in enumerate(family("index"))]
    odds = [Line(f"Odds ratio {name}", curve, -i - 1) for i, (name, curve) in enumerate(family("odds"))]
    rules = Line("FDA’s 1992 steps", curves["family.fda"], 5), Line("Röhmel’s curve", curves["family.roehmel"], 4)
    alt = f"Families of margins against the control rate, with this design's margin, {f.effect(point[1])}, marked."
    yield "margin-families", Chart(alt, (Panel(x_label, y_label, (*indices, *odds, *rules), (point,)),))
    if margin.shape == "fixed":
        return
    lines = [Line("Margin of this design", curves["margin"])]
    if margin.shape != "curve":
        lines.append(Line(f"Curve of index {f.effect(margin.index)}", curves["index_curve"], 1))
    if margin.shape != "hybrid" or margin.slope != margin.tangent_slope:
        lines.append(Line(f"Tangent at {f.rate(margin.anchor)}", curves["tangent.0"], 2))
    marks = [point]
    if margin.second:
        lines.append(Line(f"Tangent at {f.rate(margin.second.anchor)}", curves["tangent.1"], 3))
        marks.append((margin.second.anchor, margin.second.value))
    alt = (
        f"The {margin.shape} margin, with the index curve and its tangent at a control rate of {f.rate(margin.anchor)}."
    )
    yield "tangent", Chart(alt, (Panel(x_label, y_label, tuple(lines), tuple(marks)),))


def _hazard(r: Results) -> Charts:
    point = r.margin.value, r.margin.index
    if r.margin.index is None and r.history:
        point = r.history.m2, r.history.m2_index
    if "index" in r.curves and point[1] is not None:
        panel = Panel("Hazard ratio", "Inferiority index", (Line("", r.curves["index"]),), (point,), y_kind="from_zero")
        alt = f"The index against the hazard ratio; at {f.effect(point[0])} it is {f.fixed(point[1])}."
        yield "index", Chart(alt, (panel,))


def _normal(r: Results) -> Charts:
    curves, margin = r.curves, r.margin
    if "density.test" not in curves:
        return
    lines = Line("Control", curves["density.control"]), Line("Test arm, at the margin", curves["density.test"], 1)
    cut = Guide(curves["density.cut"].x[0] or 0.0, f"Index {f.fixed(margin.index)}")
    left = Panel("Outcome, in control SDs from its mean", "Density", lines, uprights=(cut,), y_kind="from_zero")
    line, point = Line("", curves["margin_by_variance"], -1), (margin.variance_ratio, margin.standardized)
    right = Panel("Variance ratio, test to control", "Margin, in control SDs", (line,), (point,))
    alt = f"The two distributions at an index of {f.fixed(margin.index)}, and the margin against the variance ratio."
    yield "distributions", Chart(alt, (left, right))


def margin_charts(r: Results) -> Charts:
    """Those that apply to this design."""
    for group in (_history, _binary, _hazard, _normal):
        yield from group(r)
