"""Chan's (1998) exact unconditional test: tables ordered by the score z, and the worst case over the boundary."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.region import Region
from reportgen.stats.binary.score import Score
from reportgen.stats.numeric import FAR, Array, upper_tail, upper_z

_TIE = 1e-7  # statistics closer than this differ by rounding alone


def _score_region(boundary: Boundary, sizes: Arms, critical: float) -> Region:
    return Score(boundary).region(sizes, critical, range(sizes.control + 1))


def _worst_case(boundary: Boundary, region: Region) -> float:
    """The supremum, over the whole boundary, of the chance of the region."""
    low, high = boundary.domain()

    def chance(angles: Array) -> Array:
        control = low + (high - low) * np.sin(angles.ravel()) ** 2
        return region.chance(Arms(np.clip(boundary.at(control), 0, 1), control)).reshape(angles.shape)

    # On the arcsine scale every bump is about 1/√n wide. Scan more finely than that, then close in on the highest.
    angles, step = np.linspace(0, np.pi / 2, 60 + int(10 * np.sqrt(max(region.sizes))), retstep=True)
    values = chance(angles)
    padded = np.pad(values, 1)
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    centres = angles[peaks[np.argsort(values[peaks])[-4:]]]
    for _ in range(5):
        angles = np.clip(centres[:, None] + np.linspace(-step, step, 9), 0, np.pi / 2)
        values = chance(angles)
        centres, step = angles[np.arange(len(centres)), values.argmax(axis=1)], step / 4
    return float(values.max())


@lru_cache(maxsize=256)
def exact_critical(boundary: Boundary, sizes: Arms, alpha: float) -> float:
    """The smallest critical value of the score test whose type I error is nowhere above `alpha`."""
    low, high = upper_z(alpha) - 0.125, upper_z(alpha) + 0.125
    while _worst_case(boundary, outer := _score_region(boundary, sizes, low)) <= alpha:
        low -= 0.5
    while _worst_case(boundary, inner := _score_region(boundary, sizes, high)) > alpha:
        low, high, outer = high, high + 0.5, inner
    # Only the tables between the two regions can change sides, so their statistics are the candidates.
    control = np.repeat(np.arange(sizes.control + 1), inner.first - outer.first)
    test = outer.first[control] + np.arange(len(control)) - np.searchsorted(control, control)
    z = Score(boundary).z(Arms(test, control), sizes)

    def holds_level(critical: float) -> bool:
        first = outer.first + np.bincount(control[z <= critical], minlength=sizes.control + 1)
        return _worst_case(boundary, Region(sizes, outer.rows, first)) <= alpha

    candidates = np.sort(z) + _TIE
    return float(candidates[bisect_left(candidates, True, key=holds_level)])


@dataclass(frozen=True)
class Chan(Score):
    """It is sized as the score test, and takes its level from the nominal critical value."""

    def p_value_z(self, counts: Arms, sizes: Arms, against_superiority: bool = False) -> float:
        if against_superiority:
            failures = Arms(sizes.test - counts.test, sizes.control - counts.control)
            return Chan(self.boundary.mirrored()).p_value_z(failures, sizes)
        as_extreme = _score_region(self.boundary, sizes, float(self.z(counts, sizes)) - _TIE)
        p_value = _worst_case(self.boundary, as_extreme)
        return float(np.clip(upper_z(p_value), -FAR, FAR))

    def region(self, sizes: Arms, critical: float, rows: range) -> Region:
        return super().region(sizes, exact_critical(self.boundary, sizes, upper_tail(critical)), rows)
