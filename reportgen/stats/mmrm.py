"""A mixed model for repeated measures under monotone dropout, at the last visit (Lu, Luo and Chen 2008).

The covariance is unstructured and common to the arms, and treatment and covariates have their own effects at each
visit. The restricted likelihood then factors into a regression of each visit on those before, so REML needs no
iteration.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import RandomState
from numpy.typing import ArrayLike

from reportgen.stats.approximation import Arms
from reportgen.stats.least_squares import CELLS_PER_BLOCK, Fits, draw_cross_products, regress
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import Streams, blocks


def ar1(times: ArrayLike, correlation: float) -> Array:
    """The visits' correlation matrix, where `correlation` is that of visits one unit of time apart."""
    visits = np.asarray(times, dtype=float)
    return np.asarray(correlation ** np.abs(visits[:, None] - visits))


def compound_symmetry(visits: int, correlation: float) -> Array:
    """The correlation matrix in which every pair of visits is alike."""
    return np.where(np.eye(visits), 1.0, correlation)


def variance_inflation(correlation: Array, observed: ArrayLike) -> Num:
    """The variance of an arm's last mean, over that with no dropout. `observed` has a share for each visit, last."""
    return np.sum(np.linalg.cholesky(correlation)[-1] ** 2 / np.asarray(observed), axis=-1)


def _kenward_roger(innovations: Array, unit_variances: Array, residual_df: Array) -> tuple[Array, Array]:
    """The adjusted variance and its degrees of freedom. Each argument has a row for each visit.

    `innovations` are the parts of the last visit's variance that first appear at each visit, and `unit_variances`
    those of a treatment effect among the participants seen there, per unit of residual variance.
    """
    contributions = innovations * unit_variances
    model_based = contributions.sum(axis=0)
    adjustment, half_variance_of_variance = np.zeros((2, *model_based.shape))
    for visit, df in enumerate(residual_df):
        lost_precision = np.sum(unit_variances[visit] - unit_variances[:visit], axis=0)
        adjustment += 2 * innovations[visit] * lost_precision / df
        from_slopes = 2 * innovations[visit] * np.sum(contributions[:visit] * unit_variances[:visit], axis=0)
        half_variance_of_variance += (contributions[visit] ** 2 + from_slopes) / df
    return model_based + adjustment, model_based**2 / half_variance_of_variance


def fit(cross_products: Sequence[Array], covariates: int) -> Fits:
    """The REML estimate, from the cross-products up to each visit of the participants seen at it.

    The standard error is Kenward and Roger's (1997), with expected information and a covariance that is linear in its
    parameters. The degrees of freedom are theirs, which for one contrast are Satterthwaite's.
    """
    visits, treatment, fixed_effects = len(cross_products), covariates + 1, covariates + 2
    regressions = [regress(matrix) for matrix in cross_products]
    residual_df = np.array([matrix[0, 0] - fixed_effects for matrix in cross_products])
    with np.errstate(all="ignore"):
        # How far a change at each visit moves the last one, directly and through the visits between.
        carried = np.zeros_like(residual_df, dtype=float)
        carried[-1] = 1
        for visit in reversed(range(visits)):
            carried[:visit] += carried[visit] * regressions[visit].coefficients[fixed_effects:]
        direct_effects = np.array([regression.coefficients[treatment] for regression in regressions])
        estimate = np.sum(carried * direct_effects, axis=0)
        residual_variances = np.array([regression.sums_of_squares[-1] for regression in regressions]) / residual_df
        innovations = carried**2 * residual_variances
        unit_variances = 1 / np.array([regression.sums_of_squares[treatment] for regression in regressions])
        variance, df = _kenward_roger(innovations, unit_variances, residual_df)
    completers, test_completers = np.rint(cross_products[-1][0, [0, treatment]])
    both_arms = (test_completers > 0) & (test_completers < completers)
    return Fits.where(both_arms & (completers >= fixed_effects + visits), estimate, variance, df)


def _last_seen(random: RandomState, newcomers: int, observed: ArrayLike, trials: int) -> Array:
    """How many are seen for the last time at each visit, of shape (visits, trials)."""
    shares = -np.diff(observed, prepend=1.0, append=0.0)  # the first are never seen
    return random.multinomial(newcomers, shares, trials).T[1:]


def _simulate_block(
    choleskys: Arms, observed: Arms, covariates: int, sizes: Sequence[Arms], streams: Streams, trials: int
) -> Array:
    """Fits under no difference, of shape (3, looks, trials)."""
    widths = covariates + 3 + np.arange(len(choleskys.test))
    cross_products = [np.zeros((width, width, trials)) for width in widths]
    enrolled, looks = Arms(0, 0), []
    for size in sizes:
        for arm, random in enumerate(streams):
            last_seen = _last_seen(random, size[arm] - enrolled[arm], observed[arm], trials)
            for last, counts in enumerate(last_seen):
                cholesky = choleskys[arm][: last + 1, : last + 1]
                drawn = draw_cross_products(random, counts, arm == 0, covariates, cholesky)
                for visit, width in enumerate(widths[: last + 1]):
                    cross_products[visit] += drawn[:width, :width]
        enrolled = size
        looks.append(fit(cross_products, covariates))
    return np.stack(looks, axis=1)


def simulate(
    difference: float,
    residual_sds: Arms,
    correlation: Array,
    observed: Arms,
    covariates: int,
    sizes: Sequence[Arms],
    streams: Streams,
    trials: int,
) -> Fits:
    """Kenward–Roger fits at each of these cumulative numbers randomized, in arrays of shape (looks, trials).

    Participants drop out completely at random, leaving each arm's `observed` shares on average, and all at a look have
    finished. The SDs and the `correlation` are of what the covariates leave unexplained.
    """
    choleskys = Arms(*(sd * np.linalg.cholesky(correlation) for sd in residual_sds))
    visits = len(correlation)
    batches = [
        _simulate_block(choleskys, observed, covariates, sizes, streams, block.stop - block.start)
        for block in blocks(trials, (visits + covariates + 2) ** 2, CELLS_PER_BLOCK)
    ]
    error, se, df = np.concatenate(batches, axis=-1)
    return Fits(difference + error, se, df)
