"""The inferiority index, sup F_T − F_C, and its inverse, the margin function (Chi and Li 2010; Chi 2013)."""

import numpy as np
from scipy.special import ndtr

from reportgen.stats.numeric import Num, root


def widest_point(d: Num, s: Num) -> Num:
    """Where N(d, s²) and N(0, 1) are furthest apart; rationalized, so that nothing cancels near s = 1."""
    reach = s * np.sqrt(d * d + 2 * (s * s - 1) * np.log(s))
    return (d * d + 2 * s * s * np.log(s)) / np.minimum(d - reach, -1e-300)


def normal_index(d: Num, s: Num = 1.0) -> Num:
    """The index of a shift of d ≤ 0 control SDs, when the test arm's SD is s times the control's."""
    t = widest_point(d, s)
    return ndtr((t - d) / s) - ndtr(t)


def normal_margin(index: Num, s: Num = 1.0) -> Num:
    """The shift, in control SDs, that has this index; NaN where the variance ratio alone exceeds it."""
    margin = root(lambda d: normal_index(d, s) - index, -20 * (1 + s), 0.0)
    return np.where(normal_index(0.0, s) < index, margin, np.nan)[()]


def _standardized(test: Num, control: Num) -> tuple[Num, Num]:
    variance = control * (1 - control)
    return (test - control) / np.sqrt(variance), np.sqrt(test * (1 - test) / variance)


def binary_index(margin: Num, rate: Num) -> Num:
    """The index of a negative margin at a control rate."""
    return normal_index(*_standardized(rate + margin, rate))


def binary_ceiling(rate: Num) -> Num:
    """The index that no margin reaches at this control rate: that of a test rate of zero."""
    return ndtr(np.sqrt(rate / (1 - rate)))


def binary_margin(index: Num, rate: Num) -> Num:
    """The margin that has this index at a control rate; NaN above the ceiling."""
    # Solved on the log-odds, which keeps its precision at rates near 0 and 1.
    odds = rate / (1 - rate)

    def test_rate(shift: Num) -> Num:
        return 1 / (1 + np.exp(shift) / odds)

    shift = root(lambda shift: normal_index(*_standardized(test_rate(shift), rate)) - index, 0.0, 60.0)
    return np.where(index < binary_ceiling(rate), test_rate(shift) - rate, np.nan)[()]


def binary_slope(margin: Num, rate: Num) -> Num:
    """The slope of the margin function through (rate, margin), by implicit differentiation (Chi, equation 9)."""
    test = rate + margin
    d, s = _standardized(test, rate)
    t = widest_point(d, s)

    def sd_slope(p: Num) -> Num:
        return (1 - 2 * p) / (2 * np.sqrt(p * (1 - p)))

    return (1 + t * sd_slope(rate)) / (1 + (t - d) / s * sd_slope(test)) - 1


def hazard_index(log_ratio: Num) -> Num:
    """The index of a hazard ratio whose log is `log_ratio` > 0, under proportional hazards."""
    return np.exp(-log_ratio / np.expm1(log_ratio)) * -np.expm1(-log_ratio)


def hazard_margin(index: Num) -> Num:
    """The log of the hazard ratio that has this index."""
    return root(lambda log_ratio: hazard_index(log_ratio) - index, 1e-15, 50.0)


def fda_1992_margin(rate: Num) -> Num:
    """The steps of FDA's 1992 points to consider for anti-infective drugs."""
    return np.select([rate <= 0.8, rate <= 0.9], [-0.20, -0.15], -0.10)


def roehmel_margin(rate: Num) -> Num:
    """Röhmel's (2001) smooth counterpart of those steps."""
    return -0.223 * np.cbrt(rate * (1 - rate))
