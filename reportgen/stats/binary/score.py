"""The score test against any boundary (Farrington and Manning 1990; Miettinen and Nurminen 1985)."""

from dataclasses import dataclass

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.binary.boundary import OddsRatio
from reportgen.stats.binary.rule import BinaryTest, observed_rates
from reportgen.stats.numeric import Num, clip, standardize


@dataclass(frozen=True)
class Score(BinaryTest):
    """With `unbiased`, the variance carries Miettinen and Nurminen's factor N/(N − 1)."""

    unbiased: bool = False

    def fitted(self, rates: Arms, ratio: float) -> Arms:
        """The most likely rates on the boundary."""
        control = self.boundary.fit(rates, ratio)
        return Arms(clip(self.boundary.at(control), 0, 1), control)

    def _linearized(self, rates: Arms, ratio: float) -> tuple[Num, Arms, Arms]:
        """The gap from the boundary's tangent at the fitted point, with unit variances there and at `rates`."""
        fitted = self.fitted(rates, ratio)
        k = self.boundary.slope(fitted.control)
        null, true = (Arms(t * (1 - t), k * k * c * (1 - c)) for t, c in (fitted, rates))
        return rates.test - fitted.test - k * (rates.control - fitted.control), null, true

    def terms(self, counts: Arms, sizes: Arms) -> tuple[Num, Num]:
        """The statistic's numerator and variance."""
        gap, null, _ = self._linearized(observed_rates(counts, sizes), sizes.test / sizes.control)
        total = sizes.test + sizes.control
        return gap, null.per(sizes) * (total / (total - 1) if self.unbiased else 1)

    def z(self, counts: Arms, sizes: Arms) -> Num:
        return standardize(*self.terms(counts, sizes))

    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        if isinstance(self.boundary, OddsRatio):  # sized on the log odds, as gsDesign does
            rates = Arms(*(clip(rate, 1e-12, 1 - 1e-12) for rate in rates))
            gap, true = self.boundary.contrast(rates)
            return (Side(gap, self.boundary.contrast(self.fitted(rates, ratio))[1], true, critical),)
        return (Side(*self._linearized(rates, ratio), critical),)
