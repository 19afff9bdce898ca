"""The chance of each course that a trial with interim analyses can take, in large samples."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from reportgen.stats.joint_paths import JointPaths, Span, cells
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import blocks
from reportgen.trial.looks import Looks
from reportgen.trial.order import Claim, Order, Test

_TABULATED_DRIFTS = np.arange(-4, 11.1, 0.5)


class Drifts(NamedTuple):
    """The expected z at the last analysis, against the margin and, for equivalence, against the other limit."""

    lower: float
    upper: float = np.inf

    def lowered(self, by: float) -> "Drifts":
        """With the true benefit less by this many standard errors."""
        return Drifts(self.lower - by, self.upper + by)


class Chances(NamedTuple):
    """Of showing each claim; and of ending at each analysis with the first claim shown, and without."""

    claims: Array
    success: Array
    failure: Array


def chances_of(order: Order, looks: Looks, paths: JointPaths, drifts: Mapping[Test, Drifts]) -> Chances:
    """With any futility boundaries obeyed."""
    root_times = np.sqrt(looks.bounds.looks)

    def above(claim: Claim, bounds: Array, part: JointPaths) -> Span:
        """Where all of a claim's statistics are above these bounds."""
        spans = []
        for test in claim.tests:
            lower, upper = (np.minimum(drift, 1e3) * root_times for drift in drifts[test])
            ceiling = upper - bounds if drifts[test].upper < 1e3 else np.full(len(bounds), np.inf)
            spans.append(part.between(test.endpoint, bounds - lower, ceiling))
        return Span.common_to(spans)

    efficacy = [np.array((looks.for_later_claims if i else looks).bounds.efficacy) for i in range(len(order.claims))]
    points, statistics = paths.remainder.shape[-1], len(order.claims) * len(root_times)
    totals = [np.zeros(len(order.claims)), np.zeros(len(root_times)), np.zeros(len(root_times))]
    for block in blocks(points, statistics**2, 2**22):
        part = JointPaths(paths.remainder[..., block], paths.loading)
        crossing = [above(claim, bounds, part) for claim, bounds in zip(order.claims, efficacy, strict=True)]
        going_on = [above(order.claims[0], np.array(looks.bounds.floors), part)] if looks.bounds.futility else []
        factor, weights = cells([*crossing, *going_on])
        crossed = [span.holds(factor) for span in crossing]
        shown, ended = order.follow(crossed, ~going_on[0].holds(factor) if going_on else np.zeros_like(crossed[0]))
        for total, happens in zip(totals, (shown, ended & shown[0], ended & ~shown[0]), strict=True):
            total += np.einsum("icp,cp->i", happens, weights)
    return Chances(*(np.clip(total / points, 0, 1) for total in totals))


def tabulated(power: Callable[[Drifts], float]) -> Callable[[Num, Num], Num]:
    """An equivalence trial's power over whole arrays of both drifts, by a cubic spline through a table."""
    from scipy.ndimage import map_coordinates

    grid = _TABULATED_DRIFTS
    table = np.zeros((len(grid), len(grid)))
    for i, j in zip(*np.triu_indices(len(grid)), strict=True):
        table[i, j] = table[j, i] = power(Drifts(grid[i], grid[j]))

    def at(lower: Num, upper: Num) -> Num:
        places = [np.interp(drift, grid, np.arange(len(grid))) for drift in np.broadcast_arrays(lower, upper)]
        return np.clip(map_coordinates(table, places, mode="nearest"), 0, 1)

    return at
