"""Simulated counts with variance μ + kμ², analysed by negative binomial or Poisson regression (Lawless 1987).

Everyone has the same exposure. So an arm's fitted mean is its average whatever the dispersion k, and its frequency
table holds all that the fit needs.
"""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from numpy.random import SFC64, RandomState

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num, root
from reportgen.stats.streams import Estimates, Streams, blocks

CELLS_PER_BLOCK = 2**19
NEGLIGIBLE = 1e-12  # the chance of a count beyond the table
LOG_INFLATIONS = 1e-6, 20.0  # the range searched for log(1 + kμ), the log of variance over mean


def simulate_counts(
    means: Arms,
    dispersion: float,
    sizes: Sequence[Arms],
    streams: Streams,
    trials: int,
    fit: Literal["poisson", "negative_binomial"],
) -> Estimates:
    """The log rate ratio, test over control, and its Wald SE at each look. `sizes` are cumulative."""
    by_look = Arms(*np.array(sizes, dtype=np.int64).T)
    if fit == "poisson":
        totals = Arms(
            _draw_totals(means.test, dispersion, by_look.test, streams.test, trials),
            _draw_totals(means.control, dispersion, by_look.control, streams.control, trials),
        )
        return _wald(totals, Arms(by_look.test[:, None], by_look.control[:, None]), 0.0)

    test = _FrequencySampler(means.test, dispersion, by_look.test, streams.test)
    control = _FrequencySampler(means.control, dispersion, by_look.control, streams.control)
    estimates = Estimates.blank(len(sizes), trials)
    for block in blocks(trials, len(test.chances) + len(control.chances), CELLS_PER_BLOCK):
        count = block.stop - block.start
        for look, tables in enumerate(zip(test.draw(count), control.draw(count), strict=True)):
            estimates.record(look, block, fit_negative_binomial(Arms(*tables)))
    return estimates


def _draw_totals(mean: float, dispersion: float, sizes: Array, stream: RandomState, trials: int) -> Array:
    """An arm's events so far, by look and trial. A sum of negative binomial counts is negative binomial."""
    added = np.diff(sizes, prepend=0)
    growing = added > 0
    new_events = np.zeros((trials, len(sizes)), dtype=np.int64)
    shape = (trials, int(growing.sum()))
    if dispersion:
        new_events[:, growing] = stream.negative_binomial(
            added[growing] / dispersion, 1 / (1 + dispersion * mean), shape
        )
    else:
        new_events[:, growing] = stream.poisson(added[growing] * mean, shape)
    return np.cumsum(new_events.T, axis=0)


def table_length(mean: float, dispersion: float) -> int:
    """A count that is all but never reached."""
    inflation = 1 + dispersion * mean
    return int(mean + 10 * np.sqrt(mean * inflation) + 40 * inflation)


def count_chances(mean: float, dispersion: float) -> Array:
    """The chances of 0, 1, 2, … events, as far as they matter."""
    inflation = 1 + dispersion * mean
    counts = np.arange(table_length(mean, dispersion))
    next_over_this = mean * (1 + dispersion * counts) / ((counts + 1) * inflation)
    log_chances = np.append(0.0, np.cumsum(np.log(next_over_this)))
    chances = np.exp(log_chances - log_chances.max())
    at_least = np.cumsum(chances[::-1])[::-1] / chances.sum()
    chances = chances[at_least > NEGLIGIBLE]
    return np.asarray(chances / chances.sum())


class _FrequencySampler:
    """Draws one arm's frequency tables: how many participants have had 0, 1, 2, … events."""

    def __init__(self, mean: float, dispersion: float, sizes: Array, stream: RandomState) -> None:
        self.chances = count_chances(mean, dispersion)
        self.at_most = np.cumsum(self.chances)[:-1]
        self.added = np.diff(sizes, prepend=0)
        # With a stream for each look, the draws do not depend on the size of a block, which the other arm affects.
        self.streams = [RandomState(SFC64(stream.randint(0, 2**32, 4, dtype=np.uint32))) for _ in sizes]

    def draw(self, trials: int) -> Iterator[Array]:
        """The table so far at each look, with a row for each trial."""
        table = np.zeros((trials, len(self.chances)), dtype=np.int64)
        for size, stream in zip(self.added, self.streams, strict=True):
            table = table + self._draw_new(size, stream, trials)
            yield table

    def _draw_new(self, size: int, stream: RandomState, trials: int) -> Array:
        # A multinomial draw costs about as much for each value, up to the largest drawn, as a participant does.
        likely_largest = np.searchsorted(self.at_most, size / (size + 1))
        if size > likely_largest:
            return stream.multinomial(size, self.chances, trials)
        width = len(self.chances)
        counts = np.searchsorted(self.at_most, stream.random_sample((trials, size)))
        cells = counts + width * np.arange(trials)[:, None]
        return np.bincount(cells.ravel(), minlength=trials * width).reshape(trials, width)


def fit_negative_binomial(tables: Arms) -> Estimates:
    """Fit each row of the arms' frequency tables, with a common dispersion."""
    largest = max(np.flatnonzero(table.any(axis=0)).max(initial=0) for table in tables)
    pooled = np.zeros((len(tables.test), largest + 1))
    sizes, totals = [], []
    for table in tables:
        used = table[:, : largest + 1]
        pooled[:, : used.shape[1]] += used
        sizes.append(used.sum(axis=1))
        totals.append((used * np.arange(used.shape[1])).sum(axis=1))
    return _wald(Arms(*totals), Arms(*sizes), _fit_dispersion(pooled, Arms(*totals), Arms(*sizes)))


def _fit_dispersion(pooled: Array, totals: Arms, sizes: Arms) -> Array:
    """The maximum likelihood estimate of k, which is 0 where the counts are underdispersed."""
    counts = np.arange(pooled.shape[1], dtype=float)
    size = sizes.test + sizes.control
    weighted_exceeding = counts * (size[:, None] - np.cumsum(pooled, axis=1))
    pooled_mean = np.maximum(totals.test + totals.control, 1) / np.maximum(size, 1)
    means = [total / np.maximum(arm_size, 1) for total, arm_size in zip(totals, sizes, strict=True)]
    terms = np.empty_like(pooled)

    def dispersion_at(log_inflation: Num) -> Array:
        return np.asarray(np.expm1(log_inflation) / pooled_mean)

    def scaled_score(log_inflation: Num) -> Num:
        """The log likelihood's slope in k, times a positive factor that makes it straighter."""
        k = dispersion_at(log_inflation)
        np.add(counts, 1 / k[:, None], out=terms)
        score = np.einsum("ij->i", np.divide(weighted_exceeding, terms, out=terms)) / k
        for mean, arm_size in zip(means, sizes, strict=True):
            score += arm_size * (np.log1p(k * mean) - k * mean) / k**2
        return score * np.exp(log_inflation)

    low, high = LOG_INFLATIONS
    overdispersed = scaled_score(low) > 0
    return np.where(overdispersed, dispersion_at(root(scaled_score, low, high, 1e-7)), 0.0)


def _wald(totals: Arms, sizes: Arms, dispersion: Num) -> Estimates:
    with np.errstate(divide="ignore", invalid="ignore"):
        means = Arms(totals.test / sizes.test, totals.control / sizes.control)
        estimate = np.log(means.test / means.control)
        variance = Arms(1 / means.test + dispersion, 1 / means.control + dispersion).per(sizes)
    return Estimates.where(np.isfinite(variance), estimate, np.sqrt(variance))
