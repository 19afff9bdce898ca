"""Confidence limits by inverting a test, so that interval and verdict cannot disagree."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from reportgen.stats.numeric import root


def lower_limit(
    excess: Callable[[float], float], low: float, high: float, tested: Iterable[float], tolerance: float = 1e-12
) -> float:
    """The null value above which the test stops rejecting; it rejects where `excess` is positive.

    The search is cut at the `tested` null values, so the limit falls on the side of each that its own
    verdict demands, even for a discrete test that is not monotone.
    """
    if excess(low) <= 0:
        return low
    for start, end in pairwise(sorted({low, high, *(value for value in tested if low < value < high)})):
        if excess(end) <= 0:
            return max(float(root(excess, start, end, tolerance)), start + tolerance)
    return high
