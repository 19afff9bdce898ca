"""Test, control and placebo. One arm must beat placebo, and then the test must be non-inferior to the control."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.random import RandomState
from scipy.special import ndtri

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.arm_keys import PlaceboArm
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.more_arms import on_placebo
from reportgen.endpoints.rows import Feature, Method
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.arms import AgainstPlacebo
from reportgen.results.margin import Interval, Margin
from reportgen.results.observed import Observed, Retained
from reportgen.results.review import Finding, warning
from reportgen.results.size import Analysis
from reportgen.results.values import finite
from reportgen.stats import three_arm
from reportgen.stats.approximation import Approximation, Arms, Side
from reportgen.stats.inversion import lower_limit
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import Array, Num, upper_tail
from reportgen.stats.streams import Streams
from reportgen.stats.three_arm import ThreeArms

NO_PLACEBO_ARM = "which has no placebo arm; add placebo_arm, or delete it"
_WIDEST_SHARE = 1e3  # a limit of the share retained that is further from its estimate is reported as unbounded
_REASONS: Mapping[Feature, str] = {
    "equivalence": "both active arms would then have to beat placebo, which is another order of tests",
    "interim": "its two tests gain information at different rates, and one test's boundaries do not serve both",
    "reestimation": "the blinded estimate would pool arms that are meant to differ",
    "critical_value": "it has two tests, so to be stricter lower alpha_one_sided",
    "calibrate": "that needs exact sums over two arms",
    "exact_size": "that sums over two arms",
}


def contrast_method(label: str) -> Method:
    """A test of linear contrasts of the three arms."""
    goes_with = frozenset[Feature](["unequal_arms", "superiority"])
    return Method(label=label, scales=("difference",), goes_with=goes_with, reasons=_REASONS)


class Hypothesis(NamedTuple):
    """That a contrast of the arms' benefits is no more than its null value."""

    contrast: ThreeArms
    null: float = 0.0


class Summaries(NamedTuple):
    """The data of one trial or of many. A mean is of the outcome turned so that higher is better."""

    means: ThreeArms
    variances: ThreeArms
    sizes: ThreeArms


@dataclass(frozen=True, kw_only=True)
class _BothTests(Approximation):
    """The sides are those of the test against the control, and the power is that of both tests together."""

    joint_power: Callable[[Arms], float]

    def power(self, sizes: Arms) -> Num:
        return self.joint_power(sizes)

    def closed_form(self, power: float, ratio: float) -> None:
        return None


