"""What every binary test provides, and the decision rule that is made of one or two of them."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import reduce

import numpy as np

from reportgen.stats.approximation import Approximation, Arms, Side
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.region import Region, find_region, likely_counts
from reportgen.stats.numeric import Array, Num


def observed_rates(counts: Arms, sizes: Arms) -> Arms:
    """Each count over its arm's size."""
    return Arms(counts.test / sizes.test, counts.control / sizes.control)


@dataclass(frozen=True)
class BinaryTest(ABC):
    """A one-sided test of p_T ≤ h(p_C)."""

    boundary: Boundary

    @abstractmethod
    def z(self, counts: Arms, sizes: Arms) -> Num:
        """The test statistic."""

    @abstractmethod
    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        """The normal approximation at these true rates."""

    def p_value_z(self, counts: Arms, sizes: Arms, against_superiority: bool = False) -> float:
        """The normal quantile of the one-sided p-value: for most tests, the statistic itself."""
        return float(self.z(counts, sizes)) * (-1 if against_superiority else 1)

    def not_monotone(self, critical: float) -> int:
        """Within how many counts of 0 or n the verdict may fail to rise with the test count."""
        return 0

    def region(self, sizes: Arms, critical: float, rows: range) -> Region:
        """The rejection region over these control counts."""
        return find_region(lambda t, c: self.z(Arms(t, c), sizes) > critical, sizes, rows, self.not_monotone(critical))


@dataclass(frozen=True)
class AllOf(BinaryTest):
    """The test of a union of null hypotheses, each of which must be rejected."""

    parts: tuple[BinaryTest, ...]

    def z(self, counts: Arms, sizes: Arms) -> Num:
        return reduce(np.minimum, (part.z(counts, sizes) for part in self.parts))

    def sides(self, rates: Arms, ratio: float, critical: float) -> tuple[Side, ...]:
        return tuple(side for part in self.parts for side in part.sides(rates, ratio, critical))

    def not_monotone(self, critical: float) -> int:
        return max(part.not_monotone(critical) for part in self.parts)


@dataclass(frozen=True)
class Rule:
    """Success when `lower` rejects and so, for equivalence, does `upper`, which is a test on the failures."""

    lower: BinaryTest
    upper: BinaryTest | None
    critical: float

    def approximation(self, rates: Arms, ratio: float) -> Approximation:
        """The normal approximation at these true rates."""
        failures = Arms(1 - rates.test, 1 - rates.control)
        upper = self.upper.sides(failures, ratio, self.critical) if self.upper else ()
        return Approximation(self.lower.sides(rates, ratio, self.critical), upper)

    def region(self, sizes: Arms, control_rates: Num | None = None) -> Region:
        """The rejection region, wherever these control rates (or any) could put the control count."""
        n = sizes.control
        rows = range(n + 1) if control_rates is None else likely_counts(n, control_rates)
        region = self.lower.region(sizes, self.critical, rows)
        if self.upper is None:
            return region
        return region.without_top(self.upper.region(sizes, self.critical, range(n + 1 - rows.stop, n + 1 - rows.start)))

    def null_rates(self, control: Array) -> list[Array]:
        """The test rates on each null boundary; NaN where it leaves the unit square."""
        rates = [self.lower.boundary.at(control)]
        if self.upper:
            rates.append(1 - self.upper.boundary.at(1 - control))
        return [np.where((rate > -1e-12) & (rate < 1 + 1e-12), np.clip(rate, 0, 1), np.nan) for rate in rates]

    def type1_error(self, region: Region, control: Array) -> Array:
        """The exact type I error at each control rate, on the worse boundary; NaN where the null cannot hold."""
        errors = [
            np.where(np.isnan(test), np.nan, region.chance(Arms(np.nan_to_num(test), control)))
            for test in self.null_rates(control)
        ]
        return np.asarray(np.fmax.reduce(errors))
