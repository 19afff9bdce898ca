"""Meta-analysis by inverse variance (DerSimonian and Laird 1986; Viechtbauer 2005; Hartung and Knapp 2001)."""

from dataclasses import dataclass

import numpy as np

from reportgen.stats.numeric import Array, root


@dataclass(frozen=True)
class Pooled:
    """A pooled estimate. `df` is set when its limits come from the t distribution."""

    estimate: float
    se: float
    tau2: float
    q: float
    i2: float
    weights: tuple[float, ...]
    df: int | None


def _spread(estimates: Array, weights: Array) -> float:
    return float(weights @ (estimates - np.average(estimates, weights=weights)) ** 2)


def _reml(estimates: Array, variances: Array) -> float:
    def slope(tau2: float) -> float:
        weights = 1 / (variances + tau2)
        residuals = estimates - np.average(estimates, weights=weights)
        return float(weights**2 @ residuals**2 - weights.sum() + (weights**2).sum() / weights.sum())

    def deviance(tau2: float) -> float:
        weights = 1 / (variances + tau2)
        return float(np.log(weights.sum()) - np.log(weights).sum() + _spread(estimates, weights))

    # The restricted likelihood can have more than one peak, so each is found and the highest taken.
    grid = np.geomspace(variances.min() * 1e-9, 10 * (np.ptp(estimates) ** 2 + variances.max()), 80)
    rising = np.array([slope(tau2) > 0 for tau2 in grid])
    peaks = [root(slope, grid[i], grid[i + 1], grid[i] * 1e-12) for i in np.flatnonzero(rising[:-1] & ~rising[1:])]
    return float(min([0.0, *peaks], key=deviance))


def pool(estimates: Array, variances: Array, method: str, hartung_knapp: bool = False) -> Pooled:
    """Pool by `fixed`, `dersimonian_laird` or `reml`. I² comes from Q, whatever the method."""
    df, fixed = len(estimates) - 1, 1 / variances
    q = _spread(estimates, fixed)
    tau2 = 0.0
    if df and method == "dersimonian_laird":
        tau2 = max(0.0, (q - df) / (fixed.sum() - (fixed**2).sum() / fixed.sum()))
    elif df and method == "reml":
        tau2 = _reml(estimates, variances)
    weights = 1 / (variances + tau2)
    stretch = _spread(estimates, weights) / df if hartung_knapp and df else 1.0
    return Pooled(
        estimate=float(np.average(estimates, weights=weights)),
        se=float(np.sqrt(stretch / weights.sum())),
        tau2=float(tau2),
        q=q,
        i2=(q - df) / q if df and q > df else 0.0,
        weights=tuple((weights / weights.sum()).tolist()),
        df=df if hartung_knapp and df else None,
    )


def contrast(scale: str, count: float, size: float, other_count: float, other_size: float) -> tuple[float, float]:
    """The first arm versus the other, and its variance; for a ratio, of its log. Rate ratios take person-time.

    For a ratio, a zero cell puts 0.5 in every cell. A difference needs that only where its variance would be zero.
    """
    counts, sizes = np.array([count, other_count], dtype=float), np.array([size, other_size], dtype=float)
    raw, timed = counts / sizes, scale == "rate_ratio"
    empty = (counts == 0) | ((counts == sizes) & (not timed))
    if empty.all() if scale == "difference" else empty.any():
        counts, sizes = counts + 0.5, sizes + (not timed)
    rates = counts / sizes
    if scale == "difference":
        values, variances = raw, rates * (1 - rates) / sizes
    elif scale == "odds_ratio":
        values, variances = np.log(rates / (1 - rates)), 1 / counts + 1 / (sizes - counts)
    else:
        values, variances = np.log(rates), 1 / counts - (not timed) / sizes
    return float(values[0] - values[1]), float(variances.sum())
