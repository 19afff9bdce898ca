"""Power of one or two one-sided t tests, exact by integrating over the variance estimate (Owen 1965)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtr, ndtri, stdtr, stdtrit

from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.numeric import FAR, Num, chi_square_density, clip, legendre


def degrees_of_freedom(variances: Arms, sizes: Arms, welch: bool) -> Num:
    """Those of the pooled variance, or Satterthwaite's for Welch's test."""
    if not welch:
        return np.maximum(sizes.test + sizes.control - 2, 1)
    test, control = variances.test / sizes.test, variances.control / sizes.control
    spare = np.maximum(sizes.test - 1, 0.5), np.maximum(sizes.control - 1, 0.5)
    return np.maximum((test + control) ** 2 / (test**2 / spare[0] + control**2 / spare[1]), 1)


def t_critical(z: float, df: Num) -> Num:
    """The t value with the same tail as `z`."""
    return -stdtrit(df, ndtr(-z))


def t_tail(t: float, df: float) -> float:
    """The chance of a t value above this one."""
    return float(stdtr(df, -t))


def chance_both_reject(below: Num, above: Num, t: Num, df: Num) -> Num:
    """The chance that Z + below and above − Z both exceed t·S, where df·S² is chi-square."""
    df = np.minimum(df, 1e7)  # beyond which S is 1 for every purpose, and its density loses digits
    low, high = (np.sqrt(chdtri(df, tail) / df) for tail in (1 - 1e-14, 1e-14))
    high = np.minimum(high, np.minimum((below + above) / 2, np.minimum(below, above) + FAR) / t)
    s, weights = legendre(low, high, 64)
    below, above, t, df = (np.asarray(value)[..., None] for value in (below, above, t, df))
    inside = ndtr(below - t * s) - ndtr(t * s - above)
    return clip(np.sum(weights * inside * chi_square_density(df * s * s, df) * 2 * df * s, axis=-1), 0, 1)


@dataclass(frozen=True)
class Student(Approximation):
    """The same tests with the variance estimated. Each side's critical value stays on the z scale."""

    welch: bool = False

    def df(self, sizes: Arms) -> Num:
        """The degrees of freedom of a trial of this size."""
        return degrees_of_freedom(self.lower[0].true, sizes, self.welch)

    def _chance(self, below: Num, above: Num, t: Num, df: Num) -> Num:
        return chance_both_reject(below, above, t, df)

    def _terms(self, sizes: Arms) -> tuple[Num, Num, Num, Num]:
        side = self.lower[0]
        se, df = np.sqrt(side.true.per(sizes)), self.df(sizes)
        return (
            side.distance_from_null / se,
            self.upper[0].distance_from_null / se if self.upper else np.inf,
            t_critical(side.critical, df),
            df,
        )

    def rejection_interval(self, sizes: Arms) -> tuple[Num, Num]:
        """The normal interval that gives each side its own exact power."""
        below, above, t, df = self._terms(sizes)
        low = -ndtri(self._chance(below, np.inf, t, df))
        return low, ndtri(self._chance(above, np.inf, t, df)) if self.upper else np.inf

    def power(self, sizes: Arms) -> Num:
        """The exact chance of success; for Welch's test, with the degrees of freedom held at their expectation."""
        return self._chance(*self._terms(sizes))

    def closed_form(self, power: float, ratio: float) -> None:
        """No formula gives the size of a t test."""
        return


def t_as_z(t: Num, df: Num) -> Num:
    """The normal value with the same tail as `t`."""
    return -np.sign(t) * ndtri(stdtr(df, -np.abs(t)))
