"""The exact engine: find a test's rejection region once, then sum binomial probabilities over it.

For each control count the region is a run of test counts, whose start is found by bisection: n·log n
statistics where the full grid takes n².
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import gammaln

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import FAR, Array, Num

Rejects = Callable[[Array, Array], Array]  # (test counts, control counts) to verdicts
_MANY_ROWS = 1000
_KNOT_SPACING = 400  # rows, over which a region's edge is straight to within a count, except near its ends
_STEPS_FROM_GUESS = 4
_LEAST_LOG = -300  # of a probability; arithmetic that underflows is slow
_CHEAP_CALL = 600  # statistics that take about as long as the call that computes them


def likely_counts(n: int, rates: Num) -> range:
    """The counts outside which these binomial rates leave a chance below 1e-15."""
    reach = FAR * np.sqrt(n * rates * (1 - rates)) + 20
    return range(max(0, int(np.min(n * rates - reach))), min(n, int(np.max(n * rates + reach))) + 1)


@lru_cache(maxsize=8)
def _log_choose(n: int, least: int, most: int) -> Array:
    counts = np.arange(least, most + 1)
    return np.asarray(gammaln(n + 1) - gammaln(counts + 1) - gammaln(n - counts + 1))


def binomial(n: int, rates: Array) -> tuple[Array, Array]:
    """For each rate, a row of consecutive counts that holds its likely ones, and their probabilities."""
    reach = int(FAR * np.sqrt(n * np.max(rates * (1 - rates))) + 21)
    width = min(n + 1, 2 * reach + 1)
    starts = np.clip((n * rates).astype(int) - reach, 0, n + 1 - width)
    counts = starts[:, None] + np.arange(width)
    rates = np.clip(rates, 1e-300, 1 - 1e-16)[:, None]
    least, most = (0, n) if n < _MANY_ROWS else (int(starts.min()), int(starts.max()) + width - 1)
    # Worked in place, since making an array of this size takes as long as filling it.
    logs = sliding_window_view(_log_choose(n, least, most), width)[starts - least]
    successes = counts.astype(float)
    failures = n - successes
    logs += np.multiply(successes, np.log(rates), out=successes)
    logs += np.multiply(failures, np.log1p(-rates), out=failures)
    chances = np.exp(logs, out=logs)
    chances /= chances.sum(axis=1, keepdims=True)
    return counts, chances


def tails(counts: Array, chances: Array) -> Callable[[Array], Array]:
    """A function from thresholds, in rows like those of `binomial`, to the chance of at least that count."""
    above = np.zeros((len(counts), counts.shape[1] + 1))
    np.cumsum(chances[:, ::-1], axis=1, out=above[:, -2::-1])
    starts = np.arange(len(above))[:, None] * above.shape[1]

    def at_least(least: Array) -> Array:
        places = least - counts[:, :1]
        places.clip(0, counts.shape[1], out=places)
        places += starts
        return np.asarray(above.take(places))

    return at_least


@dataclass(frozen=True)
class Region:
    """The tables that reject: for each control count in `rows`, test counts from `first` up to but not `stop`.

    `corrections` maps a test count to +1 or −1 in the rows where its verdict departs from that run.
    """

    sizes: Arms
    rows: range
    first: Array
    stop: Array | None = None
    corrections: dict[int, Array] = field(default_factory=dict)

    def given(self, control: Array, at_least: Callable[[Array], Array]) -> Array:
        """The chance of rejecting at each control count, for a test count with these tails."""
        row = control - self.rows.start if self.rows.start else control
        chance = at_least(self.first.take(row, mode="clip"))
        if self.stop is not None:
            chance = chance - at_least(self.stop.take(row, mode="clip"))
        for count, signs in self.corrections.items():
            cell = np.full_like(row, count)
            chance = chance + signs.take(row, mode="clip") * (at_least(cell) - at_least(cell + 1))
        return chance

    def chance(self, rates: Arms) -> Array:
        """The chance of rejecting at each pair of true rates."""
        return Outcomes(self.sizes, rates).chance(self)

    def holds(self, test: int) -> Array:
        """Whether this test count rejects, in each row."""
        run = (self.first <= test) & (True if self.stop is None else test < self.stop)
        return np.asarray(run + self.corrections.get(test, 0) > 0)

    def run(self, control: int) -> tuple[int, int] | None:
        """The first and last of the longest unbroken run of test counts that reject at this control count."""
        row, counts = control - self.rows.start, np.arange(self.sizes.test + 1)
        rejects = (counts >= self.first[row]) & (True if self.stop is None else counts < self.stop[row])
        for count, signs in self.corrections.items():
            rejects[count] ^= bool(signs[row])
        runs = np.flatnonzero(np.diff(rejects, prepend=False, append=False)).reshape(-1, 2)
        start, stop = max(runs.tolist(), key=lambda run: run[1] - run[0], default=(0, 0))
        return (start, stop - 1) if stop else None

    def without_top(self, mirrored: "Region") -> "Region":
        """The tables that also reject in `mirrored`, a region over the same rows in counts of failures."""
        n = self.sizes.test
        run = Region(self.sizes, self.rows, self.first, np.maximum(n + 1 - mirrored.first[::-1], self.first))
        odd = {*self.corrections, *(n - count for count in mirrored.corrections)}
        return run._corrected({count: self.holds(count) & mirrored.holds(n - count)[::-1] for count in sorted(odd)})

    def _corrected(self, verdicts: dict[int, Array]) -> "Region":
        signs = {count: verdict.astype(int) - self.holds(count) for count, verdict in verdicts.items()}
        return Region(self.sizes, self.rows, self.first, self.stop, {k: v for k, v in signs.items() if v.any()})


class Outcomes:
    """The distribution of the two counts at each pair of true rates, against which many regions can be weighed."""

    def __init__(self, sizes: Arms, rates: Arms) -> None:
        test, control = np.broadcast_arrays(*map(np.atleast_1d, rates))
        self._counts, self._weights = binomial(sizes.control, control)
        self._at_least = tails(*binomial(sizes.test, test))

    def chance(self, region: Region) -> Array:
        """The chance of the region at each pair."""
        given = region.given(self._counts, self._at_least)
        return np.asarray(np.clip(np.sum(self._weights * given, axis=1), 0, 1))

    def chance_of_tables(self, counts: Arms) -> Array:
        """The chance of each of these tables, in a row for each pair."""
        place = counts.control - self._counts[:, :1]
        likely = np.clip(place, 0, self._counts.shape[1] - 1)
        control = np.take_along_axis(self._weights, likely, axis=1) * (place == likely)
        return np.asarray(control * (self._at_least(counts.test) - self._at_least(counts.test + 1)))


def _columns(n: int, rates: Array) -> tuple[range, Array]:
    """The counts that any of these rates makes likely, and their probabilities, in a column for each rate."""
    likely, rates = likely_counts(n, rates), np.clip(rates, 1e-300, 1 - 1e-16)
    counts = np.arange(likely.start, likely.stop, dtype=float)
    terms = np.column_stack([_log_choose(n, 0, n)[likely.start : likely.stop], counts, n - counts])
    logs = terms @ np.array([np.ones(len(rates)), np.log(rates), np.log1p(-rates)])
    chances = np.exp(np.maximum(logs, _LEAST_LOG, out=logs), out=logs)
    chances /= chances.sum(axis=0)
    return likely, chances


class NearbyOutcomes:
    """As `Outcomes`, and several times quicker, for pairs of rates so close that they make the same counts likely.

    It weighs only a region that has every row, and no `stop` or `corrections`.
    """

    def __init__(self, sizes: Arms, rates: Arms) -> None:
        self._rows, self._weights = _columns(sizes.control, rates.control)
        self._tests, chances = _columns(sizes.test, rates.test)
        self._at_least = np.zeros((len(chances) + 1, chances.shape[1]))
        np.cumsum(chances[::-1], axis=0, out=self._at_least[-2::-1])

    def chance(self, region: Region) -> Array:
        """The chance of the region at each pair."""
        first = region.first[self._rows.start : self._rows.stop] - self._tests.start
        return np.asarray(np.einsum("ij,ij->j", self._weights, self._at_least.take(first, axis=0, mode="clip")))


def _bisect(rejects: Rejects, control: Array, low: Array, high: Array, ways: int = 2) -> Array:
    """At each control count, the first test count from `low` that rejects, or else `high`.

    Cutting a range more `ways` than two takes more statistics in fewer calls, which pays when the rows are few.
    """
    shares, controls, last = np.arange(1, ways)[:, None], np.tile(control, ways - 1), high - 1
    while (low < high).any():
        cuts = low + (high - low) * shares // ways
        verdicts = rejects(np.minimum(cuts, last).ravel(), controls).reshape(cuts.shape)
        high = np.where(verdicts, cuts, high).min(axis=0)
        low = np.where(cuts < high, cuts + 1, low).max(axis=0)
    return low


def _quickest_ways(low: Array, high: Array) -> int:
    """How many ways `_bisect` should cut these ranges, so that each call is cheap and the last one is not wasted."""
    cheap, edges = max(2, _CHEAP_CALL // len(low)), np.max(high - low) + 1
    calls = max(1, round(np.log(edges) / np.log(cheap)))
    return max(2, int(np.ceil(edges ** (1 / calls))))


def _follow(rejects: Rejects, control: Array, low: Array, high: Array) -> Array:
    """As `_bisect`, for many rows. The region's edge is smooth, so a few rows say where to look in the rest."""

    def search(rows: Array) -> Array:
        return _bisect(rejects, control[rows], low[rows], high[rows], _quickest_ways(low[rows], high[rows]))

    knots = np.linspace(0, len(control) - 1, 2 + len(control) // _KNOT_SPACING).astype(int)
    guess = np.rint(np.interp(control, control[knots], search(knots))).astype(int)
    rows = np.flatnonzero(low < high)
    low, high = low.copy(), high.copy()
    for _ in range(_STEPS_FROM_GUESS):
        least, most = low[rows], high[rows]
        nearest = np.clip(guess[rows], least, most - 1)
        verdict = rejects(nearest, control[rows])
        low[rows], high[rows] = np.where(verdict, least, nearest + 1), np.where(verdict, nearest, most)
        if not (rows := np.flatnonzero(low < high)).size:
            return low
    low[rows] = search(rows)
    return low


def region_near(rejects: Rejects, near: Region) -> Region:
    """As `find_region`, for a verdict that rises throughout, where the edge is seldom far from that of `near`."""
    n, control = near.sizes.test, np.arange(near.rows.start, near.rows.stop)
    tried = np.clip([near.first - 1, near.first], 0, n)
    verdicts = rejects(tried.ravel(), np.tile(control, len(tried))).reshape(tried.shape)
    high = np.where(verdicts, tried, n + 1).min(axis=0)
    low = np.where(tried < high, tried + 1, 0).max(axis=0)
    if (unsettled := np.flatnonzero(low < high)).size:
        ways = _quickest_ways(low[unsettled], high[unsettled])
        low[unsettled] = _bisect(rejects, control[unsettled], low[unsettled], high[unsettled], ways)
    return Region(near.sizes, near.rows, low)


def find_region(rejects: Rejects, sizes: Arms, rows: range, not_monotone: int = 0) -> Region:
    """Search for the region. The verdict must rise with the test count, bar the `not_monotone` counts at each end."""
    n, control = sizes.test, np.arange(rows.start, rows.stop)
    start, end = min(not_monotone, n + 1), max(n + 1 - not_monotone, min(not_monotone, n + 1))
    search = _follow if len(rows) > _MANY_ROWS and start < end else _bisect
    low = search(rejects, control, np.full(len(rows), start), np.full(len(rows), end))
    edges = {count: rejects(np.full(len(rows), count), control) for count in (*range(start), *range(end, n + 1))}
    first = np.where(low == start, 0, np.where(low == end, n + 1, low)) if start < end else np.full(len(rows), n + 1)
    return Region(sizes, rows, first)._corrected(edges)
