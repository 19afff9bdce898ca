"""Chi's (2013) own test of a hybrid margin, for equal arms. Its variance is frozen at the anchor."""

from dataclasses import dataclass

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.binary.rule import BinaryTest, observed_rates
from reportgen.stats.numeric import Num, standardize


def frozen_variance(anchor: float, margin: float) -> float:
    """W, the paper's variance of the fixed-margin statistic (its Theorem 1)."""
    control, test = anchor * (1 - anchor), (anchor + margin) * (1 - anchor - margin)
    return (1 + test / control) * (control + margin**2 / (16 * test)) - margin * (1 - 2 * anchor)


@dataclass(frozen=True)
class Chi2013(BinaryTest):
    """The boundary is a line, and `frozen` is W at its anchor."""

    frozen: float

    def _null(self, control: Num) -> Arms:
        return Arms(self.frozen, (self.boundary.slope(control) ** 2 - 1) * control * (1 - control))

    def z(self, counts: Arms, sizes: Arms) -> Num:
        test, control = observed_rates(counts, sizes)
        n = 2 / (1 / sizes.test + 1 / sizes.control)  # arms planned equal seldom end so: take their harmonic mean
        return standardize(test - self.boundary.at(control), self._null(control).per(Arms(n, n)))

    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        gap, true = self.boundary.contrast(rates)
        return (Side(gap, self._null(rates.control), true, critical),)