@dataclass(frozen=True, kw_only=True)
class WithPlacebo(Endpoint):
    """With a test of retention, the `margin` is the loss that it allows under the assumptions."""

    placebo_effect: float = np.nan  # the true benefit of placebo versus control, which is negative
    only_test: int | None = None  # where an error is simulated, the one test whose null hypothesis is true

    placebo_key: ClassVar[str]  # the assumption that sets it

    # What a type must answer.

    @property
    @abstractmethod
    def arm_means(self) -> ThreeArms:
        """The true ones, turned so that higher is better."""

    @property
    @abstractmethod
    def arm_variances(self) -> ThreeArms:
        """One participant's, in each arm."""

    @abstractmethod
    def power_of(self, test: Hypothesis, sizes: ThreeArms) -> Num:
        """That of one test by itself."""

    @abstractmethod
    def p_value_z(self, test: Hypothesis, data: Summaries) -> Num:
        """The normal quantile of a test's p-value."""

    @abstractmethod
    def analyse(self, test: Hypothesis, data: Summaries, critical: float) -> Inference:
        """One trial's estimate of a contrast, with its limits and its test."""

    @abstractmethod
    def draw(self, sizes: ThreeArms, stream: RandomState, trials: int) -> Summaries:
        """Trials under this endpoint's truth."""

    @abstractmethod
    def read(self, cells: Sequence[Any]) -> Summaries:
        """An observed result's three arms."""

    # The two tests.

    @property
    def given(self) -> PlaceboArm:
        """The design's section."""
        assert self.design.placebo_arm is not None
        return self.design.placebo_arm

    @property
    def tests(self) -> tuple[Hypothesis, Hypothesis]:
        """In the order of testing."""
        first = three_arm.TEST_VERSUS_PLACEBO if self.given.first == "test" else three_arm.CONTROL_VERSUS_PLACEBO
        if self.given.retention:
            return Hypothesis(first), Hypothesis(three_arm.retention_contrast(self.given.retention))
        return Hypothesis(first), Hypothesis(three_arm.TEST_VERSUS_CONTROL, self.margin)

    def with_placebo_at(self, benefit: float) -> Self:
        """The endpoint under another truth for placebo."""
        margin = (1 - self.given.retention) * benefit if self.given.retention else self.margin
        return replace(self, placebo_effect=benefit, margin=margin)

    def check_margin(self) -> None:
        key = f"assumptions.{self.placebo_key}"
        if self.placebo_effect >= 0:
            problem = "leaves the control no better than placebo, so the trial could not show assay sensitivity"
            raise self.design.error(key, f"{problem}; check it and endpoint.better")
        if self.given.first == "test" and self.margin < self.effect <= self.placebo_effect:
            problem = "leaves the test arm no better than placebo, so no size can give the power"
            raise self.design.error(key, f"{problem}; check it and the test arm's assumption")
        super().check_margin()

    def placebo_grid(self) -> list[float]:
        """Other values to try for the truth under placebo."""
        return round_grid(self.assumed_value(self.placebo_key) or 0.0, -self.placebo_effect / 8, range(-3, 4))

    # Power.

    def three_arms(self, arms: Arms) -> ThreeArms:
        """The whole sizes that go with these."""
        return ThreeArms(*arms, on_placebo(self.design, arms.control))

    def correlation(self, sizes: ThreeArms) -> float:
        """That of the two tests' statistics."""
        first, second = self.tests
        return float(three_arm.correlation(first.contrast, second.contrast, self.arm_variances, sizes))

    def joint_power(self, sizes: ThreeArms) -> float:
        """Each test has its own power, and they are joined as normal variables."""
        powers, rho = [float(self.power_of(test, sizes)) for test in self.tests], self.correlation(sizes)
        return box_probability(np.array([-ndtri(powers), [np.inf, np.inf]]), np.array([[1, rho], [rho, 1]]))

    def variances(self) -> Arms:
        """The second test's, with the placebo arm's share counted in the control's."""
        contrast, unit = self.tests[1].contrast, self.arm_variances
        test, control, placebo = (a**2 * variance for a, variance in zip(contrast, unit, strict=True))
        return Arms(test, control + placebo / self.given.ratio)

    def approximation(self) -> Approximation:
        def joint_power(arms: Arms) -> float:
            return self.joint_power(ThreeArms(*arms, self.given.ratio * arms.control))

        side = Side(self.effect - self.margin, self.variances(), self.variances(), self.critical)
        return _BothTests((side,), joint_power=joint_power)

    def powers(self, endpoints: Sequence[Self], arms: Arms) -> Array:
        return np.array([one.joint_power(self.three_arms(arms)) for one in endpoints])

    def whole_size(self, unrounded: float, power: float) -> int:
        return max(super().whole_size(unrounded, power), int(1 / self.given.ratio) + 1)

    # Simulation.

    @property
    def is_exact(self) -> bool:
        return False

    def on_each_margin(self) -> list[Self]:
        """Placebo as good as the arm that must beat it; and the test arm on the margin, with the first test passed."""
        no_effect = replace(self, placebo_effect=self.effect if self.given.first == "test" else 0.0, only_test=0)
        return [no_effect, replace(self, effect=self.margin, only_test=1)]

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        data = self.draw(self.three_arms(enrolment.sizes[-1]), streams.control, trials)
        tests = self.tests if self.only_test is None else [self.tests[self.only_test]]
        return Statistics(np.min([self.p_value_z(test, data) for test in tests], axis=0, keepdims=True))

    # Observed results.

    def _data(self, result: sections.Observed) -> Summaries:
        return self.read([result.test, result.control, result.placebo])

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        """The estimate is of test versus control, whichever test is made of it."""
        data, second = self._data(result), self.tests[1]
        if not self.given.retention:
            return self.analyse(second, data, critical)
        found = self.analyse(Hypothesis(three_arm.TEST_VERSUS_CONTROL), data, critical)
        test = self.analyse(second, data, critical)
        return replace(found, margin=np.nan, z=test.z, p_value_z=test.p_value_z, df=test.df)

    def _retained(self, data: Summaries) -> Retained | None:
        """With Fieller's limits: every share that a test of retention would not reject."""
        test, control, placebo = data.means
        if control <= placebo:
            return None
        share, tested = float((test - placebo) / (control - placebo)), self.given.retention or 0.0
        if self.p_value_z(Hypothesis(three_arm.CONTROL_VERSUS_PLACEBO), data) <= self.critical:
            return Retained(share, None, None)

        def z(share: float) -> float:
            return float(self.p_value_z(Hypothesis(three_arm.retention_contrast(share)), data))

        lower = lower_limit(lambda x: z(x) - self.critical, share - _WIDEST_SHARE, share, [tested])
        upper = -lower_limit(lambda x: -z(-x) - self.critical, -share - _WIDEST_SHARE, -share, [])
        return Retained(share, *(x if abs(x - share) < _WIDEST_SHARE - 1e-6 else None for x in (lower, upper)))

    def _interval(self, found: Inference) -> Interval:
        return self.scale.interval(found.estimate, found.lower, found.upper)

    def describe_result(self, given: sections.Observed, result: Observed) -> Observed:
        data = self._data(given)
        found = self.analyse(self.tests[0], data, self.critical)
        first = AgainstPlacebo(
            **vars(self._interval(found)),
            arm=self.given.first,
            z=finite(found.z),
            p_value=upper_tail(found.p_value_z),
            superior=bool(found.p_value_z > self.critical),
        )
        versus_placebo = self._interval(self.analyse(Hypothesis(three_arm.TEST_VERSUS_PLACEBO), data, self.critical))
        result = replace(result, first_test=first, retention=self._retained(data), versus_placebo=versus_placebo)
        if self.given.retention:  # with no margin, the test arm is not held against the control alone
            result = replace(result, superior=None, inferior=None)
        return result if first.superior else result.untested()

    # The results.

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        yield from super().findings(observed)
        if self.margin <= self.placebo_effect:
            margin, effect = (f.effect(self.scale.shown(loss)) for loss in (self.margin, self.placebo_effect))
            message = f"The margin, {margin}, allows the loss of the control’s whole assumed effect, {effect}."
            yield warning("margin_exceeds_control_effect", f"{message} Narrow it, or test for retention.")
        for given, judged in observed:
            if judged.noninferior:
                yield from self._shows_little(given, judged.name)

    def _shows_little(self, given: sections.Observed, name: str) -> Iterator[Finding]:
        """A success says little if the control was seen to do too little better than placebo."""
        _, control, placebo = self._data(given).means
        remedy = "then shows little; read the test arm’s own comparison with placebo."
        if self.given.retention:
            if control <= placebo:
                message = f"In {name} the control did no better than placebo, so there was no effect to retain."
                yield warning("control_without_effect", f"{message} Retention {remedy}")
        elif self.margin <= placebo - control:
            margin, effect = (f.effect(self.scale.shown(loss)) for loss in (self.margin, placebo - control))
            message = f"In {name} the margin, {margin}, is wider than placebo versus control, {effect}."
            yield warning("margin_exceeds_control_effect", f"{message} Non-inferiority {remedy}")

    def describe_margin(self) -> Margin:
        if self.given.retention:
            return Margin("placebo_arm", "fixed", None, None, implied=self.scale.shown(self.margin))
        return super().describe_margin()

    def describe_test(self, arms: Arms | None) -> Analysis:
        """No one estimate decides the trial."""
        return super().describe_test(None)
