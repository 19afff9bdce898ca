"""Gives separately simulated endpoints a correlation, by pairing their trials in rank (Iman and Conover 1982).

Each endpoint keeps just the distribution that its own simulation gave it.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array


def _components(fractions: Sequence[float], trials: int) -> tuple[Array, Array]:
    """The main ways in which a path of statistics varies, as rows, and how many bands each deserves.

    The bands are in proportion to each component's standard deviation, and together tell every trial apart.
    """
    times = np.array(fractions)
    variances, vectors = np.linalg.eigh(np.sqrt(np.minimum.outer(times, times) / np.maximum.outer(times, times)))
    sds, components = np.sqrt(variances[::-1]), (vectors * np.sign(vectors[0])).T[::-1]
    for kept in range(len(sds), 0, -1):
        bands = sds[:kept] * (trials / sds[:kept].prod()) ** (1 / kept)
        if bands[-1] >= 2:
            break
    return components[:kept], np.round(bands).astype(int)


def _in_order(scores: Array, bands: Array) -> Array:
    """Trials in bands of their first score, each of those in bands of the second, and so on."""
    order, cell = np.arange(scores.shape[1]), np.zeros(scores.shape[1], dtype=int)
    for score, cells in zip(scores, np.cumprod(bands), strict=True):
        order = order[np.lexsort((score[order], cell))]
        cell = np.arange(len(order)) * cells // len(order)
    return order


def matching_orders(
    paths: Sequence[Array], fractions: Sequence[float], correlation: Array, stream: RandomState
) -> Array:
    """For each endpoint's statistics, of shape (looks, trials), the order that makes them correlate like this."""
    endpoints, (looks, trials) = len(paths), paths[0].shape
    times = np.array(fractions)[:, None]
    # A little on the diagonal lets two endpoints be perfectly correlated.
    factor = np.linalg.cholesky(correlation + 1e-12 * np.eye(endpoints))
    steps = np.einsum("ij,jlt->ilt", factor, stream.standard_normal((endpoints, looks, trials)))
    normal_paths = np.cumsum(steps * np.sqrt(np.diff(times, axis=0, prepend=0)), axis=1) / np.sqrt(times)
    orders = np.empty((endpoints, trials), dtype=np.intp)
    components, bands = _components(fractions, trials)
    for order, own, pattern in zip(orders, paths, normal_paths, strict=True):
        order[_in_order(components @ pattern, bands)] = _in_order(components @ own, bands)
    return orders
