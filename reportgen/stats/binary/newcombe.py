"""Newcombe's (1998) hybrid Wilson interval for a difference, with no continuity correction."""

from dataclasses import dataclass

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.region import Region, find_region
from reportgen.stats.binary.rule import observed_rates
from reportgen.stats.binary.score import Score
from reportgen.stats.numeric import Num, root


def _wilson(rate: Num, n: int, z: Num) -> Num:
    """The lower limit, or for a negative z the upper."""
    return (rate + z * z / (2 * n) - z * np.sqrt(rate * (1 - rate) / n + (z / (2 * n)) ** 2)) / (1 + z * z / n)


@dataclass(frozen=True)
class Newcombe(Score):
    """Rejects when the lower limit clears the margin. It is sized as the score test."""

    def _clearance(self, counts: Arms, sizes: Arms, z: Num) -> Num:
        test, control = observed_rates(counts, sizes)
        reach = np.hypot(test - _wilson(test, sizes.test, z), _wilson(control, sizes.control, -z) - control)
        return test - self.boundary.at(control) - np.sign(z) * reach

    def z(self, counts: Arms, sizes: Arms) -> Num:
        """The normal quantile at which the interval would just touch the margin."""
        return root(lambda z: self._clearance(counts, sizes, z), -1e4, 1e4)

    def region(self, sizes: Arms, critical: float, rows: range) -> Region:
        return find_region(lambda t, c: self._clearance(Arms(t, c), sizes, critical) > 0, sizes, rows)
