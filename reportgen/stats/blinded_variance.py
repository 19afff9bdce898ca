"""Blinded re-estimation for a normal outcome, from the one-sample variance (Kieser and Friede 2003).

The chance that the final t test rejects is integrated numerically, after Lu (2016). Everything is in
units of the true SD. With u the pilot's standardized difference, the blinded sum of squares is
T = u² + V₁, where V₁ is the pilot's within-arm sum of squares.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, chndtr, chndtrix, ndtr

from reportgen.stats.numeric import FAR, Array, chi_square_density, density, legendre, root
from reportgen.stats.student import t_critical


@dataclass(frozen=True)
class VarianceReview:
    """A pilot of `pilot` in all; a blinded variance up to `variances[i]` leads to `totals[i]`; the last is the cap."""

    pilot: int
    totals: Array
    variances: Array  # one fewer than the totals
    balance: float  # the product of the arms' shares
    critical: float

    def _edges(self, difference: float, sd: float) -> tuple[Array, float]:
        return self.variances / sd**2 * (self.pilot - 1), difference / sd * np.sqrt(self.pilot * self.balance)

    def size_chances(self, difference: float, sd: float) -> Array:
        """The chance of each final total."""
        edges, shift = self._edges(difference, sd)
        return np.asarray(np.diff(chndtr(edges, self.pilot - 1, shift**2), prepend=0, append=1))

    def chance(self, difference: float, margin: float, sd: float) -> float:
        """The chance that the final test rejects."""
        edges, shift = self._edges(difference, sd)
        low, high = (chndtrix(p, self.pilot - 1, shift**2) for p in (1e-9, 1 - 1e-9))
        cuts = np.union1d(np.linspace(low, high, 41), edges[(edges > low) & (edges < high)])
        totals = self.totals[np.searchsorted(edges, (cuts[:-1] + cuts[1:]) / 2)]
        squares, weights = legendre(cuts[:-1], cuts[1:], 3)
        gap = (difference - margin) / sd * np.sqrt(self.balance)
        stopped = totals < self.pilot + 2
        parts = [self._stopped(squares[stopped], shift, gap)]
        going = np.flatnonzero(~stopped)
        parts += [
            self._continued(squares[rows], totals[rows, None, None, None], shift, gap)
            for rows in np.array_split(going, len(going) // 200 + 1)
        ]
        return float(np.clip(np.sum(weights * np.concatenate(parts)), 0, 1))

    def _over_u(self, squares: Array, start: Array, shift: float, success: Callable[[Array], Array | float]) -> Array:
        """Integrate the joint density of (T, u) times `success`, for u above `start`."""
        u, weights = legendre(np.maximum(start, shift - FAR), np.minimum(np.sqrt(squares), shift + FAR), 48)
        within = np.maximum(squares[..., None] - u * u, 1e-300)
        joint = density(u - shift) * chi_square_density(within, self.pilot - 2)
        return np.asarray(np.sum(weights * joint * success(u), axis=-1))

    def _stopped(self, squares: Array, shift: float, gap: float) -> Array:
        t, edge = t_critical(self.critical, self.pilot - 2), np.sqrt(squares)

        def excess(u: Array) -> Array:
            sd = np.sqrt(np.maximum(squares - u * u, 0) / (self.pilot - 2))
            return np.asarray(u - shift + gap * np.sqrt(self.pilot) - t * sd)

        # The excess is convex in u, so the test fails on one interval about its lowest point.
        lowest = -edge / np.sqrt(1 + t * t / (self.pilot - 2))
        fails = excess(lowest) < 0
        left = np.where(fails & (excess(-edge) > 0), root(excess, -edge, lowest, 1e-9), -edge)
        right = np.where(fails, np.where(excess(edge) > 0, root(excess, lowest, edge, 1e-9), edge), -edge)
        whole, from_left, from_right = (self._over_u(squares, u, shift, lambda _: 1.0) for u in (-edge, left, right))
        return np.asarray(whole - from_left + from_right)

    def _continued(self, squares: Array, total: Array, shift: float, gap: float) -> Array:
        first, second = np.sqrt(self.pilot / total), np.sqrt(1 - self.pilot / total)
        scale = (total - 2) / t_critical(self.critical, total - 2) ** 2
        normal, weights = np.polynomial.hermite_e.hermegauss(8)
        later = chdtri(total - self.pilot - 1, ndtr(normal))  # the second stage's within-arm sum of squares

        def success(u: Array) -> Array:
            # With z the second stage's difference, the test rejects where a quadratic in z is positive.
            z1 = u[..., None] - shift
            mean, rest = first * z1 + gap * np.sqrt(total), squares[..., None, None] - u[..., None] ** 2 + later
            a = scale * second**2 - first**2
            b = scale * mean * second + second * z1 * first
            c = scale * mean**2 - rest - (second * z1) ** 2
            reach = np.sqrt(np.maximum(b * b - a * c, 0))
            start, end = (reach - b) / a, np.where(a > 0, np.inf, (-reach - b) / a)
            inside = np.where(mean + second * start > 0, ndtr(end) - ndtr(start), 0)
            return np.asarray(inside @ weights / weights.sum())

        return self._over_u(squares, -np.sqrt(squares), shift, success)
