"""The difference of paired proportions: Tango's (1998) score test, and Wald's.

`discordant` holds the pairs with a success on test only and on control only: as counts in a statistic, and as true
shares elsewhere. The test against an upper margin is the same one, with the two exchanged and the margin negated.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import betainc

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.binary.region import binomial
from reportgen.stats.numeric import Array, Num, standardize


def true_variance(discordant: Arms) -> Num:
    """The variance of one pair's difference."""
    return discordant.test + discordant.control - (discordant.test - discordant.control) ** 2


def restricted_shares(discordant: Arms, margin: Num) -> Arms:
    """The most likely shares whose difference is the margin."""
    test_only, control_only = discordant
    linear = (2 - test_only + control_only) * margin - test_only - control_only
    discriminant = linear**2 + 8 * control_only * margin * (1 - margin)
    restricted_control_only = (np.sqrt(np.maximum(discriminant, 0)) - linear) / 4
    return Arms(np.maximum(restricted_control_only + margin, 0), np.maximum(restricted_control_only, 0))


def null_variance(discordant: Arms, margin: Num) -> Num:
    """The variance of one pair's difference at those."""
    return true_variance(restricted_shares(discordant, margin))


def z(discordant: Arms, pairs: Num, margin: Num, *, wald: bool = False) -> Num:
    """The statistic against a difference of `margin` or less."""
    shares = Arms(discordant.test / pairs, discordant.control / pairs)
    variance = true_variance(shares) if wald else null_variance(shares, margin)
    return standardize(shares.test - shares.control - margin, variance / pairs)


def side(discordant: Arms, margin: Num, critical: float, *, wald: bool = False) -> Side:
    """Nam's (1997) normal approximation. Both arms' sizes are the number of pairs, so the ratio is 1."""
    true = true_variance(discordant)
    null = true if wald else null_variance(discordant, margin)
    return Side(discordant.test - discordant.control - margin, Arms(0.0, null), Arms(0.0, true), critical)


def _fewest_to_reject(rejects: Callable[[Arms], Array], totals: Array) -> Array:
    """The fewest of each total of discordant pairs that must favour the test; one more than all, if none will do.

    At a fixed total both statistics rise with that count, which Wald's does not at a fixed count for the control.
    """
    distinct = np.arange(totals.min(), totals.max() + 1)
    low, high = np.zeros_like(distinct), distinct + 1
    while np.any(low < high):
        middle = (low + high) // 2
        favourable = np.minimum(middle, distinct)
        verdict = rejects(Arms(favourable, distinct - favourable)) | (low == high)
        low, high = np.where(verdict, low, middle + 1), np.where(verdict, middle, high)
    return np.asarray(low[totals - distinct[0]])


def _at_least(count: Array, totals: Array, rate: Array) -> Array:
    """The upper tail of a binomial distribution."""
    tail = betainc(np.maximum(count, 1), np.maximum(totals - count + 1, 1), rate)
    return np.where(count <= 0, 1.0, np.where(count > totals, 0.0, tail))


def exact_power(
    discordant: Arms, pairs: int, lower: float, upper: float | None, critical: float, *, wald: bool = False
) -> Num:
    """The chance of rejecting against the `lower` margin and, for equivalence, the `upper` one too.

    The trinomial sum runs over the likely totals of discordant pairs; given one, those for the test are binomial.
    """
    test_only, control_only = np.broadcast_arrays(*discordant)
    either = np.minimum(test_only + control_only, 1.0).ravel()
    favouring_test = (test_only.ravel() / np.maximum(either, 1e-300))[:, None]
    totals, weights = binomial(pairs, either)

    def fewest(margin: float) -> Array:
        return _fewest_to_reject(lambda counts: z(counts, pairs, margin, wald=wald) > critical, totals)

    chances = _at_least(fewest(lower), totals, favouring_test)
    if upper is not None:
        too_many = totals - fewest(-upper) + 1
        chances = np.maximum(chances - _at_least(too_many, totals, favouring_test), 0)
    return np.clip(np.sum(weights * chances, axis=1), 0, 1).reshape(test_only.shape)[()]
