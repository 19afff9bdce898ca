"""The figures of a binary margin: how strict it is, and how it follows the control rate."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.scale import Scale
from reportgen.results.charts import Chart, Charts, Line, Panel, size_ceiling
from reportgen.results.margin import Margin
from reportgen.results.values import Curve, curve
from reportgen.stats import index as indices
from reportgen.stats.binary.boundary import OddsRatio
from reportgen.stats.numeric import Array

if TYPE_CHECKING:
    from reportgen.endpoints.binary.model import BinaryEndpoint

FAMILY_INDICES, FAMILY_ODDS = (0.05, 0.10, 0.15), (0.43, 0.50, 0.55)
_AXES = "Control rate", "Margin, as a difference"


def binary_charts(endpoint: "BinaryEndpoint", planned: Planned) -> Charts:
    """Those that apply to this design."""
    margin = planned.margin
    if margin.anchor is None:
        return
    lowest = min(0.5, endpoint.anchor - 0.15, *(anchor - 0.1 for anchor, *_ in endpoint.null.tangents))
    rates = np.union1d(np.linspace(max(0.005, lowest), 0.995, 100), [endpoint.anchor])
    yield "margin-families", _families(endpoint.scale, rates, margin)
    if margin.shape != "fixed":
        yield "tangent", _tangents(endpoint, rates, margin)
    if margin.shape in ("hybrid", "piecewise"):
        yield from _size_by_anchor(endpoint, planned)


def _margin_curve(scale: Scale, rates: Array, differences: Array) -> Curve:
    """In the user's direction, from rates of the good outcome; with a gap where the test rate could not be."""
    possible = (rates + differences >= 0) & (differences < 1 - rates)
    return curve(scale.rate(rates), scale.sign * np.where(possible, differences, np.nan))


def _families(scale: Scale, rates: Array, margin: Margin) -> Chart:
    lines = [
        Line(f"Index {index:.2f}", _margin_curve(scale, rates, indices.binary_margin(index, rates)), i + 1)
        for i, index in enumerate(FAMILY_INDICES)
    ]
    lines += [
        Line(f"Odds ratio {odds:.2f}", _margin_curve(scale, rates, OddsRatio(odds).at(rates) - rates), -i - 1)
        for i, odds in enumerate(FAMILY_ODDS)
    ]
    steps = np.clip([rates[0], 0.8, 0.8 + 1e-9, 0.9, 0.9 + 1e-9, rates[-1]], rates[0], None)
    lines.append(Line("FDA’s 1992 steps", _margin_curve(scale, steps, indices.fda_1992_margin(steps)), 5))
    lines.append(Line("Röhmel’s curve", _margin_curve(scale, rates, indices.roehmel_margin(rates)), 4))
    own = f.effect(margin.as_difference)
    alt = f"Families of margins against the control rate, with this design's margin, {own}, marked."
    return Chart(alt, (Panel(*_AXES, tuple(lines), ((margin.anchor, margin.as_difference),)),))


def _tangents(endpoint: "BinaryEndpoint", rates: Array, margin: Margin) -> Chart:
    def line(label: str, differences: Array, style: int) -> Line:
        return Line(label, _margin_curve(endpoint.scale, rates, differences), style)

    lines = [line("Margin of this design", endpoint.rule.lower.boundary.at(rates) - rates, 0)]
    marks = [(margin.anchor, margin.as_difference)]
    if margin.shape != "curve":
        lines.append(
            line(f"Curve of index {f.effect(margin.index)}", indices.binary_margin(endpoint.null.index, rates), 1)
        )
    if margin.shape != "hybrid" or margin.slope != margin.tangent_slope:
        tangent = endpoint.margin + (margin.tangent_slope or 0.0) * (rates - endpoint.anchor)
        lines.append(line(f"Tangent at {f.rate(margin.anchor)}", tangent, 2))
    if margin.second:
        anchor, at_anchor, slope = endpoint.null.tangents[1]
        lines.append(line(f"Tangent at {f.rate(margin.second.anchor)}", at_anchor + slope * (rates - anchor), 3))
        marks.append((margin.second.anchor, margin.second.value))
    anchor_text = f.rate(margin.anchor)
    alt = f"The {margin.shape} margin, with the index curve and its tangent at a control rate of {anchor_text}."
    return Chart(alt, (Panel(*_AXES, tuple(lines), tuple(marks)),))


def _size_by_anchor(endpoint: "BinaryEndpoint", planned: Planned) -> Charts:
    """The size needed under the tangent at each of several anchors, as in Chi's Figures 7 and 8."""
    size, own = planned.size, planned.curves.get("control_rate.size")
    if size is None or size.target_power is None or own is None:
        return
    tangent = endpoint.design.margin.model_copy(update={"shape": "hybrid", "slope": None, "second_anchor": None})
    design, rates = endpoint.design.model_copy(update={"margin": tangent}), planned.axes["control_rate"]
    step = min(0.05, (1 - endpoint.anchor) / 4, endpoint.anchor / 2)
    lines = [Line("This design", own)]
    for anchor in endpoint.anchor + step * np.arange(-1, 3):
        margin = float(indices.binary_margin(endpoint.null.index, anchor))
        if np.isfinite(margin):
            other = replace(endpoint, design=design, anchor=anchor, margin=margin, _rules={})
            tests = other.under(nuisance=np.array(rates)).approximation()
            sizes = np.asarray(tests.closed_form(size.target_power, design.allocation))
            label = f"Tangent at {f.rate(float(f'{endpoint.scale.rate(anchor):.6g}'))}"
            lines.append(Line(label, curve(rates, sizes), len(lines)))
    if len(lines) > 1:
        mark = design.assumptions.control_rate, size.n_control
        most = size_ceiling(lines, 0)
        panel = Panel(
            "Control rate", "Evaluable in the control arm", tuple(lines), (mark,), y_kind="from_zero", y_most=most
        )
        yield (
            "size-by-anchor",
            Chart("The size needed against the control rate, for tangents at several anchors.", (panel,)),
        )
