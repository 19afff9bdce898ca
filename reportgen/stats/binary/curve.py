"""Null boundaries that are not straight: the margin function itself, two tangents, and a standardized margin."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit, logit

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary, Line
from reportgen.stats.index import binary_margin, binary_slope
from reportgen.stats.numeric import Array, Num, clip, root

_SPAN, _STEP, _EDGE = 14.0, 0.025, 1e-12


class _Curved(Boundary):
    """Finds by search what the straight boundaries have in closed form."""

    def _evaluate(self, control: Num) -> tuple[Num, Num]:
        """h and h′."""
        return self.at(control), self.slope(control)

    def domain(self) -> tuple[float, float]:
        low = root(self.at, _EDGE, 1 - _EDGE) if self.at(_EDGE) < 0 else 0.0
        high = root(lambda p: self.at(p) - 1, _EDGE, 1 - _EDGE) if self.at(1 - _EDGE) > 1 else 1.0
        return float(low), float(high)

    def fit(self, rates: Arms, ratio: float) -> Num:
        def score(p: Num) -> Num:
            h, slope = self._evaluate(p)
            h = clip(h, 1e-15, 1 - 1e-15)
            return ratio * slope * (rates.test - h) * p * (1 - p) / (h * (1 - h)) + rates.control - p

        low, high = clip(self.domain(), _EDGE, 1 - _EDGE)
        return np.where(score(low) <= 0, low, np.where(score(high) >= 0, high, root(score, low, high, 1e-11)))[()]


@lru_cache(maxsize=64)
def _spline(index: float) -> Array:
    """Cubic Hermite pieces of logit h against logit p, on which the curve is all but straight."""
    control = expit(np.arange(-_SPAN, _SPAN + _STEP / 2, _STEP))
    margin = binary_margin(index, control)
    test = control + margin
    y = logit(test)
    m = (1 + binary_slope(margin, control)) * control * (1 - control) / (test * (1 - test)) * _STEP
    rise = np.diff(y)
    return np.array([y[:-1], m[:-1], 3 * rise - 2 * m[:-1] - m[1:], m[:-1] + m[1:] - 2 * rise])


@dataclass(frozen=True)
class IndexCurve(_Curved):
    """The margin has the same inferiority index, below one half, at every control rate (Chi 2013, equation 3)."""

    index: float
    shift: float = 0.0

    def _evaluate(self, control: Num) -> tuple[Num, Num]:
        pieces, control = _spline(self.index), clip(control, _EDGE, 1 - _EDGE)
        x = logit(control)
        inside = clip(x, -_SPAN, _SPAN - 1e-9)
        place = (inside + _SPAN) / _STEP
        piece = place.astype(int)
        t = place - piece
        a, b, c, d = pieces.take(piece, axis=1)
        test = expit(a + t * (b + t * (c + t * d)) + x - inside)
        return test + self.shift, (b + t * (2 * c + 3 * t * d)) / _STEP * test * (1 - test) / (control * (1 - control))

    def at(self, control: Num) -> Num:
        return self._evaluate(control)[0]

    def slope(self, control: Num) -> Num:
        return self._evaluate(control)[1]


@dataclass(frozen=True)
class Envelope(_Curved):
    """The higher of several lines."""

    lines: tuple[Line, ...]

    def at(self, control: Num) -> Num:
        return np.max([line.at(control) for line in self.lines], axis=0)

    def slope(self, control: Num) -> Num:
        highest = np.argmax([line.at(control) for line in self.lines], axis=0)
        return np.array([line.gradient for line in self.lines])[highest]


@dataclass(frozen=True)
class Standardized(_Curved):
    """The margin is a fixed number of the control arm's SDs (Chi and Li 2010)."""

    margin: float
    shift: float = 0.0

    def at(self, control: Num) -> Num:
        return control + self.margin * np.sqrt(control * (1 - control)) + self.shift

    def slope(self, control: Num) -> Num:
        return 1 + self.margin * (1 - 2 * control) / (2 * np.sqrt(control * (1 - control)))
