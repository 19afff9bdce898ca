"""Logistic regression on treatment and stratum, standardized over all participants (Ge and others 2011).

Strata run along the last axis. The standard error is the delta method's, from the model's own covariance, with the
strata's sizes held fixed. Separated data are fitted at the limit that the likelihood tends to.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import logit

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.strata import as_floats, estimates_where
from reportgen.stats.numeric import Num, root
from reportgen.stats.streams import Estimates

_SEPARATED = 25.0  # a conditional log odds ratio that is as good as infinite


def _rate(size: Num, other_size: Num, successes: Num, other_odds: Num) -> Num:
    """An arm's fitted rate in a stratum with these successes in all, if the other has `other_odds` times its odds."""
    linear = (other_size - successes) * other_odds + size + successes
    discriminant = ((other_size - successes) * other_odds - size + successes) ** 2 + 4 * other_odds * size * other_size
    spread = np.abs(linear) + np.sqrt(discriminant)
    with np.errstate(all="ignore"):
        rate = np.where(linear > 0, 2 * successes / spread, spread / (2 * size * (other_odds - 1)))
    return np.where(successes == 0, 0.0, np.where(successes == size + other_size, 1.0, np.clip(rate, 0, 1)))


def fitted_rates(counts: Arms, sizes: Arms) -> Arms:
    """Each stratum's most likely rates. Given the odds ratio they solve a quadratic, so only that is searched for."""
    counts, sizes = as_floats(counts), as_floats(sizes)
    successes = counts.test + counts.control

    def test_rates(log_odds_ratio: Num) -> Num:
        return _rate(sizes.test, sizes.control, successes, np.exp(-np.asarray(log_odds_ratio))[..., None])

    def score(log_odds_ratio: Num) -> Num:
        return np.sum(counts.test - sizes.test * test_rates(log_odds_ratio), axis=-1)

    best = np.asarray(root(score, -_SEPARATED, _SEPARATED, 1e-10))
    return Arms(test_rates(best), _rate(sizes.control, sizes.test, successes, np.exp(best)[..., None]))


def _delta_variance(gradients: Arms, information: Arms) -> Num:
    """The variance of a function with these gradients in each cell's log odds, where cells have this information."""
    in_stratum = information.test + information.control
    in_stratum = np.where(in_stratum > 0, in_stratum, np.inf)  # where all have one outcome, nothing varies
    from_intercepts = np.sum((gradients.test + gradients.control) ** 2 / in_stratum, axis=-1)
    # The gradient and information for the treatment's coefficient, once the strata's intercepts are profiled out.
    gradient = np.sum((gradients.test * information.control - gradients.control * information.test) / in_stratum, -1)
    profiled = np.sum(information.test * information.control / in_stratum, axis=-1)
    return from_intercepts + np.where(gradient == 0, 0.0, gradient**2 / profiled)


def _standardize(
    counts: Arms, sizes: Arms, link: Callable[[Num], Num], link_slope: Callable[[Num], Num], defined: Num
) -> Estimates:
    """The difference between the arms' standardized rates, on the scale of this link."""
    sizes, rates = as_floats(sizes), fitted_rates(counts, sizes)
    members = sizes.test + sizes.control
    compared = np.any(sizes.test * sizes.control > 0, axis=-1)
    with np.errstate(all="ignore"):
        shares = members / np.sum(members, axis=-1, keepdims=True)
        test, control = (np.sum(shares * rate, axis=-1, keepdims=True) for rate in rates)
        spread = Arms(*(rate * (1 - rate) for rate in rates))
        gradients = Arms(link_slope(test) * shares * spread.test, -link_slope(control) * shares * spread.control)
        variance = _delta_variance(gradients, Arms(sizes.test * spread.test, sizes.control * spread.control))
        estimate = (link(test) - link(control))[..., 0]
        return estimates_where(defined & compared & np.isfinite(estimate) & np.isfinite(variance), estimate, variance)


def _in_both_arms(counts: Arms) -> Num:
    return (np.sum(counts.test, axis=-1) > 0) & (np.sum(counts.control, axis=-1) > 0)


def difference(counts: Arms, sizes: Arms) -> Estimates:
    """The difference in standardized rates."""
    return _standardize(counts, sizes, lambda rate: rate, np.ones_like, defined=True)


def log_risk_ratio(counts: Arms, sizes: Arms) -> Estimates:
    """The log of their ratio, which needs a count in each arm."""
    return _standardize(counts, sizes, np.log, np.reciprocal, _in_both_arms(counts))


def log_odds_ratio(counts: Arms, sizes: Arms) -> Estimates:
    """Their log odds ratio, which is marginal and not the model's coefficient. It needs both outcomes in each arm."""
    failures = Arms(np.subtract(sizes.test, counts.test), np.subtract(sizes.control, counts.control))
    defined = _in_both_arms(counts) & _in_both_arms(failures)
    return _standardize(counts, sizes, logit, lambda rate: 1 / (rate * (1 - rate)), defined)
