"""Gives separately simulated endpoints a correlation, by pairing their trials in rank (Iman and Conover 1982).

Each endpoint keeps just the distribution that its own simulation gave it.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array


def _in_order(paths: Array) -> Array:
    """Trials by their last statistic; with interim analyses, in bands of that, and in each by the earlier ones."""
    order = np.argsort(paths[-1], kind="stable")
    if len(paths) == 1:
        return order
    band = np.arange(len(order)) // math.isqrt(len(order))
    return np.asarray(order[np.lexsort((paths[:-1].sum(axis=0)[order], band))])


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
    for order, own, pattern in zip(orders, paths, normal_paths, strict=True):
        order[_in_order(pattern)] = _in_order(own)
    return orders
