"""Cluster randomized trials: the design effect (Eldridge, Ashby and Kerry 2006), and an arm's mean with its variance.

Clusters lie along the last axis.
"""

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array


def design_effect(mean_size: float, size_cv: float, icc: float) -> float:
    """What clustering multiplies the variance of a mean over all participants by."""
    return 1 + ((1 + size_cv**2) * mean_size - 1) * icc


def mean_and_variance(totals: Array, sizes: Array) -> tuple[Array, Array]:
    """The mean over an arm's participants, and its bias-reduced cluster-robust variance (Bell and McCaffrey 2002)."""
    participants = sizes.sum(axis=-1, keepdims=True)
    mean = totals.sum(axis=-1, keepdims=True) / participants
    residuals, leverages = (totals - sizes * mean) / participants, sizes / participants
    return mean[..., 0], np.sum(residuals**2 / (1 - leverages), axis=-1)


def draw_sizes(mean_size: float, size_cv: float, shape: tuple[int, int], stream: RandomState) -> Array:
    """One participant and a gamma-distributed number more, rounded up or down at random so that the mean is kept."""
    others, variance = mean_size - 1, (size_cv * mean_size) ** 2
    drawn = stream.gamma(others**2 / variance, variance / others, shape) if variance > 1e-12 else others
    return np.asarray(1 + np.floor(drawn + stream.random_sample(shape)), dtype=np.int64)


def draw_normal_totals(mean: float, sd: float, icc: float, sizes: Array, stream: RandomState) -> Array:
    """Each cluster's sum of normal outcomes, which share a normal cluster effect."""
    spread = sd * np.sqrt(sizes * (1 + (sizes - 1) * icc))
    return np.asarray(sizes * mean + spread * stream.standard_normal(sizes.shape))


def draw_counts(rate: float, icc: float, sizes: Array, stream: RandomState) -> Array:
    """Each cluster's number with the outcome, where the clusters' own rates have a beta distribution."""
    if icc < 1e-9 or not 0 < rate < 1:
        return stream.binomial(sizes, np.clip(rate, 0, 1))
    concentration = 1 / icc - 1
    return stream.binomial(sizes, stream.beta(rate * concentration, (1 - rate) * concentration, sizes.shape))
