"""How a trial succeeds: which endpoints must pass, and at which analyses. Its power follows from that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.spec.design import Design
from reportgen.spec.extensions import Matrix
from reportgen.stats.approximation import Arms, size_for
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import FAR, Array, Num, round_up
from reportgen.trial.looks import Looks
from reportgen.trial.margin import endpoint_of


@dataclass(frozen=True)
class DecisionRule:
    """Each method takes the primary endpoint, or variations on it. The `further` endpoints stay as assumed."""

    target: float | None
    solved: bool  # whether the size is found from the target
    further: tuple[Endpoint, ...]  # co-primary or secondary
    correlation: Array  # of all the endpoints' test statistics
    coprimary: tuple[Endpoint, ...]  # those of them that must pass too
    looks: Looks | None

    @property
    def is_single_test(self) -> bool:
        """Whether one test at the end decides, so that the endpoint's own power is the trial's."""
        return not (self.coprimary or self.looks)

    def unit(self, primary: Endpoint) -> Literal["n_control", "events"]:
        """What the size counts. Co-primary endpoints share participants, and not events."""
        return "n_control" if self.coprimary else primary.unit

    def arms(self, endpoint: Endpoint, size: float, rounded: bool = False) -> Arms:
        """What a trial of this size gives the primary or a co-primary endpoint."""
        return endpoint.arms(size * endpoint.per_control if self.coprimary else size, rounded)

    def needed(self, primary: Endpoint) -> float:
        """The unrounded size that has the target power; infinite where none has, or there is no target."""
        if self.target is None:
            return np.inf
        if self.coprimary:
            return size_for(lambda size: self.smooth_power(primary, size), self.target)
        inflation = self.looks.inflation if self.looks else None
        return primary.solve(self.target) * (inflation or 1)

    def whole(self, primary: Endpoint, unrounded: float) -> int:
        """The size to use."""
        if self.coprimary:
            return max(round_up(unrounded), *(one.whole_size(1, 0) for one in (primary, *self.coprimary)))
        return primary.whole_size(unrounded, self.target or 0)

    def rejection_intervals(self, primary: Endpoint, size: float, rounded: bool) -> Array:
        """Where a standard normal variable must fall for each endpoint to pass, as the rows low and high."""
        endpoints = primary, *self.coprimary
        intervals = [one.approximation().rejection_interval(self.arms(one, size, rounded)) for one in endpoints]
        return np.asarray(np.clip(np.array(intervals, float).T, -1e3, 1e3))

    def drift(self, endpoint: Endpoint, size: float) -> Num:
        """The expected z at the last analysis. A solved size has, by construction, the drift that it was solved for."""
        tests = endpoint.approximation()
        one_truth = np.ndim(tests.lower[0].distance_from_null) == 0
        if self.solved and self.looks and self.looks.drift and one_truth:
            needed = self.needed(endpoint)
            if np.isfinite(needed):
                return self.looks.drift * np.sqrt(size / needed)
        low, _ = tests.rejection_interval(self.arms(endpoint, size))
        return np.clip(endpoint.critical - low, -2 * FAR, 3 * FAR)

    def powers(self, variations: Sequence[Endpoint], size: int) -> Array:
        """The power of each variation at a whole size: exact, where the endpoint has an exact answer."""
        if self.looks:
            return np.array([self.looks.bounds.power(self.drift(one, size)) for one in variations])
        if self.coprimary:
            intervals = (self.rejection_intervals(one, size, rounded=True) for one in variations)
            return np.array([box_probability(box, self.correlation) for box in intervals])
        return variations[0].powers(variations, self.arms(variations[0], size, rounded=True))

    def smooth_power(self, primary: Endpoint, size: float) -> Num:
        """The approximate power at any size, over arrays of truths too."""
        if self.looks:
            return self.looks.interpolated_power(self.drift(primary, size))
        if self.coprimary:
            return box_probability(self.rejection_intervals(primary, size, rounded=False), self.correlation)
        return primary.approximation().power(self.arms(primary, size))

    def type1_error(self, primary: Endpoint, size: int) -> float:
        """At worst one endpoint lies on its margin and the others are certain to pass."""
        if self.looks:
            return self.looks.alpha
        return max(one.type1_error(self.arms(one, size, rounded=True)) for one in (primary, *self.coprimary))


def correlation_matrix(given: float | Matrix, size: int) -> Array | None:
    """The matrix, or None if no variables could have it."""
    matrix = np.array(given) if isinstance(given, tuple) else np.where(np.eye(size), 1.0, given)
    return matrix if size <= 2 or np.linalg.eigvalsh(matrix).min() > 1e-6 else None


def rule_of(design: Design) -> DecisionRule:
    """The rule that a design describes."""
    target = design.size.power if design.size else None
    key, group = design.endpoint_group
    further = tuple(map(endpoint_of, design.further))
    correlation = correlation_matrix(group.correlation if group else 0.0, len(further) + 1)
    if correlation is None:
        problem = "is not positive definite, so no distinct endpoints could have it"
        raise design.error(f"{key}.correlation", f"{problem}; move the correlations towards 0")
    return DecisionRule(
        target=target,
        solved=bool(design.size and design.size.solved),
        further=further,
        correlation=correlation,
        coprimary=further if design.coprimary else (),
        looks=Looks.planned(design.interim, design.alpha, target) if design.interim else None,
    )
