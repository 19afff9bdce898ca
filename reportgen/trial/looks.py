"""Interim analyses: their boundaries as planned, and as the information really falls."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.spec.extensions import Interim
from reportgen.stats import sequential
from reportgen.stats.numeric import Array, Num, upper_z


@dataclass(frozen=True)
class Looks:
    """`drift` is the expected z at the last analysis that gives the `target` power, where there is one."""

    given: Interim
    alpha: float
    bounds: sequential.Boundaries
    target: float | None = None
    drift: float | None = None

    @classmethod
    def planned(cls, given: Interim, alpha: float, target: float | None) -> Self:
        """The boundaries at the planned information."""
        bounds = sequential.efficacy_bounds(given.looks, sequential.spent(given.efficacy, alpha, np.array(given.looks)))
        if target is None:
            return cls(given, alpha, bounds)
        bounds, drift = sequential.solve_drift(bounds, target, given.futility)
        return cls(given, alpha, bounds, target, drift)

    @property
    def inflation(self) -> float | None:
        """The maximum size, over that of a single analysis with the same power."""
        if self.drift is None:
            return None
        return float((self.drift / (upper_z(self.alpha) + ndtri(self.target))) ** 2)

    @cached_property
    def _probits(self) -> tuple[Array, Array]:
        drifts = np.linspace(-3, 10, 40)
        return drifts, ndtri(np.clip([self.bounds.power(drift) for drift in drifts], 1e-15, 1 - 1e-12))

    def interpolated_power(self, drifts: Num) -> Num:
        """The power over a whole array of drifts."""
        return ndtr(np.interp(drifts, *self._probits))

    def bounds_reached(self, information: Sequence[float], is_last: bool) -> tuple[float, float]:
        """The efficacy and futility bounds of the latest analysis, by the spending rules at the information reached.

        The last analysis spends all the error that is left, whatever its information.
        """
        spending_times = np.minimum(information, 1.0)
        spending_times[-1] = 1.0 if is_last else spending_times[-1]
        alpha_spent = sequential.spent(self.given.efficacy, self.alpha, spending_times)
        bounds = sequential.efficacy_bounds(information, alpha_spent)
        if is_last or self.given.futility is None or self.target is None or self.drift is None:
            return bounds.efficacy[-1], -np.inf
        beta_spent = sequential.spent(self.given.futility, 1 - self.target, spending_times)
        going_on = sequential.Boundaries((*bounds.looks, np.inf), bounds.efficacy)
        return bounds.efficacy[-1], sequential.with_futility(going_on, beta_spent, self.drift).futility[-1]
