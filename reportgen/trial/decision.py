"""How a trial succeeds: which endpoints must pass, in what order, and at which analyses. Its power follows."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from typing import Self

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.results.size import Size, Unit
from reportgen.spec.design import Design
from reportgen.stats.approximation import LARGEST, Arms, size_near
from reportgen.stats.joint_paths import joint_paths
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import FAR, Array, Num, root, round_up, upper_z
from reportgen.trial.chances import Chances, Drifts, chances_of, tabulated
from reportgen.trial.correlation import correlation_of
from reportgen.trial.looks import Looks
from reportgen.trial.margin import endpoint_of
from reportgen.trial.order import Course, Order, Test


@dataclass(frozen=True)
class DecisionRule:
    """Each method takes the primary endpoint, or variations on it. The `further` endpoints stay as assumed."""

    target: float | None
    solved: bool  # whether the size is found from the target
    further: tuple[Endpoint, ...]  # co-primary, and then secondary
    correlation: Array  # of all the endpoints' test statistics
    order: Order
    looks: Looks | None

    @property
    def coprimary(self) -> tuple[Endpoint, ...]:
        """The further endpoints that must pass too."""
        return self.further[: len(self.order.claims[0].tests) - 1]

    @property
    def is_single_test(self) -> bool:
        """Whether one test at the end decides, so that the endpoint's own power is the trial's."""
        return not (self.coprimary or self.looks)

    def is_joint(self, primary: Endpoint) -> bool:
        """Whether success takes several statistics at once, in a way that the endpoint cannot answer for."""
        return bool(self.coprimary or (self.looks and primary.upper is not None))

    def looks_of(self, test: Test) -> Looks | None:
        """The boundaries that a test must cross."""
        return self.looks and (self.looks if test in self.order.claims[0].tests else self.looks.for_later_claims)

    def alone(self, test: Test) -> "DecisionRule":
        """The rule of a trial that had only this test."""
        return DecisionRule(self.target, False, (), np.eye(1), Order(), self.looks_of(test))

    def at_given_size(self, primary: Endpoint, size: int) -> Self:
        """The rule, with any boundary that depends on the size."""
        return replace(self, looks=self.looks and self.looks.expecting(float(self.drift(primary, size))))

    # The size.

    def unit(self, primary: Endpoint) -> Unit:
        """What the size counts. Co-primary endpoints share participants, and not events."""
        return primary.design.layout_row.unit if self.coprimary else primary.unit

    def arms(self, endpoint: Endpoint, size: float, rounded: bool = False) -> Arms:
        """What a trial of this size gives the primary or a co-primary endpoint."""
        return endpoint.arms(size * endpoint.per_control if self.coprimary else size, rounded)

    def slowest(self, primary: Endpoint) -> Endpoint:
        """The comparison whose participants give the fewest events, and so the one that sets their number."""
        arms = self.test_arms(primary)
        return min(arms, key=lambda arm: arm.per_control) if primary.unit == "events" and len(arms) > 1 else primary

    def needed(self, primary: Endpoint) -> float:
        """The unrounded size that has the target power; infinite where none has, or there is no target."""
        if self.target is None:
            return np.inf
        if not self.is_joint(primary):
            inflation = self.looks.inflation if self.looks else None
            return primary.solve(self.target) * (inflation or 1)
        if self.looks is None:
            return size_near(self._rough_size(primary, self.target), partial(self.smooth_power, primary), self.target)
        return self._near(replace(self, looks=None).needed(primary), primary)

    def _rough_size(self, primary: Endpoint, target: float) -> float:
        """What the hardest endpoint would need by itself."""
        allocation = primary.design.allocation
        sizes = [
            one.approximation().rough_size(target, allocation) / float(self.arms(one, 1.0).control)
            for one in (primary, *self.coprimary)
        ]
        return float(np.max(sizes))

    def _near(self, single_analysis: float, primary: Endpoint) -> float:
        """With interim analyses each power is costly, so the search starts from the size of a single analysis."""

        @cache
        def spare_power(inflation: float) -> float:
            return float(self.smooth_power(primary, inflation * single_analysis) - self.target)

        if np.isinf(single_analysis):
            return np.inf
        low, high = 0.5, 1.25  # binding futility can take the size below that of a single analysis
        while spare_power(high) < 0:
            low, high = high, 2 * high
            if high * single_analysis > LARGEST:
                return np.inf
        return float(root(spare_power, low, high, 1e-6)) * single_analysis

    def whole(self, primary: Endpoint, unrounded: float) -> int:
        """The size to use."""
        if self.coprimary:
            size = max(round_up(unrounded), *(one.whole_size(1, 0) for one in (primary, *self.coprimary)))
            return primary.design.layout_row.whole(primary.design, size)
        return primary.whole_size(unrounded, self.target or 0)

    # The power.

    def rejection_intervals(self, primary: Endpoint, size: float, rounded: bool) -> Array:
        """Where a standard normal variable must fall for each endpoint to pass a single analysis, as two rows."""
        endpoints = primary, *self.coprimary
        intervals = [one.approximation().rejection_interval(self.arms(one, size, rounded)) for one in endpoints]
        return np.asarray(np.clip(np.array(intervals, float).T, -1e3, 1e3))

    def drift(self, endpoint: Endpoint, size: float) -> Num:
        """The expected z at the last analysis. A solved size has, by construction, the drift that it was solved for."""
        tests = endpoint.approximation()
        one_truth = np.ndim(tests.lower[0].distance_from_null) == 0
        if self.solved and self.looks and self.looks.drift and one_truth and not self.is_joint(endpoint):
            needed = self.needed(endpoint)
            if np.isfinite(needed):
                return self.looks.drift * np.sqrt(size / needed)
        low, _ = tests.rejection_interval(self.arms(endpoint, size))
        return np.clip(endpoint.critical - low, -2 * FAR, 3 * FAR)

    def chances(self, drifts: Mapping[Test, Drifts]) -> Chances:
        """What becomes of a trial with interim analyses, whose tests have these drifts."""
        assert self.looks is not None
        if len(drifts) == 1 and np.isinf(drifts[Test(0)].upper):
            success, failure = self.looks.bounds.stopping(drifts[Test(0)].lower)
            return Chances(np.minimum([success.sum()], 1), success, failure)
        return chances_of(self.order, self.looks, joint_paths(self.fractions, self.correlation, len(drifts)), drifts)

    def joint_power(self, intervals: Array) -> float:
        """The chance of the first claim, from its endpoints' `rejection_intervals`."""
        count = intervals.shape[1]
        correlation = self.correlation[:count, :count]
        if self.looks is None:
            return box_probability(intervals, correlation)
        critical = upper_z(self.looks.alpha)
        drifts = {Test(i): Drifts(critical - low, critical + high) for i, (low, high) in enumerate(intervals.T)}
        first_claim = replace(self, order=Order(self.order.claims[:1]), correlation=correlation)
        return float(first_claim.chances(drifts).claims[0])

    def powers(self, variations: Sequence[Endpoint], size: int) -> Array:
        """The power of each variation at a whole size: exact, where the endpoint has an exact answer."""
        if self.is_joint(variations[0]):
            return np.array([self.joint_power(self.rejection_intervals(one, size, rounded=True)) for one in variations])
        if self.looks:
            return np.array([self.looks.bounds.power(self.drift(one, size)) for one in variations])
        return variations[0].powers(variations, self.arms(variations[0], size, rounded=True))

    def smooth_power(self, primary: Endpoint, size: float) -> Num:
        """The approximate power at any size; with one primary endpoint, over arrays of truths too."""
        if self.is_single_test:
            return primary.approximation().power(self.arms(primary, size))
        if self.looks and not self.is_joint(primary):
            return self.looks.interpolated_power(self.drift(primary, size))
        if np.ndim(primary.effect) == np.ndim(sum(primary.variances())) == 0:
            return self.joint_power(self.rejection_intervals(primary, size, rounded=False))
        low, high = primary.approximation().rejection_interval(self.arms(primary, size))
        return self._equivalence_power(primary.critical - low, primary.critical + high)

    @cached_property
    def _equivalence_power(self) -> Callable[[Num, Num], Num]:
        return tabulated(lambda drifts: float(self.chances({Test(0): drifts}).claims[0]))

    def type1_error(self, primary: Endpoint, size: int) -> float:
        """At worst one endpoint lies on its margin and the others are certain to pass."""
        if self.looks:
            return self.looks.alpha
        return max(one.type1_error(self.arms(one, size, rounded=True)) for one in (primary, *self.coprimary))

    def describe(self, size: Size, primary: Endpoint, count: int) -> Size:
        """The size's part of the results, with what only this rule can say of it."""
        return size

    # Simulated trials.

    def test_arms(self, endpoint: Endpoint) -> list[Endpoint]:
        """The endpoint in each test arm's comparison with the control."""
        return [endpoint]

    def least_favourable(self, endpoint: Endpoint, position: int) -> list[tuple["DecisionRule", Endpoint]]:
        """The truths under which a false claim on this endpoint is likeliest, each with a rule that succeeds on one."""
        return [(self.alone(Test(position)), null) for null in endpoint.on_each_margin()]

    @property
    def fractions(self) -> tuple[float, ...]:
        """The share of the information at each analysis."""
        return self.looks.bounds.looks if self.looks else (1.0,)

    def course(self, z: Mapping[Test, Array], critical: float, obeying_futility: bool = True) -> Course:
        """What becomes of trials with these statistics, each of shape (looks, trials).

        Futility boundaries that bind are always obeyed.
        """

        def crosses(test: Test) -> Array:
            looks = self.looks_of(test)
            return np.asarray(z[test] > (np.array(looks.bounds.efficacy)[:, None] if looks else critical))

        crossed = [np.all([crosses(test) for test in claim.tests], axis=0) for claim in self.order.claims]
        futile = np.zeros_like(crossed[0])
        if self.looks and (obeying_futility or self.looks.given.binding):
            floors = np.array(self.looks.bounds.floors)[:, None]
            futile = np.any([z[test] < floors for test in self.order.claims[0].tests], axis=0)
        return self.order.follow(crossed, futile)


def rule_of(design: Design) -> DecisionRule:
    """The rule that a design describes."""
    target = design.size.power if design.size else None
    return DecisionRule(
        target=target,
        solved=bool(design.size and design.size.solved),
        further=tuple(map(endpoint_of, design.further)),
        correlation=correlation_of(design),
        order=Order.of(design),
        looks=Looks.planned(design.interim, design.alpha, target) if design.interim else None,
    )
