"""Multivariate normal probabilities of a box, with no random numbers."""

import numpy as np
from scipy.special import ndtr, ndtri, owens_t

from reportgen.stats.numeric import FAR, Array, Num, clip, density, legendre, panels


def _bivariate(h: Num, k: Num, rho: float) -> Num:
    """P(X < h, Y < k), by Owen's (1956) T function."""
    rho = float(clip(rho, -1 + 1e-15, 1 - 1e-15))
    h, k = (np.where(np.abs(value) < 1e-12, 1e-12, value) for value in (h, k))
    spread = np.sqrt((1 - rho) * (1 + rho))
    owen = owens_t(h, (k - rho * h) / (h * spread)) + owens_t(k, (h - rho * k) / (k * spread))
    return (ndtr(h) + ndtr(k) - (h * k < 0)) / 2 - owen


def _conditioned(low: Array, high: Array, correlation: Array) -> Num:
    """Integrate the first variable out, down to two. The variables run along the last axis."""
    if len(correlation) == 2:
        corners = [(high, high, 1), (low, high, -1), (high, low, -1), (low, low, 1)]
        return sum(sign * _bivariate(x[..., 0], y[..., 1], correlation[0, 1]) for x, y, sign in corners)
    x, weights = legendre(np.maximum(low[..., 0], -7), np.minimum(high[..., 0], 7), 64)
    link = correlation[0, 1:]
    sd = np.sqrt(1 - link**2)
    rest = (correlation[1:, 1:] - np.outer(link, link)) / np.outer(sd, sd)
    low, high = ((edge[..., None, 1:] - x[..., None] * link) / sd for edge in (low, high))
    return np.sum(weights * density(x) * _conditioned(low, high, rest), axis=-1)


def _one_factor(low: Array, high: Array, rho: float) -> Num:
    """Equal, non-negative correlation: the variables are independent given one common factor."""
    x, weights = panels(np.linspace(-FAR, FAR, 101), 10)
    below, above = (ndtr((edge - np.sqrt(rho) * x[:, None]) / np.sqrt(1 - rho)) for edge in (low, high))
    return (weights * density(x)) @ np.prod(above - below, axis=1)


def _lattice(low: Array, high: Array, correlation: Array) -> Num:
    """Genz's (1992) separation of variables on a fixed Richtmyer lattice; good to about 1e-4."""
    factor = np.linalg.cholesky(correlation)
    steps = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29][: len(low)])
    points = np.abs(2 * (np.arange(1, 2**14)[:, None] * steps % 1) - 1)
    drawn, chance = np.zeros_like(points), np.ones(len(points))
    for i, row in enumerate(factor):
        below, above = (ndtr((edge[i] - drawn @ row) / row[i]) for edge in (low, high))
        chance *= above - below
        drawn[:, i] = ndtri(clip(below + points[:, i] * (above - below), 1e-16, 1 - 1e-16))
    return chance.mean()


def box_probability(limits: Array, correlation: Array) -> float:
    """The chance that standard normal variables with this correlation all lie within their limits.

    `limits` has two rows: the lower and the upper.
    """
    low, high = clip(limits, -2 * FAR, 2 * FAR)
    if np.any(high <= low):
        return 0.0
    if len(low) == 1:
        return float(ndtr(high[0]) - ndtr(low[0]))
    pairs = correlation[np.triu_indices(len(low), 1)]
    if len(low) > 2 and np.ptp(pairs) == 0 and pairs[0] >= 0:
        chance = _one_factor(low, high, pairs[0])
    else:
        chance = (_conditioned if len(low) <= 4 else _lattice)(low, high, correlation)
    return float(clip(chance, 0, 1))
