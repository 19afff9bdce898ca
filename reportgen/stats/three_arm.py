"""Contrasts of test, control and placebo: for means (Pigeot and others 2003) and rates (Kieser and Friede 2007).

Each test is that a contrast exceeds its null value, and critical values are on the z scale.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from reportgen.stats.approximation import size_near
from reportgen.stats.numeric import Array, Num, root, standardize
from reportgen.stats.student import chance_both_reject, t_critical


class ThreeArms(NamedTuple):
    """A quantity for each arm: a size, a mean, a unit variance, or a coefficient of a contrast."""

    test: Num
    control: Num
    placebo: Num


TEST_VERSUS_CONTROL = ThreeArms(1.0, -1.0, 0.0)
TEST_VERSUS_PLACEBO = ThreeArms(1.0, 0.0, -1.0)
CONTROL_VERSUS_PLACEBO = ThreeArms(0.0, 1.0, -1.0)


def retention_contrast(share: float) -> ThreeArms:
    """What is positive when the test keeps more than this share of the control's advantage over placebo."""
    return ThreeArms(1.0, -share, share - 1)


def contrast_value(contrast: ThreeArms, means: ThreeArms) -> Num:
    """The contrast of these means or rates."""
    return sum(coefficient * mean for coefficient, mean in zip(contrast, means, strict=True))


def covariance(first: ThreeArms, second: ThreeArms, variances: ThreeArms, sizes: ThreeArms) -> Num:
    """That of two estimated contrasts, from the arms' unit variances."""
    return sum(a * b * variance / size for a, b, variance, size in zip(first, second, variances, sizes, strict=True))


def correlation(first: ThreeArms, second: ThreeArms, variances: ThreeArms, sizes: ThreeArms) -> Num:
    """That of two estimated contrasts; 0 where one of them does not vary."""
    product = covariance(first, first, variances, sizes) * covariance(second, second, variances, sizes)
    return covariance(first, second, variances, sizes) / np.sqrt(np.where(product > 0, product, np.inf))


def degrees_of_freedom(contrast: ThreeArms, variances: ThreeArms, sizes: ThreeArms, welch: bool) -> Num:
    """Those of the variance pooled over all three arms, or Satterthwaite's for Welch's test."""
    if not welch:
        return np.maximum(sum(sizes) - 3, 1)
    parts = [a**2 * variance / size for a, variance, size in zip(contrast, variances, sizes, strict=True)]
    spread = sum(part**2 / np.maximum(size - 1, 0.5) for part, size in zip(parts, sizes, strict=True))
    return np.maximum(sum(parts) ** 2 / np.where(spread > 0, spread, np.inf), 1)


def means_power(
    contrast: ThreeArms,
    means: ThreeArms,
    variances: ThreeArms,
    sizes: ThreeArms,
    critical: float,
    *,
    welch: bool,
    null: float = 0.0,
) -> Num:
    """The power of the t test; for Welch's, with the degrees of freedom held at those of the true variances."""
    se = np.sqrt(covariance(contrast, contrast, variances, sizes))
    noncentrality = (contrast_value(contrast, means) - null) / se
    df = degrees_of_freedom(contrast, variances, sizes, welch)
    return chance_both_reject(noncentrality, np.inf, t_critical(critical, df), df)


def means_error(contrast: ThreeArms, variances: ThreeArms, sizes: ThreeArms, *, welch: bool) -> tuple[Num, Num]:
    """The contrast's standard error and its degrees of freedom, from the arms' sample variances."""
    df = degrees_of_freedom(contrast, variances, sizes, welch)
    if not welch:
        pooled = sum((size - 1) * variance for size, variance in zip(sizes, variances, strict=True)) / df
        variances = ThreeArms(pooled, pooled, pooled)
    return np.sqrt(covariance(contrast, contrast, variances, sizes)), df


def binomial_variances(rates: ThreeArms) -> ThreeArms:
    """The unit variances at these rates."""
    return ThreeArms(*(rate * (1 - rate) for rate in rates))


