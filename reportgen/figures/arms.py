"""The figures of a trial with more than two arms: its powers against size, and its size against allocation."""

from collections.abc import Mapping

from reportgen import formats as f
from reportgen.figures.operating import size_label, target_guide
from reportgen.results.charts import Chart, Charts, Line, Panel
from reportgen.results.size import Size
from reportgen.study.results import Results


def _powers(r: Results, size: Size, curves: Mapping[str, str]) -> Chart:
    """`curves` holds each one's label, with the design's own power first."""
    lines = tuple(Line(label, r.curves[name], style) for style, (name, label) in enumerate(curves.items()))
    planned = getattr(size, size.unit), size.power
    panel = Panel(size_label(r, size), "Power", lines, (planned,), target_guide(size), y_kind="percent")
    return Chart(f"Power against size, for {f.series(label.lower() for label in curves.values())}.", (panel,))


def _allocation(r: Results, arm: str, planned: float) -> Panel:
    totals = r.curves[f"allocation.{arm}"]
    mark = planned, totals.y[totals.x.index(planned)]
    return Panel(f"Allocation, {arm} to control", "Evaluable in all", (Line("", totals),), (mark,), y_kind="from_zero")


def arms_charts(r: Results) -> Charts:
    """None for a trial with two arms."""
    design, size = r.design, r.size
    if size and design.size and r.comparisons:
        labels = {"each": "Each arm, at the least", "any": "At least one arm", "all": "All the arms"}
        in_order = dict.fromkeys([design.size.power_for, *labels])
        yield "power-by-claim", _powers(r, size, {f"arms.{which}": labels[which] for which in in_order})
    if size and design.placebo_arm:
        second = "Retention alone" if design.placebo_arm.retention else "Non-inferiority alone"
        labels = {"power_by_size": "Both tests", "placebo.first": "Against placebo alone", "placebo.second": second}
        yield "power-by-claim", _powers(r, size, labels)
        if size.target_power:
            panels = _allocation(r, "test", design.allocation), _allocation(r, "placebo", design.placebo_arm.ratio)
            yield "size-by-allocation", Chart("The total size that has the target power, against allocation.", panels)
