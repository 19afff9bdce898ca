"""Analysis of observed counts. Every limit inverts the test that gives the p-value."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.binary.null_boundary import NullBoundary, benefit_of, level_boundary
from reportgen.endpoints.inference import Inference
from reportgen.stats.approximation import Arms
from reportgen.stats.binary import stratified_score
from reportgen.stats.binary.boundary import Line
from reportgen.stats.binary.rule import observed_rates
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.strata import weights_of
from reportgen.stats.binary.wald import Wald
from reportgen.stats.inversion import lower_limit

PValueZ = Callable[[float, bool], float]  # a null benefit, and whether it is tested from above, to a quantile
_WIDEST_LOG = 16.0  # a ratio's limit beyond this is reported as unbounded


def _table(null: NullBoundary, test: Any, control: Any) -> tuple[Arms, Arms]:
    return Arms(*(null.scale.count(cell.count, cell.n) for cell in (test, control))), Arms(test.n, control.n)


def tables_of(strata: Sequence[sections.Stratum]) -> tuple[Arms, Arms]:
    """The counts of the outcome as it was typed, and the numbers analysed, each as an array over the strata."""
    cells = [stratum.test for stratum in strata], [stratum.control for stratum in strata]
    counts = Arms(*(np.array([cell.count for cell in arm]) for arm in cells))
    return counts, Arms(*(np.array([cell.n for cell in arm]) for arm in cells))


def _inverted(null: NullBoundary, p_value_z: PValueZ, margin: float, upper: float | None, critical: float) -> Inference:
    """Limits and tests, with the estimate still to be filled in."""
    edge = _WIDEST_LOG if null.scale.is_ratio else 1 - 1e-9
    by_enumeration = null.design.method == "exact"
    tolerance = 1e-8 if by_enumeration else 1e-12
    low = lower_limit(lambda x: p_value_z(x, False) - critical, -edge, edge, (margin, 0), tolerance)
    high = -lower_limit(lambda x: p_value_z(-x, True) - critical, -edge, edge, (-(upper or 0), 0), tolerance)
    beyond = np.inf if null.scale.is_ratio else 1.0
    low, high = (float(np.copysign(beyond, x)) if abs(x) >= edge else x for x in (low, high))
    z, above = p_value_z(margin, False), np.inf if upper is None else p_value_z(upper, True)
    found = Inference(null.design.method, np.nan, np.nan, low, high, margin, z, z, p_value_z(0, False), above, above)
    return replace(found, has_critical_value=not by_enumeration)


def _stratified(
    null: NullBoundary, strata: tuple[sections.Stratum, ...], upper: float | None, critical: float
) -> Inference:
    counts, sizes = tables_of(strata)
    counts = Arms(*map(null.scale.count, counts, sizes))

    def p_value_z(x: float, from_above: bool) -> float:
        return float(stratified_score.z(x, counts, sizes)) * (-1 if from_above else 1)

    gaps, variances = Wald(Line(0.0)).terms(counts, sizes)
    weights = weights_of(sizes) / weights_of(sizes).sum()
    found = _inverted(null, p_value_z, null.margin, upper, critical)
    return replace(found, method="stratified", estimate=weights @ gaps, se=np.sqrt(weights**2 @ variances))


def _moving(null: NullBoundary, counts: Arms, sizes: Arms, critical: float) -> Inference:
    """The margin in force is that at the observed control rate, and the limits slide the whole boundary."""
    test, control = observed_rates(counts, sizes)
    margin = float(null.test().boundary.at(control) - control)

    def p_value_z(x: float, from_above: bool) -> float:
        return null.test(x - margin).p_value_z(counts, sizes, from_above)

    found = _inverted(null, p_value_z, margin, None, critical)
    # A sloping boundary through no difference is not the hypothesis of no difference, so both must be rejected.
    superior = min(found.superiority_z, Score(Line(0.0)).p_value_z(counts, sizes))
    se = np.sqrt(Wald(Line(0.0)).terms(counts, sizes)[1])
    found = replace(found, estimate=test - control, se=se, superiority_z=superior)
    if null.scale.name != "standardized":
        return found
    sd = np.sqrt(control * (1 - control)) or np.nan
    se = 1 / (p_value_z(0, False) - p_value_z(1, False))
    scaled = {key: getattr(found, key) / sd for key in ("estimate", "lower", "upper")}
    return replace(found, **scaled, se=se / sd, margin=null.margin)


def analyse_counts(null: NullBoundary, result: sections.Observed, upper: float | None, critical: float) -> Inference:
    """The inference from one table, or from strata."""
    if result.strata:
        return _stratified(null, result.strata, upper, critical)
    counts, sizes = _table(null, result.test, result.control)
    if null.moves:
        return _moving(null, counts, sizes, critical)

    def p_value_z(x: float, from_above: bool) -> float:
        return null.test(x - null.margin).p_value_z(counts, sizes, from_above)

    found = _inverted(null, p_value_z, null.margin, upper, critical)
    gap, variance = Wald(level_boundary(null.scale, 0.0)).terms(counts, sizes)
    estimate = gap if null.method.corrects_empty_cells else benefit_of(null.scale, observed_rates(counts, sizes))
    z_upper = np.inf if upper is None else -null.test(upper - null.margin).z(counts, sizes)
    found = replace(found, estimate=estimate, se=np.sqrt(variance), z=null.test().z(counts, sizes), z_upper=z_upper)
    if "superiority" not in null.method.goes_with:  # its variance is tied to the margin
        return replace(found, superiority_z=min(found.superiority_z, Score(Line(0.0)).p_value_z(counts, sizes)))
    return found
