"""The figure of a continuous margin: what its inferiority index means."""

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.scale import Scale
from reportgen.results.charts import Chart, Charts, Guide, Line, Panel
from reportgen.results.margin import Margin
from reportgen.results.values import curve, finite
from reportgen.stats import index as indices
from reportgen.stats.numeric import density


def continuous_charts(scale: Scale, margin: Margin) -> Charts:
    """The two distributions at the margin, and the margins that have the same index."""
    shift, variance_ratio, index = margin.standardized, margin.variance_ratio, margin.index
    if shift is None or variance_ratio is None or index is None:
        return
    sd = np.sqrt(variance_ratio)
    x = np.linspace(min(-3.5, shift - 3.5 * sd), max(3.5, shift + 3.5 * sd), 121)
    lines = (
        Line("Control", curve(x, density(x))),
        Line("Test arm, at the margin", curve(x, density((x - shift) / sd) / sd), 1),
    )
    cut = Guide(finite(scale.sign * indices.widest_point(-abs(shift), sd)) or 0.0, f"Index {f.fixed(index)}")
    left = Panel("Outcome, in control SDs from its mean", "Density", lines, uprights=(cut,), y_kind="from_zero")
    ratios = np.geomspace(min(0.4, variance_ratio), max(2.5, variance_ratio), 81)
    same_index = Line("", curve(ratios, scale.sign * indices.normal_margin(index, np.sqrt(ratios))), -1)
    right = Panel(
        "Variance ratio, test to control", "Margin, in control SDs", (same_index,), ((variance_ratio, shift),)
    )
    alt = f"The two distributions at an index of {f.fixed(index)}, and the margin against the variance ratio."
    yield "distributions", Chart(alt, (left, right))
