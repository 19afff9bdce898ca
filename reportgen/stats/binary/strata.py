"""Stratified two-by-two tables, with strata on the last axis: what their analyses share, and their simulation."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num, root
from reportgen.stats.streams import Estimates, Streams


def estimates_where(defined: Num, estimate: Num, variance: Num) -> Estimates:
    """Test against control, in logs for a ratio, in the trials where that is `defined`."""
    return Estimates.where(defined, estimate, np.sqrt(np.maximum(variance, 0)))


def weights_of(sizes: Arms) -> Num:
    """Mantel and Haenszel's weight for each stratum: none, where an arm is empty."""
    test, control = as_floats(sizes)
    return test * control / np.maximum(test + control, 1)


def as_floats(arms: Arms) -> Arms:
    """Counts as arrays of floats, whose products cannot overflow."""
    return Arms(*(np.asarray(values, dtype=float) for values in arms))


def unit_variances(shares: ArrayLike, rates: Arms) -> Arms:
    """One participant's contribution to the variance of a difference that weights the strata by their shares."""
    return Arms(*(np.sum(shares * rate * (1 - rate), axis=-1) for rate in rates))


def shifted_to(mean: float, shares: Array, rates: Array) -> Array:
    """The rates, all moved by one amount to have this mean. Any that would pass 0 or 1 stops there."""

    def moved(shift: float) -> Array:
        return np.asarray(np.clip(rates + shift, 0, 1))

    return moved(root(lambda shift: shares @ moved(shift) - mean, -1.0, 1.0))


def apportion(size: int, shares: ArrayLike) -> Array:
    """Whole strata that add up to `size`, by Sainte-Laguë's rule, under which none shrinks as the size grows."""
    weights = np.asarray(shares) / np.sum(shares)
    members = np.floor(weights * max(size - len(weights), 0)).astype(int)
    for _ in range(size - members.sum()):
        members[np.argmax(weights / (members + 0.5))] += 1
    return np.asarray(members)


def simulate(shares: ArrayLike, rates: Arms, sizes: Sequence[Arms], streams: Streams, trials: int) -> tuple[Arms, Arms]:
    """Cumulative successes of shape (looks, trials, strata), and the strata's sizes, of shape (looks, 1, strata).

    Randomization is stratified, and each stratum takes its fixed share of each arm.
    """
    counts, members = [], []
    for arm, random in enumerate(streams):
        cumulative = np.array([apportion(size[arm], shares) for size in sizes])
        newcomers = np.diff(cumulative, axis=0, prepend=0)
        # Drawn with trials last, because the generator sets itself up afresh whenever its parameters change.
        drawn = random.binomial(newcomers[..., None], np.asarray(rates[arm])[..., None], (*newcomers.shape, trials))
        counts.append(np.cumsum(drawn, axis=0).swapaxes(1, 2))
        members.append(cumulative[:, None])
    return Arms(*counts), Arms(*members)
