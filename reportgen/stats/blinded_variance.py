"""Blinded re-estimation for a normal outcome, from the one-sample variance (Kieser and Friede 2003).

The chance that the final t test rejects is integrated numerically, after Lu (2016). Everything is in
units of the true SD. With u the pilot's standardized difference, the blinded sum of squares is
T = u² + V₁, where V₁ is the pilot's within-arm sum of squares.

With covariates (Friede and Kieser 2011) the sums of squares are residual ones, and the same holds given the
covariates. Their chance imbalance is averaged over, as if it lay at the same quantile in the pilot and at the end,
which is the one approximation.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betaincinv, chdtri, chndtr, chndtrix, ndtr

from reportgen.stats.numeric import FAR, Array, Num, chi_square_density, density, legendre, root
from reportgen.stats.student import t_critical


@dataclass(frozen=True)
class VarianceReview:
    """A pilot of `pilot` in all; a blinded variance up to `variances[i]` leads to `totals[i]`; the last is the cap."""

    pilot: int
    totals: Array
    variances: Array  # one fewer than the totals
    balance: float  # the product of the arms' shares
    critical: float
    covariates: int = 0
    imbalance_quantile: float = 0.5

    def _df(self, total: Num) -> Num:
        return total - 2 - self.covariates

    def _information(self, total: Num) -> Num:
        """One over the variance of the estimated difference."""
        shapes = (self._df(total) + 1) / 2, self.covariates / 2
        left_by_imbalance = betaincinv(*shapes, self.imbalance_quantile) if self.covariates else 1.0
        return total * self.balance * left_by_imbalance

    def _over_imbalance(self, figure: Callable[["VarianceReview"], Num]) -> Num:
        normals, weights = np.polynomial.hermite_e.hermegauss(3 if self.covariates else 1)
        figures = [figure(replace(self, imbalance_quantile=ndtr(normal))) for normal in normals]
        return np.average(figures, axis=0, weights=weights)

    def _edges(self, difference: float, sd: float) -> tuple[Array, float]:
        blinded_df = self._df(self.pilot) + 1
        return self.variances / sd**2 * blinded_df, difference / sd * np.sqrt(self._information(self.pilot))

    def size_chances(self, difference: float, sd: float) -> Array:
        """The chance of each final total."""
        return np.asarray(self._over_imbalance(lambda given: given._size_chances(difference, sd)))

    def _size_chances(self, difference: float, sd: float) -> Array:
        edges, shift = self._edges(difference, sd)
        return np.asarray(np.diff(chndtr(edges, self._df(self.pilot) + 1, shift**2), prepend=0, append=1))

    def chance(self, difference: float, margins: tuple[float, float], sd: float) -> float:
        """The chance that the final test rejects; or both do, where the upper margin is finite."""
        return float(self._over_imbalance(lambda given: given._chance(difference, margins, sd)))

    def _chance(self, difference: float, margins: tuple[float, float], sd: float) -> float:
        edges, shift = self._edges(difference, sd)
        low, high = (chndtrix(p, self._df(self.pilot) + 1, shift**2) for p in (1e-9, 1 - 1e-9))
        cuts = np.union1d(np.linspace(low, high, 41), edges[(edges > low) & (edges < high)])
        totals = self.totals[np.searchsorted(edges, (cuts[:-1] + cuts[1:]) / 2)]
        squares, weights = legendre(cuts[:-1], cuts[1:], 3)
        gaps = (difference - margins[0]) / sd, (margins[1] - difference) / sd
        stopped = totals < self.pilot + 2
        parts = [self._stopped(squares[stopped], shift, *gaps)]
        going = np.flatnonzero(~stopped)
        parts += [
            self._continued(squares[rows], totals[rows, None, None, None], shift, *gaps)
            for rows in np.array_split(going, len(going) // 200 + 1)
        ]
        return float(np.clip(np.sum(weights * np.concatenate(parts)), 0, 1))

    def _over_u(self, squares: Array, start: Array, shift: float, success: Callable[[Array], Array | float]) -> Array:
        """Integrate the joint density of (T, u) times `success`, for u above `start`."""
        u, weights = legendre(np.maximum(start, shift - FAR), np.minimum(np.sqrt(squares), shift + FAR), 48)
        within = np.maximum(squares[..., None] - u * u, 1e-300)
        joint = density(u - shift) * chi_square_density(within, self._df(self.pilot))
        return np.asarray(np.sum(weights * joint * success(u), axis=-1))

    def _fails_at_pilot(self, squares: Array, shift: float, gap: float) -> tuple[Array, Array]:
        """The interval of u in which the test against a lower margin fails, if the trial ends with its pilot."""
        df, edge = self._df(self.pilot), np.sqrt(squares)
        t = t_critical(self.critical, df)

        def excess(u: Array) -> Array:
            sd = np.sqrt(np.maximum(squares - u * u, 0) / df)
            return np.asarray(u - shift + gap * np.sqrt(self._information(self.pilot)) - t * sd)

        # The excess is convex in u, so the test fails on one interval about its lowest point.
        lowest = -edge / np.sqrt(1 + t * t / df)
        fails = excess(lowest) < 0
        left = np.where(fails & (excess(-edge) > 0), root(excess, -edge, lowest, 1e-9), -edge)
        right = np.where(fails, np.where(excess(edge) > 0, root(excess, lowest, edge, 1e-9), edge), -edge)
        return left, right

    def _stopped(self, squares: Array, shift: float, gap: float, upper_gap: float) -> Array:
        def between(left: Array, right: Array) -> Array:
            starts = left, np.maximum(left, right)
            from_left, from_right = (self._over_u(squares, u, shift, lambda _: 1.0) for u in starts)
            return np.asarray(from_left - from_right)

        left, right = self._fails_at_pilot(squares, shift, gap)
        passes = between(-np.sqrt(squares), np.sqrt(squares)) - between(left, right)
        if np.isinf(upper_gap):
            return np.asarray(passes)
        # The test against the upper margin is the same test of the mirrored data.
        upper_right, upper_left = (-u for u in self._fails_at_pilot(squares, -shift, upper_gap))
        both_fail = between(np.maximum(left, upper_left), np.minimum(right, upper_right))
        return np.asarray(passes - between(upper_left, upper_right) + both_fail)

    def _continued(self, squares: Array, total: Array, shift: float, gap: float, upper_gap: float) -> Array:
        information = self._information(total)
        pilot_share = self._information(self.pilot) / information
        first, second = np.sqrt(pilot_share), np.sqrt(1 - pilot_share)
        scale = self._df(total) / t_critical(self.critical, self._df(total)) ** 2
        normal, weights = np.polynomial.hermite_e.hermegauss(8)
        later = chdtri(total - self.pilot - 1, ndtr(normal))  # the second stage's within-arm sum of squares

        def rejects(z1: Array, rest: Array, distance: float) -> tuple[Array, Array]:
            """The interval of z, the second stage's difference, in which a quadratic is positive and a test rejects."""
            mean = first * z1 + distance * np.sqrt(information)
            a = scale * second**2 - first**2
            b = scale * mean * second + second * z1 * first
            c = scale * mean**2 - rest - (second * z1) ** 2
            reach = np.sqrt(np.maximum(b * b - a * c, 0))
            start, end = (reach - b) / a, np.where(a > 0, np.inf, (-reach - b) / a)
            return start, np.where(mean + second * start > 0, end, start)

        def success(u: Array) -> Array:
            z1, rest = u[..., None] - shift, squares[..., None, None] - u[..., None] ** 2 + later
            start, end = rejects(z1, rest, gap)
            if np.isfinite(upper_gap):
                mirrored_start, mirrored_end = rejects(-z1, rest, upper_gap)
                start, end = np.maximum(start, -mirrored_end), np.minimum(end, -mirrored_start)
            return np.asarray(np.maximum(ndtr(end) - ndtr(start), 0) @ weights / weights.sum())

        return self._over_u(squares, -np.sqrt(squares), shift, success)