def _penalized_rate(rate: Num, penalty: Num) -> Num:
    """The p in [0, 1] that maximizes one participant's log likelihood less penalty·p: the root of a quadratic."""
    # A negative penalty on the successes is a positive one on the failures, for which nothing cancels.
    counted, size = np.where(penalty < 0, 1 - rate, rate), np.abs(penalty)
    lowered = 2 * counted / (1 + size + np.sqrt((1 - size) ** 2 + 4 * size * (1 - counted)))
    return np.clip(np.where(penalty < 0, 1 - lowered, lowered), 0, 1)[()]


def restricted_rates(contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms, null: float = 0.0) -> ThreeArms:
    """The most likely rates whose contrast has the null value, found through their Lagrange multiplier."""
    total = sum(sizes)
    weights = (a * total / size for a, size in zip(contrast, sizes, strict=True))
    observed, penalties = np.split(np.array(np.broadcast_arrays(*rates, *weights), float), 2)

    def rates_at(multiplier: Num) -> ThreeArms:
        return ThreeArms(*_penalized_rate(observed, multiplier * penalties))

    largest_contrast = sum(abs(coefficient) for coefficient in contrast) / 2
    bound = 1 / (largest_contrast - abs(null))  # no multiplier per participant is larger
    return rates_at(root(lambda multiplier: contrast_value(contrast, rates_at(multiplier)) - null, -bound, bound))


def rates_z(contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms, *, wald: bool = False, null: float = 0.0) -> Num:
    """The score statistic, or Wald's, from the observed rates."""
    fitted = rates if wald else restricted_rates(contrast, rates, sizes, null)
    variance = covariance(contrast, contrast, binomial_variances(fitted), sizes)
    return standardize(contrast_value(contrast, rates) - null, variance)


@lru_cache(maxsize=256)
def _limiting_rates(contrast: ThreeArms, rates: ThreeArms, shares: ThreeArms, null: float) -> ThreeArms:
    """The restricted rates depend on the allocation alone, so a search over sizes needs them once."""
    return restricted_rates(contrast, rates, shares, null)


def rates_power(
    contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms, critical: float, *, wald: bool = False, null: float = 0.0
) -> Num:
    """That test's power, by the normal approximation."""
    shares = ThreeArms(*(round(float(size / sum(sizes)), 13) for size in sizes))
    fitted = rates if wald else _limiting_rates(contrast, ThreeArms(*map(float, rates)), shares, null)
    needed = null + critical * np.sqrt(covariance(contrast, contrast, binomial_variances(fitted), sizes))
    true_variance = covariance(contrast, contrast, binomial_variances(rates), sizes)
    return ndtr(standardize(contrast_value(contrast, rates) - needed, true_variance))


def _climb(power_at: Callable[[ThreeArms], Num], sizes: Array, step: float, widest_ratio: float) -> Array:
    """Grow or shrink an arm by this step in logs, keeping the total, for as long as that adds power."""
    factors = np.exp(step * np.vstack([np.eye(3), -np.eye(3)]))
    best, improved = power_at(ThreeArms(*sizes)), True
    while improved:
        improved = False
        for factor in factors:
            moved = sizes * factor
            moved = np.maximum(moved, moved.max() / widest_ratio)
            moved *= sizes.sum() / moved.sum()
            power = power_at(ThreeArms(*moved))
            if power > best + 1e-12:
                sizes, best, improved = moved, power, True
    return sizes


def best_allocation(power_at: Callable[[ThreeArms], Num], power: float, widest_ratio: float = 20.0) -> ThreeArms:
    """The unrounded sizes with the least total that have this power; infinite if equal arms never reach it.

    No arm is more than `widest_ratio` times another, since one that the tests barely use would otherwise vanish.
    """

    def scaled_to_power(sizes: Array) -> Array:
        shares = sizes / sizes.sum()
        return np.asarray(shares * size_near(sizes.sum(), lambda total: power_at(ThreeArms(*(shares * total))), power))

    sizes = scaled_to_power(np.ones(3))
    if np.isfinite(sizes).all():
        for step in 0.4 / 4.0 ** np.arange(6):
            sizes = scaled_to_power(_climb(power_at, sizes, step, widest_ratio))
    return ThreeArms(*sizes.tolist())
