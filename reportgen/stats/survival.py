"""Expected events under exponential times, uniform accrual and exponential dropout (Lachin and Foulkes 1986)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num, root


@dataclass(frozen=True)
class EventProjection:
    """How events accumulate. Times are in months."""

    control_median: float
    hazard_ratio: float
    dropout_per_year: float
    accrual: float

    def event_chances(self, month: Num) -> Arms:
        """The share of each arm's planned participants with an observed event by this month."""
        hazard = np.log(2) / self.control_median
        return Arms(self._chance(hazard * self.hazard_ratio, month), self._chance(hazard, month))

    def _chance(self, hazard: float, month: Num) -> Num:
        leaving = hazard - np.log1p(-self.dropout_per_year) / 12
        recruiting = np.minimum(month, self.accrual)
        recruited = recruiting / self.accrual if self.accrual else 1.0
        staying = np.exp(-leaving * (month - recruiting)) * exprel(-leaving * recruiting)
        return recruited * hazard / leaving * (1 - staying)

    def events(self, sizes: Arms, month: Num) -> Num:
        """The expected number of events by this month."""
        chances = self.event_chances(month)
        return sizes.test * chances.test + sizes.control * chances.control

    def month_of(self, sizes: Arms, events: float) -> float:
        """When this many events are expected; infinite if dropout never lets them occur."""
        horizon = self.accrual + 200 * self.control_median / min(self.hazard_ratio, 1)
        if self.events(sizes, horizon) <= events:
            return np.inf
        return float(root(lambda month: self.events(sizes, month) - events, 0.0, horizon, 1e-9))
