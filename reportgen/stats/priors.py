"""Quadrature over prior distributions, for assurance (O'Hagan, Stevens and Campbell 2005)."""

import numpy as np
from scipy.special import betainc, betaincinv, gammainc, gammaincinv, ndtr

from reportgen.stats.numeric import Array, Num, density, panels


def levels() -> tuple[Array, Array]:
    """Probabilities at which to take a prior's quantiles, and their weights."""
    z, weights = panels(np.linspace(-6, 6, 7), 6)
    weights = weights * density(z)
    return ndtr(z), weights / weights.sum()


def beta(mean: float, sd: float, levels: Array) -> Array:
    """Quantiles of the beta distribution with this mean and SD."""
    strength = mean * (1 - mean) / sd**2 - 1
    return np.asarray(np.clip(betaincinv(mean * strength, (1 - mean) * strength, levels), 1e-9, 1 - 1e-9))


def beta_below(mean: float, sd: float, values: Array) -> Array:
    """Its distribution function."""
    strength = mean * (1 - mean) / sd**2 - 1
    return np.asarray(betainc(mean * strength, (1 - mean) * strength, np.clip(values, 0, 1)))


def gamma_below(mean: float, sd: float, values: Array) -> Array:
    """The distribution function of the gamma distribution with this mean and SD."""
    return np.asarray(gammainc((mean / sd) ** 2, values * mean / sd**2))


def gamma(mean: float, sd: float, levels: Array) -> Array:
    """Quantiles of the gamma distribution with this mean and SD."""
    return np.asarray(np.maximum(gammaincinv((mean / sd) ** 2, levels) * sd**2 / mean, mean * 1e-9))


def normal_nodes(mean: float, sd: float, steps: list[Num], possible: tuple[Num, Num]) -> tuple[Array, Array]:
    """Nodes and weights of a normal distribution, along a last axis.

    In a large trial power jumps from 0 to 1 at each of `steps`, so the panels end there and shrink towards them.
    There are no nodes outside the `possible` range, and the weights sum to the chance of lying inside it.
    """
    near = np.array([-1, -1 / 4, -1 / 16, -1 / 64, 0, 1 / 64, 1 / 16, 1 / 4, 1])
    graded = [(np.asarray(step)[..., None] - mean) / sd + near for step in np.broadcast_arrays(*steps)]
    even = np.broadcast_to(np.linspace(-6, 6, 9), (*graded[0].shape[:-1], 9))
    low, high = (np.clip((np.asarray(end)[..., None] - mean) / sd, -6, 6) for end in possible)
    z, weights = panels(np.sort(np.clip(np.concatenate([even, *graded], axis=-1), low, high)), 6)
    weights = weights * density(z)
    inside = (ndtr(high) - ndtr(low)) / (ndtr(6) - ndtr(-6))
    return mean + sd * z, weights * inside / np.maximum(weights.sum(axis=-1, keepdims=True), 1e-300)
