"""A binary margin as it is reported: on every scale, and with its tangents."""

from dataclasses import replace

import numpy as np

from reportgen.endpoints.binary.keys import overall_rates
from reportgen.endpoints.binary.null_boundary import NullBoundary, benefit_of
from reportgen.results.margin import Margin, SecondTangent
from reportgen.results.values import finite
from reportgen.stats import index as indices
from reportgen.stats.approximation import Arms


def _second_tangent(null: NullBoundary) -> SecondTangent | None:
    if len(null.tangents) < 2:
        return None
    (anchor_a, margin_a, slope_a), (anchor_b, margin_b, slope_b) = null.tangents
    intercept_a, intercept_b = margin_a - slope_a * anchor_a, margin_b - slope_b * anchor_b
    crossing = (intercept_b - intercept_a) / (slope_a - slope_b) if slope_a != slope_b else np.nan
    meets = finite(null.scale.rate(crossing)) if 0 < crossing < 1 else None
    return SecondTangent(null.design.margin.second_anchor or 0, null.scale.sign * margin_b, slope_b, meets)


def on_every_scale(margin: Margin, null: NullBoundary) -> Margin:
    """The margin with what it amounts to at its anchor."""
    scale, edge = null.scale, Arms(null.anchor + null.difference, null.anchor)

    def expressed_as(name: str) -> float | None:
        other = replace(scale, name=name, is_ratio=name != "difference")
        return other.shown(benefit_of(other, edge))

    return replace(
        margin,
        slope=null.tangents[0][2],
        anchor=null.design.margin.anchor or overall_rates(null.design).control,
        tangent_slope=finite(indices.binary_slope(null.difference, null.anchor)),
        second=_second_tangent(null),
        test_rate=float(scale.rate(edge.test)),
        as_difference=expressed_as("difference"),
        as_risk_ratio=expressed_as("risk_ratio"),
        as_odds_ratio=expressed_as("odds_ratio"),
        standardized=scale.sign * null.standardized,
        variance_ratio=null.variance_ratio,
    )
