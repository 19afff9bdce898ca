"""The null hypothesis of a binary trial is always p_T ≤ h(p_C). These are the forms of h."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import logit

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num, clip


class Boundary(ABC):
    """The test rate that is just inferior, at each control rate."""

    logarithmic: ClassVar[bool] = False  # whether `contrast` is undefined for an empty cell

    @abstractmethod
    def at(self, control: Num) -> Num:
        """h."""

    @abstractmethod
    def slope(self, control: Num) -> Num:
        """h′."""

    @abstractmethod
    def fit(self, rates: Arms, ratio: float) -> Num:
        """The control rate of the point on the boundary under which these rates are most likely."""

    def domain(self) -> tuple[float, float]:
        """The control rates between which h is a probability."""
        return 0.0, 1.0

    def contrast(self, rates: Arms) -> tuple[Num, Arms]:
        """How far these rates lie above the boundary on its natural scale, and the unit variances of that."""
        test, control = rates
        variances = Arms(test * (1 - test), self.slope(control) ** 2 * control * (1 - control))
        return test - self.at(control), variances

    def mirrored(self) -> "Boundary":
        """The same curve when failures are counted in place of successes."""
        raise NotImplementedError(f"{type(self).__name__} has no mirror image")


@dataclass(frozen=True)
class Line(Boundary):
    """A fixed difference (gradient 1), or Chi's (2013) hybrid margin."""

    intercept: float
    gradient: float = 1.0

    @classmethod
    def through(cls, anchor: float, margin: float, slope: float) -> "Line":
        """The boundary whose margin is `margin` at `anchor`, and changes by `slope` with the control rate."""
        return cls(margin - slope * anchor, 1 + slope)

    def at(self, control: Num) -> Num:
        return self.intercept + self.gradient * control

    def slope(self, control: Num) -> Num:
        return self.gradient

    def domain(self) -> tuple[float, float]:
        return max(0.0, -self.intercept / self.gradient), min(1.0, (1 - self.intercept) / self.gradient)

    def fit(self, rates: Arms, ratio: float) -> Num:
        # The likelihood equation is a cubic (Farrington and Manning 1990), and the maximum is its middle root.
        (test, control), a, k = rates, self.intercept, self.gradient
        lead = k * k * (1 + ratio)
        b = -k * (ratio * (test - a + k) + control * k + 1 - 2 * a) / (3 * lead)
        c = (ratio * k * (test - a) + control * k * (1 - 2 * a) - a * (1 - a)) / lead
        d = control * a * (1 - a) / lead
        square = np.maximum(b * b - c / 3, 1e-100)
        radius = np.sqrt(square)
        angle = np.arcsin(clip((b * b * b - b * c / 2 + d / 2) / (radius * square), -1, 1))
        return clip(2 * radius * np.sin(angle / 3) - b, *self.domain())

    def mirrored(self) -> "Line":
        return Line(1 - self.intercept - self.gradient, self.gradient)


@dataclass(frozen=True)
class RiskRatio(Boundary):
    """A fixed ratio of the rates of success or, with `of_failures`, of failure."""

    value: float
    of_failures: bool = False
    logarithmic: ClassVar[bool] = True

    def _counted(self, rate: Num) -> Num:
        return 1 - rate if self.of_failures else rate

    def at(self, control: Num) -> Num:
        return self._counted(self.value * self._counted(control))

    def slope(self, control: Num) -> Num:
        return self.value

    def domain(self) -> tuple[float, float]:
        low, high = sorted(self._counted(rate) for rate in (0.0, min(1.0, 1 / self.value)))
        return low, high

    def fit(self, rates: Arms, ratio: float) -> Num:
        test, control = (self._counted(rate) for rate in rates)
        b, c = self.value * (ratio + control) + ratio * test + 1, ratio * test + control
        return self._counted(2 * c / (b + np.sqrt(np.maximum(b * b - 4 * (1 + ratio) * self.value * c, 0))))

    def contrast(self, rates: Arms) -> tuple[Num, Arms]:
        test, control = (self._counted(rate) for rate in rates)
        gap = np.log(test / (self.value * control))
        return -gap if self.of_failures else gap, Arms((1 - test) / test, (1 - control) / control)

    def mirrored(self) -> "RiskRatio":
        return RiskRatio(self.value, not self.of_failures)


@dataclass(frozen=True)
class OddsRatio(Boundary):
    """A fixed ratio of the odds of success."""

    value: float
    logarithmic: ClassVar[bool] = True

    def at(self, control: Num) -> Num:
        return self.value * control / (1 - control + self.value * control)

    def slope(self, control: Num) -> Num:
        return self.value / (1 - control + self.value * control) ** 2

    def fit(self, rates: Arms, ratio: float) -> Num:
        # The fitted table keeps the total number of successes, which makes a quadratic.
        total, a = ratio * rates.test + rates.control, self.value - 1
        b = self.value * ratio + 1 - total * a
        spread = np.abs(b) + np.sqrt(np.maximum(b * b + 4 * a * total, 0))
        return clip(np.where(b > 0, 2 * total / spread, spread / (2 * (a or 1))), 0, 1)[()]

    def contrast(self, rates: Arms) -> tuple[Num, Arms]:
        gap = logit(rates.test) - logit(rates.control) - np.log(self.value)
        return gap, Arms(*(1 / (rate * (1 - rate)) for rate in rates))

    def mirrored(self) -> "OddsRatio":
        return OddsRatio(1 / self.value)
