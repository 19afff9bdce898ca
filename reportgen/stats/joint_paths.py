"""Several correlated statistics, each seen at several analyses, integrated with no random numbers.

The statistics are split into one common normal factor and a remainder. Given the remainder, which runs over a fixed
Richtmyer lattice, each crosses a bound at one value of the factor, so the factor is integrated exactly. A chance is
good to about 5e-4 for a few statistics at a few analyses.
"""

import math
from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.stats.numeric import Array

_POINTS, _MOST_POINTS = 2048, 16384  # for one statistic, and for many; each is used with its mirror image
_FEW_ROWS = 8


@lru_cache(maxsize=1)
def _normal_lattice(dimensions: int, count_of_points: int) -> Array:
    primes = (n for n in count(2) if all(n % divisor for divisor in range(2, math.isqrt(n) + 1)))
    steps = np.sqrt(list(islice(primes, dimensions)))
    return np.asarray(ndtri(steps[:, None] * (np.arange(count_of_points) + 0.5) % 1))


class Span(NamedTuple):
    """The values of the common factor at which something holds. Each end has the shape (looks, points)."""

    low: Array
    high: Array

    @classmethod
    def common_to(cls, spans: Sequence["Span"]) -> "Span":
        """Where all of them hold."""
        lows, highs = zip(*spans, strict=True)
        return cls(reduce(np.maximum, lows), reduce(np.minimum, highs))

    def holds(self, factor: Array) -> Array:
        """At values of shape (cells, points), as (looks, cells, points)."""
        return np.asarray((self.low[:, None] <= factor) & (factor < self.high[:, None]))


class JointPaths(NamedTuple):
    """Standard normal statistics: `remainder`, of shape (endpoints, looks, points), plus `loading` times the factor."""

    remainder: Array
    loading: Array

    def between(self, endpoint: int, low: Array, high: Array) -> Span:
        """Where one endpoint's statistic lies between these bounds, look by look."""
        remainder = self.remainder[endpoint]

        def factor_at(bound: Array) -> Array:
            if np.isinf(bound).all():
                return np.broadcast_to(bound[:, None], remainder.shape)
            return np.asarray((bound[:, None] - remainder) / self.loading[:, None])

        return Span(factor_at(low), factor_at(high))


def joint_paths(looks: tuple[float, ...], correlation: Array, tests: int) -> JointPaths:
    """For endpoints with this correlation, analysed at these shares of the information by this many tests."""
    return _joint_paths(looks, tuple(map(tuple, correlation.tolist())), min(_POINTS * tests**2, _MOST_POINTS))


@lru_cache(maxsize=2)
def _joint_paths(looks: tuple[float, ...], rows: tuple[tuple[float, ...], ...], points: int) -> JointPaths:
    # A little on the diagonal lets two endpoints be perfectly correlated.
    correlation = np.array(rows) + 1e-9 * np.eye(len(rows))
    # The last analysis matters most, so it takes the lattice's first and best dimensions.
    times = np.array(looks[::-1])
    over_time = np.linalg.cholesky(np.sqrt(np.minimum.outer(times, times) / np.maximum.outer(times, times)))[::-1]
    independent = _normal_lattice(len(looks) * len(rows), points).reshape(len(looks), len(rows), -1)
    paths = np.einsum("ef,lk,kfp->elp", np.linalg.cholesky(correlation), over_time, independent, optimize=True)
    # This mean of the final statistics is equally correlated with each of them.
    weights = np.linalg.solve(correlation, np.ones(len(rows)))
    factor = weights @ paths[:, -1] / np.sqrt(weights.sum())
    loading = np.sqrt(np.array(looks) / weights.sum())
    paths -= loading[:, None] * factor
    with_mirror_images = np.concatenate([paths, paths], axis=-1)
    with_mirror_images[..., points:] *= -1
    return JointPaths(with_mirror_images, loading)


def _in_order(rows: list[Array]) -> list[Array]:
    """Sorted point by point. For a few long rows, exchanging whole rows is quicker than sorting each short column."""
    if len(rows) > _FEW_ROWS:
        return list(np.sort(rows, axis=0))
    for newest in range(1, len(rows)):
        for i in reversed(range(newest)):
            rows[i : i + 2] = np.minimum(rows[i], rows[i + 1]), np.maximum(rows[i], rows[i + 1])
    return rows


def cells(spans: Sequence[Span]) -> tuple[Array, Array]:
    """The stretches of the factor in which no span starts or ends: a value in each, and its chance, by point."""
    ends = [at_look for span in spans for end in span for at_look in end if np.isfinite(at_look[0])]
    starts = np.array([np.full(spans[0].low.shape[1], -np.finfo(float).max), *_in_order(ends)])
    below = np.zeros((len(starts) + 1, starts.shape[1]))
    below[-1] = 1
    ndtr(starts[1:], out=below[1:-1])
    return starts, np.diff(below, axis=0)
