"""Miettinen and Nurminen's (1985) test of a difference common to the strata, which run along the last axis."""

import numpy as np
from numpy.typing import ArrayLike

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Line
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.strata import as_floats, unit_variances, weights_of
from reportgen.stats.numeric import Num, standardize


def z(margin: float, counts: Arms, sizes: Arms) -> Num:
    """The statistic, with Mantel–Haenszel weights. A stratum with an empty arm has none; with no other, z is 0."""
    sizes = as_floats(sizes)
    weights = weights_of(sizes)
    occupied = Arms(*(np.where(size > 0, size, 1) for size in sizes))
    distances, variances = Score(Line(margin), unbiased=True).terms(as_floats(counts), occupied)
    return standardize(np.sum(weights * distances, axis=-1), np.sum(weights**2 * variances, axis=-1))


def null_variances(margin: float, shares: ArrayLike, rates: Arms, ratio: float) -> Arms:
    """The unit variances that the statistic uses in large samples: at each stratum's restricted maximum likelihood."""
    return unit_variances(shares, Score(Line(margin)).fitted(as_floats(rates), ratio))
