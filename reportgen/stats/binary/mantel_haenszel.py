"""Mantel and Haenszel's (1959) estimates of an effect common to the strata, which run along the last axis.

No cell is corrected, and a stratum with an empty arm adds nothing to any sum.
"""

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.strata import as_floats, estimates_where, weights_of
from reportgen.stats.numeric import Num
from reportgen.stats.streams import Estimates


def _over_strata(terms: Num) -> Num:
    return np.sum(terms, axis=-1)


def difference(counts: Arms, sizes: Arms) -> Estimates:
    """The difference in rates, with Sato's (1989) variance."""
    (x_test, x_control), (n_test, n_control) = as_floats(counts), as_floats(sizes)
    total = np.maximum(n_test + n_control, 1)
    weight = _over_strata(weights_of(sizes))
    imbalance = n_test * n_control * (n_control - n_test) / 2
    p = _over_strata((n_test**2 * x_control - n_control**2 * x_test + imbalance) / total**2)
    q = _over_strata((x_test * (n_control - x_control) + x_control * (n_test - x_test)) / (2 * total))
    with np.errstate(all="ignore"):
        estimate = _over_strata((x_test * n_control - x_control * n_test) / total) / weight
        return estimates_where(weight > 0, estimate, (estimate * p + q) / weight**2)


def log_risk_ratio(counts: Arms, sizes: Arms) -> Estimates:
    """The log of the ratio of the counted rates, with Greenland and Robins's (1985) variance."""
    (x_test, x_control), (n_test, n_control) = as_floats(counts), as_floats(sizes)
    total = np.maximum(n_test + n_control, 1)
    numerator, denominator = _over_strata(x_test * n_control / total), _over_strata(x_control * n_test / total)
    spread = _over_strata((n_test * n_control * (x_test + x_control) - x_test * x_control * total) / total**2)
    product = numerator * denominator
    with np.errstate(all="ignore"):
        return estimates_where(product > 0, np.log(numerator / denominator), spread / product)


def log_odds_ratio(counts: Arms, sizes: Arms) -> Estimates:
    """The log odds ratio, with the variance of Robins, Breslow and Greenland (1986), in their letters."""
    (x_test, x_control), (n_test, n_control) = as_floats(counts), as_floats(sizes)
    total = np.maximum(n_test + n_control, 1)
    test_failures, control_failures = n_test - x_test, n_control - x_control
    p, q = (x_test + control_failures) / total, (x_control + test_failures) / total
    r, s = x_test * control_failures / total, x_control * test_failures / total
    numerator, denominator = _over_strata(r), _over_strata(s)
    with np.errstate(all="ignore"):
        variance = (
            _over_strata(p * r) / numerator**2
            + _over_strata(p * s + q * r) / (numerator * denominator)
            + _over_strata(q * s) / denominator**2
        ) / 2
        return estimates_where(numerator * denominator > 0, np.log(numerator / denominator), variance)
