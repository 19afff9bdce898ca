"""The mean and variance of a growing normal sample, drawn at a cost that does not depend on its size."""

from collections.abc import Sequence

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array


def draw_summaries(
    mean: float, sd: float, sizes: Sequence[int], stream: RandomState, trials: int
) -> tuple[Array, Array]:
    """Each of shape (looks, trials), at these cumulative sizes. The variance of fewer than two is NaN."""
    means, variances = np.empty((2, len(sizes), trials))
    seen, running_mean, sum_of_squares = 0, np.zeros(trials), np.zeros(trials)
    for look, size in enumerate(sizes):
        if added := size - seen:
            new_mean = stream.standard_normal(trials) / np.sqrt(added)
            within = stream.chisquare(added - 1, trials) if added > 1 else 0.0
            between = (new_mean - running_mean) ** 2 * seen * added / size
            sum_of_squares = sum_of_squares + within + between
            running_mean = (seen * running_mean + added * new_mean) / size
        seen = size
        means[look] = mean + sd * running_mean
        variances[look] = sd**2 * sum_of_squares / (size - 1) if size > 1 else np.nan
    return means, variances
