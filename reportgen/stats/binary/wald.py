"""The Wald test (Blackwelder 1982), on the log scale for a ratio; with borrowed variance, the synthesis test."""

from dataclasses import dataclass

import numpy as np

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.binary.rule import BinaryTest
from reportgen.stats.numeric import Num, standardize


@dataclass(frozen=True)
class Wald(BinaryTest):
    """The variance comes from the observed rates, plus any that is `borrowed` from history."""

    borrowed: float = 0.0

    def terms(self, counts: Arms, sizes: Arms) -> tuple[Num, Num]:
        """The statistic's numerator and the trial's own variance. For a ratio, a zero cell puts 0.5 in all four."""
        empty = (counts.test % sizes.test == 0) | (counts.control % sizes.control == 0)
        extra = 0.5 * empty * self.boundary.logarithmic
        sizes = Arms(sizes.test + 2 * extra, sizes.control + 2 * extra)
        rates = Arms((counts.test + extra) / sizes.test, (counts.control + extra) / sizes.control)
        gap, variances = self.boundary.contrast(rates)
        return gap, variances.per(sizes)

    def z(self, counts: Arms, sizes: Arms) -> Num:
        gap, variance = self.terms(counts, sizes)
        return standardize(gap, variance + self.borrowed)

    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        gap, variances = self.boundary.contrast(Arms(*(np.clip(rate, 1e-12, 1 - 1e-12) for rate in rates)))
        return (Side(gap, variances, variances, critical, self.borrowed),)

    def not_monotone(self, critical: float) -> int:
        # With x successes or failures, z can only fall with the count while it is above about 2√x.
        return int(critical**2 / 2) + 2
