"""Chi and Li's (2010) test of a standardized margin for rates, which they apply to a low incidence."""

from dataclasses import dataclass

import numpy as np

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.binary.rule import BinaryTest, observed_rates
from reportgen.stats.numeric import Num, standardize


@dataclass(frozen=True)
class ChiLi(BinaryTest):
    """`margin` is δ, in control SDs; `variance_ratio` is s², on the null boundary at the assumed control rate."""

    margin: float
    variance_ratio: float
    borrowed: float = 0.0  # historical variance of δ, for the synthesis test

    def _spread(self, control: Num) -> Num:
        """2S times the control variance: multiplied through, the statistic survives a control rate of 0 or 1."""
        s2 = self.variance_ratio
        return 2 * (1 + s2) * (control * (1 - control) + self.margin**2 / (16 * s2))

    def z(self, counts: Arms, sizes: Arms) -> Num:
        test, control = observed_rates(counts, sizes)
        variance = self._spread(control) / (sizes.test + sizes.control) + self.borrowed * control * (1 - control)
        return standardize(test - self.boundary.at(control), variance)

    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        gap, true = self.boundary.contrast(Arms(rates.test, np.clip(rates.control, 1e-9, 1 - 1e-9)))
        null = Arms(0.0, self._spread(rates.control) / (1 + ratio))
        return (Side(gap, null, true, critical, self.borrowed * rates.control * (1 - rates.control)),)
