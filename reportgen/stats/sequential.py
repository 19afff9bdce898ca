"""Group sequential boundaries by error spending.

Lan and DeMets (1983); Hwang, Shih and DeCani (1990); integration as in Jennison and Turnbull (2000).
Haybittle (1971) for a fixed bound; Tsiatis, Rosner and Mehta (1984) for inference after a stop.
The drift is the expected z at full information.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from reportgen.stats.numeric import FAR, Array, density, panels, root, upper_z

_LEAST_SHARE = 1e-250
INTERIM_Z = {"haybittle_peto": 3.0, "none": np.inf}  # the rules that fix the bound of every interim analysis


class Spending(NamedTuple):
    """A bound that brings the error spent so far to this."""

    cumulative: float


class At(NamedTuple):
    """A bound that is fixed."""

    z: float


Bound: TypeAlias = Spending | At


def spent(rule: str | float, total: float, looks: Array) -> Array:
    """The error spent up to each look, by a named rule or by Hwang, Shih and DeCani's γ."""
    if rule == "obrien_fleming":
        return np.asarray(2 * ndtr(ndtri(total / 2) / np.sqrt(looks)))
    if rule == "pocock":
        return np.asarray(total * np.log1p((np.e - 1) * looks))
    return np.asarray(total * looks * exprel(-float(rule) * looks) / exprel(-float(rule)))


class _Paths:
    """The trials still running: a distribution of the score, z·√information, carried from look to look."""

    def __init__(self, drift: float) -> None:
        self.drift, self.time = drift, 0.0
        self.scores, self.masses = np.zeros(1), np.ones(1)

    def _steps(self, time: float, score: Array | float) -> Array:
        return np.asarray((score - self.scores - self.drift * (time - self.time)) / np.sqrt(time - self.time))

    def above(self, time: float, z: float) -> float:
        return float(self.masses @ ndtr(-self._steps(time, z * np.sqrt(time))))

    def below(self, time: float, z: float) -> float:
        return float(self.masses @ ndtr(self._steps(time, z * np.sqrt(time))))

    def bound_above(self, time: float, share: float) -> float:
        """The z that this share of all trials first exceeds here. With nothing to spend, none can be exceeded."""
        if share <= 0:
            return np.inf
        share = max(share, _LEAST_SHARE)
        return float(root(lambda z: np.log(self.above(time, z) / share + 1e-300), -FAR, upper_z(share) + 1, 1e-10))

    def bound_below(self, time: float, share: float, most: float) -> float:
        """The z that this share first falls below, or `most` if that is less."""
        share, most = max(share, _LEAST_SHARE), min(most, self.drift * np.sqrt(time) + FAR)
        return float(root(lambda z: np.log(self.below(time, z) / share + 1e-300), -3 * FAR, most, 1e-10))

    def keep(self, time: float, low: float, high: float) -> None:
        """Move to `time`, and keep the trials whose z lies between the bounds."""
        centre = self.drift * np.sqrt(time)
        low = max(low, centre - FAR)
        high = max(min(high, centre + FAR), low)
        z, weights = panels(np.linspace(low, high, 13), 16)
        scores = z * np.sqrt(time)
        arriving = density(self._steps(time, scores[:, None])) @ self.masses
        self.masses = weights * arriving * np.sqrt(time / (time - self.time))
        self.scores, self.time = scores, time


@dataclass(frozen=True)
class Boundaries:
    """Bounds on z. Futility has one for each interim look, or none."""

    looks: tuple[float, ...]
    efficacy: tuple[float, ...]
    futility: tuple[float, ...] = ()

    @property
    def floors(self) -> tuple[float, ...]:
        """The futility bound of every look, which is −∞ where there is none."""
        return (*self.futility, *[-np.inf] * (len(self.looks) - len(self.futility)))

    def stopping(self, drift: float) -> tuple[Array, Array]:
        """The chances of ending at each look with success, and without, when futility is obeyed."""
        lows = [*self.floors[:-1], self.efficacy[-1]]
        paths, chances = _Paths(drift), []
        for time, low, high in zip(self.looks, lows, self.efficacy, strict=True):
            chances.append((paths.above(time, high), paths.below(time, low)))
            paths.keep(time, low, high)
        success, failure = np.array(chances).T
        return success, failure

    def power(self, drift: float) -> float:
        """The chance of success at any look."""
        return float(min(self.stopping(drift)[0].sum(), 1))


def boundaries(
    looks: Sequence[float],
    efficacy: Sequence[Bound],
    futility: Sequence[Bound] = (),
    drift: float = 0.0,
    binding: bool = False,
) -> Boundaries:
    """Efficacy spends the type I error, and futility the type II error under `drift`.

    With `binding`, the type I error is spent among the trials that futility has not stopped.
    """
    null, assumed = _Paths(0.0), _Paths(drift)
    highs, lows, alpha_spent, beta_spent = [], [], 0.0, 0.0
    for time, above, below in zip_longest(looks, efficacy, futility):
        if isinstance(above, At):
            high, alpha_spent = above.z, alpha_spent + null.above(time, above.z)
        else:
            high, alpha_spent = null.bound_above(time, above.cumulative - alpha_spent), above.cumulative
        highs.append(high)
        if isinstance(below, At):
            lows.append(min(below.z, high))
        elif below is not None:
            lows.append(assumed.bound_below(time, below.cumulative - beta_spent, high))
            beta_spent = below.cumulative
            assumed.keep(time, lows[-1], high)
        null.keep(time, lows[-1] if binding and below is not None else -np.inf, high)
    return Boundaries(tuple(looks), tuple(highs), tuple(lows))


def z_with_conditional_power(chance: float, time: float, drift: float, final_bound: float) -> float:
    """The z at `time` from which a trial that runs to its end has this chance of passing the final bound."""
    return float((final_bound - drift * (1 - time) + ndtri(chance) * np.sqrt(1 - time)) / np.sqrt(time))


@dataclass(frozen=True)
class Stop:
    """A trial that ended with this z, at the last look of `bounds`. An earlier crossing counts as more extreme."""

    bounds: Boundaries
    z: float

    def p_value(self, expected_z: float) -> float:
        """The chance of a trial at least as extreme, if this is the expected z at the look where it ended."""
        looks, efficacy = self.bounds.looks, (*self.bounds.efficacy[:-1], self.z)
        return Boundaries(looks, efficacy, self.bounds.futility).power(expected_z / np.sqrt(looks[-1]))

    def distance_with(self, p_value: float) -> float:
        """How far z lies above the expected z that gives it this p-value."""
        reach = 4 * FAR + abs(self.z)
        return float(self.z - root(lambda expected: self.p_value(expected) - p_value, -reach, reach, 1e-10))
