"""The one place where direction and scale are handled.

Inside the calculations every comparison is a *benefit*: zero for no difference, positive when the first arm is
better, and a log for a ratio. A *loss* is its negative. Rates are those of the good outcome.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.endpoints.design import EndpointDesign
from reportgen.results.margin import Interval
from reportgen.results.values import finite
from reportgen.stats.numeric import Num, upper_z


@dataclass(frozen=True)
class Scale:
    """`sign` is +1 where higher is better. With `linear`, retention is measured on ratio − 1."""

    name: str
    sign: int
    is_ratio: bool
    linear: bool = False
    in_person_time: bool = False

    @classmethod
    def of(cls, design: EndpointDesign) -> "Scale":
        """The scale of a design's endpoint."""
        sign = 1 if design.higher_is_better else -1
        return cls(design.scale, sign, design.is_ratio, design.linear_retention, design.comparison.in_person_time)

    def reversed(self) -> "Scale":
        """The same scale with the other direction counted as better."""
        return replace(self, sign=-self.sign)

    def benefit(self, value: Num) -> Num:
        """From the user's difference or ratio."""
        return self.sign * (np.log(value) if self.is_ratio else value)

    def value(self, benefit: Num) -> Num:
        """Back to the user's difference or ratio."""
        with np.errstate(over="ignore"):
            return np.exp(self.sign * benefit) if self.is_ratio else self.sign * benefit + 0.0

    def shown(self, benefit: float | None) -> float | None:
        """The same, as a result."""
        return None if benefit is None else finite(self.value(benefit))

    def interval(self, estimate: float, low: float, high: float) -> Interval:
        """A benefit and its limits, as a result."""
        return Interval(self.shown(estimate), *map(self.shown, (low, high)[:: self.sign]))

    def rate(self, rate: Num) -> Num:
        """From the user's rate to that of the good outcome, and back."""
        return rate if self.sign > 0 else 1 - rate

    def count(self, count: Num, n: int) -> Num:
        """The same for a count out of n."""
        return count if self.sign > 0 else n - count

    @property
    def _bend(self) -> int:
        # The rate of a good event is inverted first, so that its linear scale mirrors that of a bad event.
        return 1 if self.in_person_time else -self.sign

    def amount(self, loss: Num) -> Num:
        """A loss on the retention scale."""
        return self._bend * np.expm1(self._bend * loss) if self.linear else loss

    def amount_se(self, loss: Num, se: float) -> Num:
        """The standard error of that, by the delta method."""
        return np.exp(self._bend * loss) * se if self.linear else se

    def loss(self, amount: Num) -> Num:
        """Back from the retention scale."""
        return self._bend * np.log1p(np.maximum(self._bend * amount, -1 + 1e-15)) if self.linear else amount


def two_sided_z(level: float) -> float:
    """The normal quantile of a two-sided confidence level."""
    return upper_z((1 - level) / 2)
