"""Chan's (1998) exact unconditional test: tables ordered by the score z, and the worst case over the boundary."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.region import NearbyOutcomes, Outcomes, Region, region_near
from reportgen.stats.binary.score import Score
from reportgen.stats.numeric import FAR, Array, upper_tail, upper_z

_TIE = 1e-7  # statistics closer than this differ by rounding alone
_NEARBY = 64  # points of the scan that are weighed together


class _AtLevel(NamedTuple):
    """The critical value that holds a level, and the tables beyond it."""

    critical: float
    region: Region


def _score_region(boundary: Boundary, sizes: Arms, critical: float) -> Region:
    score, control = Score(boundary), np.arange(sizes.control + 1)
    # The variance changes slowly with the test count, so two steps from the boundary land near the region's edge.
    edge = sizes.test * boundary.at(control / sizes.control)
    for _ in range(2):
        edge = np.clip(edge, 0, sizes.test)
        gap, variance = score.terms(Arms(edge, control), sizes)
        edge += sizes.test * np.nan_to_num(np.clip(critical, -FAR, FAR) * np.sqrt(variance) - gap)
    guess = Region(sizes, range(sizes.control + 1), np.ceil(edge).astype(int))
    return region_near(lambda t, c: score.z(Arms(t, c), sizes) > critical, guess)


def _ceilings(chances: Array) -> Array:
    """More than each row's peak can reach. Between its points, a parabola rises by at most a quarter of a step."""
    return np.asarray(chances.max(axis=1) + np.abs(np.diff(chances)).max(axis=1))


class _Scan:
    """The null boundary of a trial of one size. A point on it is an angle, the arcsine of its place along it."""

    def __init__(self, boundary: Boundary, sizes: Arms) -> None:
        self._boundary, self._sizes = boundary, sizes
        # On this scale every bump is about 1/√n wide. Scan more finely than that.
        self._angles, self._step = np.linspace(0, np.pi / 2, 60 + int(10 * np.sqrt(max(sizes))), retstep=True)
        stretches = np.array_split(self._angles, len(self._angles) // _NEARBY + 1)
        self._grid = [NearbyOutcomes(sizes, self._rates(angles)) for angles in stretches]

    def _rates(self, angles: Array) -> Arms:
        low, high = self._boundary.domain()
        control = low + (high - low) * np.sin(angles.ravel()) ** 2
        return Arms(np.clip(self._boundary.at(control), 0, 1), control)

    def at(self, angles: Array) -> Outcomes:
        return Outcomes(self._sizes, self._rates(angles))

    def worst_case(self, region: Region, enough: float = np.inf) -> tuple[float, Array]:
        """The supremum of the region's chance, and its angle; or a chance on the same side of `enough` as that."""
        angles, step = self._angles, self._step
        values = np.concatenate([stretch.chance(region) for stretch in self._grid])
        padded = np.concatenate([[0], values, [0]])
        peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
        peaks = peaks[np.argsort(values[peaks])[-4:]]
        centres, around = angles[peaks], padded[peaks[:, None] + np.arange(3)]
        for _ in range(5):  # close in on the highest
            if np.isfinite(enough):
                centres = centres[_ceilings(around) > enough]
            if values.max() > enough or not centres.size:
                break
            angles = np.clip(centres[:, None] + np.linspace(-step, step, 9), 0, np.pi / 2)
            values = around = self.at(angles).chance(region).reshape(angles.shape)
            centres, step = angles[np.arange(len(centres)), values.argmax(axis=1)], step / 4
        return float(values.max()), angles.ravel()[[values.argmax()]]


def _critical_between(
    scan: _Scan, score: Score, outer: Region, inner: Region, angle: Array, alpha: float
) -> _AtLevel | None:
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
        tried = region(candidates[position])
        error, angle = scan.worst_case(tried, alpha)
        if error <= alpha:
            return _AtLevel(float(candidates[position]), tried)
    return None


@lru_cache(maxsize=256)
def _at_level(boundary: Boundary, sizes: Arms, alpha: float) -> _AtLevel:
    scan, low, high = _Scan(boundary, sizes), upper_z(alpha) - 0.125, upper_z(alpha) + 0.125
    while (worst := scan.worst_case(outer := _score_region(boundary, sizes, low), alpha))[0] <= alpha:
        low -= 0.5
    while True:
        inner = _score_region(boundary, sizes, high)
        if (found := _critical_between(scan, Score(boundary), outer, inner, worst[1], alpha)) is not None:
            return found
        outer, high, worst = inner, high + 0.5, scan.worst_case(inner, alpha)


def exact_critical(boundary: Boundary, sizes: Arms, alpha: float) -> float:
    """The smallest critical value of the score test whose type I error is nowhere above `alpha`."""
    return _at_level(boundary, sizes, alpha).critical


@dataclass(frozen=True)
class Chan(Score):
    """It is sized as the score test, and takes its level from the nominal critical value."""

    def critical_excess(self, sizes: Arms, critical: float) -> float:
        return exact_critical(self.boundary, sizes, upper_tail(critical)) - critical

    def p_value_z(self, counts: Arms, sizes: Arms, against_superiority: bool = False) -> float:
        if against_superiority:
            failures = Arms(sizes.test - counts.test, sizes.control - counts.control)
            return Chan(self.boundary.mirrored()).p_value_z(failures, sizes)
        as_extreme = _score_region(self.boundary, sizes, float(self.z(counts, sizes)) - _TIE)
        p_value, _ = _Scan(self.boundary, sizes).worst_case(as_extreme)
        return float(np.clip(upper_z(p_value), -FAR, FAR))

    def region(self, sizes: Arms, critical: float, rows: range) -> Region:
        whole = _at_level(self.boundary, sizes, upper_tail(critical)).region
        return Region(sizes, rows, whole.first[rows.start : rows.stop])
