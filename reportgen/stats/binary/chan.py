"""Chan's (1998) exact unconditional test: tables ordered by the score z, and the worst case over the boundary."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.region import Outcomes, Region
from reportgen.stats.binary.score import Score
from reportgen.stats.numeric import FAR, Array, upper_tail, upper_z

_TIE = 1e-7  # statistics closer than this differ by rounding alone


def _score_region(boundary: Boundary, sizes: Arms, critical: float) -> Region:
    return Score(boundary).region(sizes, critical, range(sizes.control + 1))


class _Scan:
    """The null boundary of a trial of one size. A point on it is an angle, the arcsine of its place along it."""

    def __init__(self, boundary: Boundary, sizes: Arms) -> None:
        self._boundary, self._sizes = boundary, sizes
        # On this scale every bump is about 1/√n wide. Scan more finely than that.
        self._angles, self._step = np.linspace(0, np.pi / 2, 60 + int(10 * np.sqrt(max(sizes))), retstep=True)
        self._grid = self.at(self._angles)

    def at(self, angles: Array) -> Outcomes:
        low, high = self._boundary.domain()
        control = low + (high - low) * np.sin(angles.ravel()) ** 2
        return Outcomes(self._sizes, Arms(np.clip(self._boundary.at(control), 0, 1), control))

    def worst_case(self, region: Region, enough: float = np.inf) -> tuple[float, Array]:
        """The supremum of the region's chance, and its angle; or the first chance that is found above `enough`."""
        angles, step, values = self._angles, self._step, self._grid.chance(region)
        padded = np.pad(values, 1)
        peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
        centres = angles[peaks[np.argsort(values[peaks])[-4:]]]
        for _ in range(5):  # close in on the highest
            if values.max() > enough:
                break
            angles = np.clip(centres[:, None] + np.linspace(-step, step, 9), 0, np.pi / 2)
            values = self.at(angles).chance(region).reshape(angles.shape)
            centres, step = angles[np.arange(len(centres)), values.argmax(axis=1)], step / 4
        return float(values.max()), angles.ravel()[[values.argmax()]]


def _critical_between(
    scan: _Scan, score: Score, outer: Region, inner: Region, angle: Array, alpha: float
) -> float | None:
    """The smallest critical value that holds the level, given that `outer` fails at `angle`; None if `inner` fails."""
    # Only the tables between the two regions can change sides, so their statistics are the candidates.
    sizes = outer.sizes
    control = np.repeat(np.arange(sizes.control + 1), inner.first - outer.first)
    test = outer.first[control] + np.arange(len(control)) - np.searchsorted(control, control)
    z = score.z(Arms(test, control), sizes)
    order = np.argsort(z)
    candidates = z[order] + _TIE
    last_removed = np.searchsorted(z[order], candidates, side="right") - 1

    def region(critical: float) -> Region:
        return Region(sizes, outer.rows, outer.first + np.bincount(control[z <= critical], minlength=sizes.control + 1))

    def first_to_hold(point: Outcomes, start: int) -> int:
        removed = np.cumsum(point.chance_of_tables(Arms(test, control))[0, order])
        errors = point.chance(outer)[0] - removed[last_removed]
        return max(start, int(np.count_nonzero(errors > alpha)))

    # One point is cheap to search, and rules out every candidate that fails there. Then try the whole boundary.
    position = -1
    while (position := first_to_hold(scan.at(angle), position + 1)) < len(candidates):
        error, angle = scan.worst_case(region(candidates[position]), alpha)
        if error <= alpha:
            return float(candidates[position])
    return None


@lru_cache(maxsize=256)
def exact_critical(boundary: Boundary, sizes: Arms, alpha: float) -> float:
    """The smallest critical value of the score test whose type I error is nowhere above `alpha`."""
    scan, low, high = _Scan(boundary, sizes), upper_z(alpha) - 0.125, upper_z(alpha) + 0.125
    while (worst := scan.worst_case(outer := _score_region(boundary, sizes, low), alpha))[0] <= alpha:
        low -= 0.5
    while True:
        inner = _score_region(boundary, sizes, high)
        if (critical := _critical_between(scan, Score(boundary), outer, inner, worst[1], alpha)) is not None:
            return critical
        outer, high, worst = inner, high + 0.5, scan.worst_case(inner, alpha)


@dataclass(frozen=True)
class Chan(Score):
    """It is sized as the score test, and takes its level from the nominal critical value."""

    def p_value_z(self, counts: Arms, sizes: Arms, against_superiority: bool = False) -> float:
        if against_superiority:
            failures = Arms(sizes.test - counts.test, sizes.control - counts.control)
            return Chan(self.boundary.mirrored()).p_value_z(failures, sizes)
        as_extreme = _score_region(self.boundary, sizes, float(self.z(counts, sizes)) - _TIE)
        p_value, _ = _Scan(self.boundary, sizes).worst_case(as_extreme)
        return float(np.clip(upper_z(p_value), -FAR, FAR))

    def region(self, sizes: Arms, critical: float, rows: range) -> Region:
        return super().region(sizes, exact_critical(self.boundary, sizes, upper_tail(critical)), rows)
