"""Analysis of covariance with random normal covariates (Shieh 2020): exact power, and simulated trials."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betainccinv, betaincinv

from reportgen.stats.approximation import Arms
from reportgen.stats.least_squares import CELLS_PER_BLOCK, Fits, draw_cross_products, regress
from reportgen.stats.numeric import Array, Num, legendre
from reportgen.stats.streams import Streams, blocks
from reportgen.stats.student import Student, chance_both_reject

_LARGE_DF = 60  # from which four nodes give the power to seven decimals


def _slight_imbalance(df: Num, covariates: int) -> tuple[Array, Array]:
    """The same in a large trial, where −ln B is nearly gamma, by Gauss–Laguerre quadrature (Golub and Welsch 1969)."""
    shape, order = covariates / 2, np.arange(4)
    recurrence = np.diag(2 * order + shape) + np.diag(np.sqrt(order[1:] * (order[1:] + shape - 1)), -1)
    nodes, vectors = np.linalg.eigh(recurrence)
    half_log = nodes / (np.asarray(df)[..., None] + shape)  # −ln √B
    weights = vectors[0] ** 2 * (np.sinh(half_log) / half_log) ** (shape - 1)
    return np.exp(-half_log), weights / weights.sum(axis=-1, keepdims=True)


def _imbalance(df: Num, covariates: int) -> tuple[Array, Array]:
    """Nodes and weights, on a new last axis, for √B: what chance imbalance in the covariates leaves of a noncentrality.

    B is Beta((df + 1)/2, covariates/2). It is integrated over the angle with cosine √B, whose density has no pole.
    """
    if not covariates:
        return np.ones(1), np.ones(1)
    if np.min(df) >= _LARGE_DF:
        return _slight_imbalance(df, covariates)
    shapes = covariates / 2, (df + 1) / 2
    low, high = (np.arcsin(np.sqrt(quantile(*shapes, 1e-12))) for quantile in (betaincinv, betainccinv))
    angle, weights = legendre(low, high, 32)
    sine = np.sin(angle)
    log_density = np.asarray(df)[..., None] / 2 * np.log1p(-(sine**2)) + (covariates - 1) * np.log(sine)
    weights = weights * np.exp(log_density - log_density.max(axis=-1, keepdims=True))
    return np.cos(angle), weights / weights.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Ancova(Student):
    """One or two one-sided t tests after adjustment. The sides' unit variances are residual ones, σ²(1 − R²)."""

    covariates: int = 0

    def df(self, sizes: Arms) -> Num:
        """Each covariate takes one."""
        return np.maximum(super().df(sizes) - self.covariates, 1)

    def _chance(self, below: Num, above: Num, t: Num, df: Num) -> Num:
        """Averaged over the imbalance."""
        shrinkage, weights = _imbalance(df, self.covariates)
        below, above, t, df = (np.asarray(value)[..., None] for value in (below, above, t, df))
        return np.clip(np.sum(weights * chance_both_reject(below * shrinkage, above * shrinkage, t, df), axis=-1), 0, 1)


def simulate(
    difference: float, residual_sd: float, covariates: int, sizes: Sequence[Arms], streams: Streams, trials: int
) -> Fits:
    """Ordinary least squares at each of these cumulative sizes, in arrays of shape (looks, trials)."""
    width = covariates + 3
    batches = [
        _simulate_block(covariates, sizes, streams, block.stop - block.start)
        for block in blocks(trials, width**2, CELLS_PER_BLOCK)
    ]
    error, se, df = np.concatenate(batches, axis=-1)
    return Fits(difference + residual_sd * error, residual_sd * se, df)


def _simulate_block(covariates: int, sizes: Sequence[Arms], streams: Streams, trials: int) -> Array:
    """Fits with no difference and a residual SD of 1, of shape (3, looks, trials)."""
    treatment = 1 + covariates
    cross_products = np.zeros((covariates + 3, covariates + 3, trials))
    enrolled, looks = Arms(0, 0), []
    for size in sizes:
        for arm, stream in enumerate(streams):
            newcomers = np.full(trials, size[arm] - enrolled[arm])
            cross_products += draw_cross_products(stream, newcomers, arm == 0, covariates, np.eye(1))
        enrolled = size
        coefficients, sums_of_squares = regress(cross_products)
        df = size.test + size.control - 2 - covariates
        with np.errstate(all="ignore"):
            variance = sums_of_squares[-1] / df / sums_of_squares[treatment]
        looks.append(Fits.where(df >= 1 and min(size) >= 1, coefficients[treatment], variance, df))
    return np.stack(looks, axis=1)
