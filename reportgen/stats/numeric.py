"""Root finding and quadrature over whole arrays.

scipy.optimize would double the start-up time of every command, and its array solver costs more per
call than the cheap functions solved here.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array: TypeAlias = NDArray[Any]
Num: TypeAlias = Any  # a float or an array of them; numpy's own unions cannot follow broadcasting

FAR = 8.5  # standard deviations beyond which a normal tail (1e-17) is lost to rounding


def clip(value: Num, low: Num, high: Num) -> Num:
    """As `np.clip`, whose own checks take longer than a whole formula for a single number."""
    return np.minimum(np.maximum(value, low), high)


def _one_of(condition: bool, if_true: float, if_false: float) -> np.float64:
    """`np.where` for single numbers, in a tenth of its time."""
    return np.float64(if_true if condition else if_false)


def root(function: Callable[[Num], Num], low: Num, high: Num, tolerance: float = 1e-13) -> Num:
    """Where `function` changes sign between `low` and `high`, element by element (Chandrupatla 1997).

    With no change of sign the answer is the end that comes nearer to zero.
    """
    with np.errstate(all="ignore"):
        a, b, fa, fb = np.broadcast_arrays(low, high, function(low), function(high))
        a, b, fa, fb = a[()], b[()], fa[()], fb[()]
        where: Callable[[Num, Num, Num], Num] = np.where if np.ndim(a) else _one_of
        done = ~(np.sign(fa) * np.sign(fb) < 0)
        best, step = where(abs(fa) <= abs(fb), a, b), 0.5
        for _ in range(200):
            if done.all():
                break
            x = where(done, best, a + step * (b - a))
            fx = np.asarray(function(x))[()]
            same = np.sign(fx) == np.sign(fa)
            c, fc = where(same, a, b), where(same, fa, fb)
            b, fb = where(same, b, a), where(same, fb, fa)
            a, fa = x, fx
            best = where(done, best, where(abs(fa) < abs(fb), a, b))
            least = (tolerance + 4e-16 * abs(best)) / abs(b - a)
            done = done | (least > 0.5) | (fa == 0)
            xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
            smooth = (phi * phi < xi) & ((1 - phi) * (1 - phi) < 1 - xi)
            quadratic = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            step = clip(where(smooth, quadratic, 0.5), least, 1 - least)
    return best


@cache
def _legendre(count: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def legendre(low: Num, high: Num, count: int) -> tuple[Array, Array]:
    """Gauss–Legendre nodes and weights along a new last axis. An empty interval has zero weights."""
    nodes, weights = _legendre(count)
    start = np.asarray(low, dtype=float)[..., None]
    width = np.maximum(np.asarray(high)[..., None] - start, 0)
    return start + width * nodes, width * weights


def panels(edges: Array, count: int) -> tuple[Array, Array]:
    """Nodes and weights of one Gauss–Legendre rule between each pair of edges along the last axis."""
    nodes, weights = legendre(edges[..., :-1], edges[..., 1:], count)
    shape = (*edges.shape[:-1], -1)
    return nodes.reshape(shape), weights.reshape(shape)


def density(z: Num) -> Num:
    """The standard normal density."""
    return np.exp(-0.5 * z * z) / np.sqrt(2 * np.pi)


def chi_square_density(x: Num, df: Num) -> Num:
    """The chi-square density."""
    return np.exp(special.xlogy(df / 2 - 1, x / 2) - x / 2 - special.gammaln(df / 2)) / 2


def upper_z(tail: float) -> float:
    """The standard normal value that is exceeded with chance `tail`."""
    return -float(special.ndtri(tail))


def upper_tail(z: float) -> float:
    """The chance that a standard normal value exceeds `z`."""
    return float(special.ndtr(-z))


def standardize(gap: Num, variance: Num) -> Num:
    """gap / √variance. With no variance it is infinite by the sign of the gap, or 0 where there is no gap."""
    with np.errstate(all="ignore"):
        if np.greater(variance, 0).all():
            return gap / np.sqrt(variance)
        corner = np.where(np.abs(gap) < 1e-12, 0.0, np.copysign(np.inf, gap))
        return np.where(variance > 0, gap / np.sqrt(variance), corner)[()]


def round_up(size: float) -> int:
    """The next whole number, where a rounding error does not count as a fraction."""
    return int(np.ceil(size * (1 - 1e-12)))
