"""Figures about the margin: where it comes from, and how strict it is."""

from reportgen import formats as f
from reportgen.results.charts import Chart, Charts, Guide, Intervals, Row
from reportgen.results.margin import Interval
from reportgen.study.results import Results
from reportgen.study.vocabulary import capital, scale_name

FOREST_ROWS = 28  # as many as fit a page; more are split over several figures


def interval_row(label: str, one: Interval, places: int, strong: bool = False, **more: float | None) -> Row:
    """A row with its numbers written out."""
    text = f"{f.fixed(one.estimate, places)} ({f.span(one.lower, one.upper, places, [more.get('tick')])})"
    return Row(label, one.estimate, text, (one.lower, one.upper), more.get("weight"), strong, more.get("tick"))


def nothing(r: Results) -> Guide:
    """The line of no difference."""
    return Guide(float(r.design.no_difference), "No difference")


def places_of(r: Results) -> int:
    """The decimals that suit this design's comparisons."""
    size = (
        r.margin.value
        or r.margin.upper
        or (r.design.placebo_arm and r.margin.implied)
        or (r.history.limit if r.history else 1)
    )
    return 3 if r.design.is_ratio else max(f.places_for(size or 1), r.design.comparison.least_places)


def result_places(r: Results) -> int:
    """The same for observed results, and more if any was typed with more."""
    quoted = [one.test_vs_control for one in r.design.observed if one.test_vs_control]
    typed = [figure for one in quoted for figure in (one.estimate, one.lower, one.upper)]
    return max(places_of(r), f.typed_places(typed, most=places_of(r) + 2))


def margin_charts(r: Results) -> Charts:
    """The historical trials, and the steps from them to the margin."""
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
    is_discounted_from_a_limit = history.confidence > 0 and abs(history.limit - history.m1) > 1e-9
    steps = [(f"{f.share(history.confidence)} confidence bound", history.limit)] if is_discounted_from_a_limit else []
    steps += [("M1, the control’s effect", history.m1), ("M2, the acceptable loss", history.m2 or 0.0)]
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
    alt = (
        "From the historical effect to the margin on one axis. "
        + "; ".join(f"{row.label}: {row.text}" for row in rows)
        + "."
    )
    axis = f"{capital(scale_name(r.design))}, versus control"
    yield "history", Chart(alt, Intervals(axis, tuple(rows), (nothing(r),), r.design.is_ratio))
