"""Contrasts of test, control and placebo: for means (Pigeot and others 2003) and rates (Kieser and Friede 2007).

Each test is that a contrast exceeds zero, and critical values are on the z scale.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from reportgen.stats.approximation import size_for
from reportgen.stats.numeric import Array, Num, root, standardize
from reportgen.stats.student import _chance, t_critical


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
    contrast: ThreeArms, means: ThreeArms, variances: ThreeArms, sizes: ThreeArms, critical: float, *, welch: bool
) -> Num:
    """The power of the t test; for Welch's, with the degrees of freedom held at those of the true variances."""
    noncentrality = contrast_value(contrast, means) / np.sqrt(covariance(contrast, contrast, variances, sizes))
    df = degrees_of_freedom(contrast, variances, sizes, welch)
    return _chance(noncentrality, np.inf, t_critical(critical, df), df)


def means_statistic(
    contrast: ThreeArms, means: ThreeArms, variances: ThreeArms, sizes: ThreeArms, *, welch: bool
) -> tuple[Num, Num]:
    """The t statistic and its degrees of freedom, from the arms' sample means and variances."""
    df = degrees_of_freedom(contrast, variances, sizes, welch)
    if not welch:
        pooled = sum((size - 1) * variance for size, variance in zip(sizes, variances, strict=True)) / df
        variances = ThreeArms(pooled, pooled, pooled)
    return standardize(contrast_value(contrast, means), covariance(contrast, contrast, variances, sizes)), df


def binomial_variances(rates: ThreeArms) -> ThreeArms:
    """The unit variances at these rates."""
    return ThreeArms(*(rate * (1 - rate) for rate in rates))


def _penalized_rate(rate: Num, penalty: Num) -> Num:
    """The p in [0, 1] that maximizes one participant's log likelihood less penalty·p: the root of a quadratic."""
    # A negative penalty on the successes is a positive one on the failures, for which nothing cancels.
    counted, size = np.where(penalty < 0, 1 - rate, rate), np.abs(penalty)
    lowered = 2 * counted / (1 + size + np.sqrt((1 - size) ** 2 + 4 * size * (1 - counted)))
    return np.clip(np.where(penalty < 0, 1 - lowered, lowered), 0, 1)[()]


def restricted_rates(contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms) -> ThreeArms:
    """The most likely rates whose contrast is zero, found through their Lagrange multiplier."""
    total = sum(sizes)

    def rates_at(multiplier: Num) -> ThreeArms:
        arms = zip(contrast, rates, sizes, strict=True)
        return ThreeArms(*(_penalized_rate(rate, multiplier * a * total / size) for a, rate, size in arms))

    bound = 2 / sum(abs(coefficient) for coefficient in contrast)  # no multiplier per participant is larger
    return rates_at(root(lambda multiplier: contrast_value(contrast, rates_at(multiplier)), -bound, bound))


def _null_variance(contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms, wald: bool) -> Num:
    fitted = rates if wald else restricted_rates(contrast, rates, sizes)
    return covariance(contrast, contrast, binomial_variances(fitted), sizes)


def rates_z(contrast: ThreeArms, counts: ThreeArms, sizes: ThreeArms, *, wald: bool = False) -> Num:
    """The score statistic, or Wald's."""
    rates = ThreeArms(*(count / size for count, size in zip(counts, sizes, strict=True)))
    return standardize(contrast_value(contrast, rates), _null_variance(contrast, rates, sizes, wald))


def rates_power(contrast: ThreeArms, rates: ThreeArms, sizes: ThreeArms, critical: float, *, wald: bool = False) -> Num:
    """That test's power, by the normal approximation."""
    needed = critical * np.sqrt(_null_variance(contrast, rates, sizes, wald))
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
        return np.asarray(shares * size_for(lambda total: power_at(ThreeArms(*(shares * total))), power))

    sizes = scaled_to_power(np.ones(3))
    if np.isfinite(sizes).all():
        for step in 0.4 / 4.0 ** np.arange(6):
            sizes = scaled_to_power(_climb(power_at, sizes, step, widest_ratio))
    return ThreeArms(*sizes.tolist())
