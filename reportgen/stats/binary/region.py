"""The exact engine: find a test's rejection region once, then sum binomial probabilities over it.

For each control count the region is a run of test counts, whose start is found by bisection: n·log n
statistics where the full grid takes n².
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from scipy.special import gammaln

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import FAR, Array, Num

Rejects = Callable[[Array, Array], Array]  # (test counts, control counts) to verdicts


def likely_counts(n: int, rates: Num) -> range:
    """The counts outside which these binomial rates leave a chance below 1e-15."""
    reach = FAR * np.sqrt(n * rates * (1 - rates)) + 20
    return range(max(0, int(np.min(n * rates - reach))), min(n, int(np.max(n * rates + reach))) + 1)


@lru_cache(maxsize=8)
def _log_choose(n: int) -> Array:
    factorials = gammaln(np.arange(1, n + 2))
    return np.asarray(factorials[-1] - factorials - factorials[::-1])


def binomial(n: int, rates: Array) -> tuple[Array, Array]:
    """For each rate, a row of consecutive counts that holds its likely ones, and their probabilities."""
    reach = int(FAR * np.sqrt(n * np.max(rates * (1 - rates))) + 21)
    width = min(n + 1, 2 * reach + 1)
    counts = np.clip((n * rates).astype(int) - reach, 0, n + 1 - width)[:, None] + np.arange(width)
    rates = np.clip(rates, 1e-300, 1 - 1e-16)[:, None]
    chances = np.exp(_log_choose(n)[counts] + counts * np.log(rates) + (n - counts) * np.log1p(-rates))
    return counts, chances / chances.sum(axis=1, keepdims=True)


def tails(counts: Array, chances: Array) -> Callable[[Array], Array]:
    """A function from thresholds, in rows like those of `binomial`, to the chance of at least that count."""
    above = np.zeros((len(counts), counts.shape[1] + 1))
    above[:, :-1] = np.cumsum(chances[:, ::-1], axis=1)[:, ::-1]
    return lambda least: np.take_along_axis(above, np.clip(least - counts[:, :1], 0, counts.shape[1]), axis=1)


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
        row = np.clip(control - self.rows.start, 0, len(self.rows) - 1)
        chance = at_least(self.first[row])
        if self.stop is not None:
            chance = chance - at_least(self.stop[row])
        for count, signs in self.corrections.items():
            cell = np.full_like(row, count)
            chance = chance + signs[row] * (at_least(cell) - at_least(cell + 1))
        return chance

    def chance(self, rates: Arms) -> Array:
        """The chance of rejecting at each pair of true rates."""
        test, control = np.broadcast_arrays(*map(np.atleast_1d, rates))
        counts, weights = binomial(self.sizes.control, control)
        given = self.given(counts, tails(*binomial(self.sizes.test, test)))
        return np.asarray(np.clip(np.sum(weights * given, axis=1), 0, 1))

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


def find_region(rejects: Rejects, sizes: Arms, rows: range, not_monotone: int = 0) -> Region:
    """Bisect for the region. The verdict must rise with the test count, bar the `not_monotone` counts at each end."""
    n, control = sizes.test, np.arange(rows.start, rows.stop)
    start, end = min(not_monotone, n + 1), max(n + 1 - not_monotone, min(not_monotone, n + 1))
    low, high = np.full(len(rows), start), np.full(len(rows), end)
    for _ in range((end - start).bit_length()):
        middle = (low + high) // 2
        verdict = rejects(np.minimum(middle, end - 1), control) | (low == high)
        low, high = np.where(verdict, low, middle + 1), np.where(verdict, middle, high)
    edges = {count: rejects(np.full(len(rows), count), control) for count in (*range(start), *range(end, n + 1))}
    first = np.where(low == start, 0, np.where(low == end, n + 1, low)) if start < end else np.full(len(rows), n + 1)
    return Region(sizes, rows, first)._corrected(edges)
