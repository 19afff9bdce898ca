"""Group sequential boundaries by error spending.

Lan and DeMets (1983); Hwang, Shih and DeCani (1990); integration as in Jennison and Turnbull (2000).
The drift is the expected z at full information.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from reportgen.stats.numeric import FAR, Array, density, panels, root, upper_z

_LEAST_SHARE = 1e-250  # a look with no error to spend has a bound that no trial crosses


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
    """Bounds on z. Futility has one for each look but the last, or none."""

    looks: tuple[float, ...]
    efficacy: tuple[float, ...]
    futility: tuple[float, ...] = ()

    def stopping(self, drift: float) -> tuple[Array, Array]:
        """The chances of ending at each look with success, and without, when futility is obeyed."""
        lows = [*(self.futility or [-np.inf] * (len(self.looks) - 1)), self.efficacy[-1]]
        paths, chances = _Paths(drift), []
        for time, low, high in zip(self.looks, lows, self.efficacy, strict=True):
            chances.append((paths.above(time, high), paths.below(time, low)))
            paths.keep(time, low, high)
        success, failure = np.array(chances).T
        return success, failure

    def power(self, drift: float) -> float:
        """The chance of success at any look."""
        return float(min(self.stopping(drift)[0].sum(), 1))


def efficacy_bounds(looks: Sequence[float], cumulative: Array) -> Boundaries:
    """The bounds that spend this cumulative type I error, with no allowance for futility."""
    paths, bounds = _Paths(0.0), []

    def bound(time: float, share: float) -> float:
        return float(root(lambda z: np.log(paths.above(time, z) / share + 1e-300), -FAR, upper_z(share) + 1, 1e-10))

    for time, share in zip(looks, np.diff(cumulative, prepend=0), strict=True):
        bounds.append(bound(time, max(share, _LEAST_SHARE)))
        paths.keep(time, -np.inf, bounds[-1])
    return Boundaries(tuple(looks), tuple(bounds))


def with_futility(bounds: Boundaries, cumulative: Array, drift: float) -> Boundaries:
    """The same bounds, with futility bounds that spend this cumulative type II error."""
    paths, lows = _Paths(drift), []

    def bound(time: float, share: float, high: float) -> float:
        return float(root(lambda z: np.log(paths.below(time, z) / share + 1e-300), -3 * FAR, high, 1e-10))

    for time, share, high in zip(bounds.looks[:-1], np.diff(cumulative, prepend=0), bounds.efficacy, strict=False):
        lows.append(bound(time, max(share, _LEAST_SHARE), high))
        paths.keep(time, lows[-1], high)
    return Boundaries(bounds.looks, bounds.efficacy, tuple(lows))


def solve_drift(bounds: Boundaries, power: float, futility: str | float | None) -> tuple[Boundaries, float]:
    """The drift that gives this power, and the bounds with non-binding futility added by β-spending."""

    def at(drift: float) -> Boundaries:
        if futility is None:
            return bounds
        return with_futility(bounds, spent(futility, 1 - power, np.array(bounds.looks)), drift)

    drift = float(root(lambda drift: at(drift).power(drift) - power, 0.0, 2 * (bounds.efficacy[-1] + 4), 1e-10))
    return at(drift), drift
