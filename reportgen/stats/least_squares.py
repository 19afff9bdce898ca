"""Least squares on simulated trials from their cross-products alone, drawn by Bartlett's (1933) decomposition.

A matrix of cross-products has the columns intercept, covariates, treatment and outcomes, and trials on its last axis.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array, Num

CELLS_PER_BLOCK = 2**18  # of the cross-products held at one time


class Fits(NamedTuple):
    """Test minus control in each trial, with its standard error and degrees of freedom."""

    estimate: Array
    se: Array
    df: Array

    @classmethod
    def where(cls, fitted: Num, estimate: Array, variance: Array, df: Num) -> "Fits":
        """A trial too small to be `fitted` has an infinite standard error, so that no test rejects."""
        fitted = fitted & np.isfinite(estimate) & np.isfinite(variance) & (variance > 0)
        se = np.sqrt(np.where(fitted, variance, np.inf))
        return cls(np.where(fitted, estimate, 0.0), se, np.where(fitted, df, 1.0))


class Regression(NamedTuple):
    """The fit of the last column on all the others."""

    coefficients: Array
    sums_of_squares: Array  # of each column about its fit on those before; the last is the residual sum of squares


def draw_cross_products(random: RandomState, counts: Array, treated: bool, covariates: int, cholesky: Array) -> Array:
    """The cross-products of `counts` participants of one arm, at a cost that does not depend on the counts.

    Covariates are independent standard normals. Outcomes have mean zero, and `cholesky` is the lower factor of their
    covariance. Effects that the model fits are left out, since they only shift their own coefficients.
    """
    variables, trials = covariates + len(cholesky), len(counts)
    # Row 0 carries the sums. The rest is the triangular root of a Wishart matrix, cut short where that is singular.
    rows = np.zeros((variables + 1, variables, trials))
    for row in range(variables + 1):
        rows[row, row:] = random.standard_normal((variables - row, trials)) * (counts > row)
        if row:
            chi_square = 2 * random.standard_gamma(np.maximum(counts - row, 0) / 2)
            rows[row, row - 1] = np.sqrt(chi_square)
    intercept = np.zeros((variables + 1, 1, trials))
    intercept[0] = np.sqrt(counts)
    outcomes = np.einsum("ij,rjt->rit", cholesky, rows[:, covariates:])
    columns = np.concatenate([intercept, rows[:, :covariates], treated * intercept, outcomes], axis=1)
    return np.asarray(np.einsum("rit,rjt->ijt", columns, columns))


def regress(cross_products: Array) -> Regression:
    """Solve the normal equations by Gaussian elimination. Where they are singular the answer is meaningless."""
    reduced, last = cross_products.astype(float), len(cross_products) - 1
    coefficients = np.zeros_like(reduced[0, :last])
    with np.errstate(all="ignore"):
        for pivot in range(last):
            later = slice(pivot + 1, None)
            reduced[pivot, later] /= reduced[pivot, pivot]
            reduced[later, later] -= reduced[later, pivot, None] * reduced[pivot, later]
        for column in reversed(range(last)):
            explained = np.sum(reduced[column, column + 1 : last] * coefficients[column + 1 :], axis=0)
            coefficients[column] = reduced[column, last] - explained
    return Regression(coefficients, np.einsum("ii...->i...", reduced))
