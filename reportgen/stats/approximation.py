"""Power and size of any test whose statistic is near enough normal: the form that every endpoint reduces to."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.stats.numeric import Num, root, standardize

SMALLEST, LARGEST = 1e-2, 1e12  # the sizes searched
_LEAST_GUESS = 4.0  # below which a power need not rise with the size


class Arms(NamedTuple):
    """A quantity for each arm: a size, a count, or one participant's contribution to a variance."""

    test: Num
    control: Num

    def per(self, sizes: "Arms") -> Num:
        """The variance of a contrast, when these are the unit variances."""
        return self.test / sizes.test + self.control / sizes.control


@dataclass(frozen=True)
class Side:
    """One one-sided test, under an assumed truth."""

    distance_from_null: Num
    null: Arms  # unit variances that the test statistic uses
    true: Arms  # unit variances under the assumed truth
    critical: float
    borrowed: Num = 0.0  # variance from historical trials, which no sample size reduces

    def power_z(self, sizes: Arms) -> Num:
        """The normal quantile of this test's power."""
        needed = self.critical * np.sqrt(self.null.per(sizes) + self.borrowed)
        return standardize(self.distance_from_null - needed, self.true.per(sizes))

    def closed_form(self, power: float, ratio: float) -> Num | None:
        """The control arm's size where a formula gives it; infinite where no size has the power."""
        if np.any(self.borrowed):
            return None
        unit = Arms(ratio, 1.0)
        spread = self.critical * np.sqrt(self.null.per(unit)) + ndtri(power) * np.sqrt(self.true.per(unit))
        return np.where(
            self.distance_from_null > 0, (spread / np.maximum(self.distance_from_null, 1e-100)) ** 2, np.inf
        )


@dataclass(frozen=True)
class Approximation:
    """Tests that must all reject: those of inferiority (`lower`) and, for equivalence, of superiority (`upper`)."""

    lower: tuple[Side, ...]
    upper: tuple[Side, ...] = ()

    def rejection_interval(self, sizes: Arms) -> tuple[Num, Num]:
        """The trial succeeds when a standard normal variable falls between these."""
        low, high = (
            reduce(np.minimum, (side.power_z(sizes) for side in sides), np.inf) for sides in (self.lower, self.upper)
        )
        return -low, high

    def power(self, sizes: Arms) -> Num:
        """The chance of success; for equivalence, Sankoh and Huque's (2004) equation 5, floored at zero."""
        low, high = self.rejection_interval(sizes)
        return np.maximum(ndtr(-low) - ndtr(-high), 0)

    def closed_form(self, power: float, ratio: float) -> Num | None:
        """The control arm's size where a formula gives it."""
        sizes = [side.closed_form(power, ratio) for side in self.lower]
        if self.upper or any(size is None for size in sizes):
            return None
        return np.max(np.array(sizes), axis=0)

    def size(self, power: float, ratio: float) -> float:
        """The unrounded control arm that has this power; infinite where none has."""
        size = self.closed_form(power, ratio)
        if size is not None:
            return float(size)
        return size_near(self.rough_size(power, ratio), lambda n: self.power(Arms(ratio * n, n)), power)

    def rough_size(self, power: float, ratio: float) -> float:
        """What the hardest test would need by itself, with known variances; NaN where no formula gives that."""
        sizes = [side.closed_form(power, ratio) for side in (*self.lower, *self.upper)]
        return np.nan if any(size is None for size in sizes) else float(np.max(np.array(sizes)))

    def ceiling(self, ratio: float) -> float:
        """The most power that any size gives."""
        sizes = np.geomspace(1, LARGEST, 2000)
        return float(np.max(self.power(Arms(ratio * sizes, sizes))))


def size_for(power_at: Callable[[float], Num], power: float) -> float:
    """The smallest size at which `power_at` reaches `power`; infinite if it never does."""
    below, size = SMALLEST, 4.0
    while power_at(size) < power:
        below, size = size, size * 4
        if size > LARGEST:
            return np.inf
    return float(np.exp(root(lambda log_size: power_at(np.exp(log_size)) - power, np.log(below), np.log(size), 1e-11)))


def size_near(guess: float, power_at: Callable[[float], Num], power: float) -> float:
    """The same in a few steps from a guess: a power's normal quantile is nearly straight in the root of the size."""

    def excess(root_size: float) -> float:
        return float(ndtri(power_at(root_size**2)) - ndtri(power))

    if not _LEAST_GUESS < guess < LARGEST:
        return size_for(power_at, power)
    last, latest = guess**0.5, 1.1 * guess**0.5
    last_excess = excess(last)
    for _ in range(10):
        latest_excess = excess(latest)
        slope = (latest_excess - last_excess) / (latest - last)
        if not 0 < slope < np.inf:
            break
        last, last_excess, latest = latest, latest_excess, latest - latest_excess / slope
        if not (latest > 0 and _LEAST_GUESS < latest**2 < LARGEST):
            break
        if abs(latest - last) < 1e-7 * latest:  # the error that is left is nearly the square of this
            return float(latest**2)
    return size_for(power_at, power)


def first_size(is_enough: Callable[[int], bool], start: int, most: int) -> int | None:
    """The first whole size from `start` that is enough: singly at first, for power is saw-toothed, then in leaps."""
    short, size, step = start - 1, start, 1
    while not is_enough(size):
        if size >= most:
            return None
        step = 1 if size < start + 8 else 2 * step
        short, size = size, min(size + step, most)
    return bisect_left(range(size + 1), True, short + 1, size, key=is_enough)
