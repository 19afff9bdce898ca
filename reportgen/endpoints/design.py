"""The part of a design that one endpoint needs, with the defaults that depend on more than one key."""

import math
from abc import abstractmethod
from dataclasses import replace
from typing import Any

from pydantic import Field, PrivateAttr

from reportgen import formats
from reportgen.endpoints.arm_keys import PlaceboArm
from reportgen.endpoints.history_keys import History
from reportgen.endpoints.layout_keys import LayoutSection
from reportgen.endpoints.layouts import LAYOUTS, Layout
from reportgen.endpoints.more_arms import MORE_ARMS
from reportgen.endpoints.rows import Comparison, EndpointType, Method
from reportgen.endpoints.sections import Analysis, EndpointSection, Margin, Size, TrialArms
from reportgen.errors import DesignError
from reportgen.inputs.fields import Section
from reportgen.inputs.origin import Origin


def in_months(time: float) -> str:
    """A time with its unit."""
    return f"{formats.plain(time)} month{'s' * (time != 1)}"


class EndpointDesign(Section):
    """`assumptions` and `sensitivity` have the keys of every type, of which the rules let through only its own."""

    arms: TrialArms
    layout: LayoutSection = Field(
        default_factory=LayoutSection,
        title="layout",
        description="parallel arms, a crossover, pairs or clusters",
    )
    placebo_arm: PlaceboArm | None = Field(
        default=None, title="placebo arm", description="a third arm, which shows assay sensitivity within the trial"
    )
    objective: str
    endpoint: EndpointSection
    assumptions: Any
    history: History | None
    margin: Margin
    analysis: Analysis
    size: Size | None
    sensitivity: Any

    _origin: Origin = PrivateAttr()
    _superiority_only: bool = PrivateAttr(default=False)

    @property
    @abstractmethod
    def kind(self) -> EndpointType:
        """The row of the endpoint's type, in this layout."""

    @property
    @abstractmethod
    def one_of_several(self) -> bool:
        """Whether the trial's participants serve other endpoints or comparisons too."""

    @property
    @abstractmethod
    def claims_superiority(self) -> bool:
        """Whether a step of the hierarchy tests this endpoint for superiority."""

    @property
    def layout_name(self) -> str:
        """The layout. A parallel trial with more than two arms has one of its own."""
        if self.layout.type != "parallel":
            return self.layout.type
        return "test_arms" if self.arms.tests else "placebo" if self.placebo_arm else "parallel"

    @property
    def layout_row(self) -> Layout:
        """The row of that layout."""
        return LAYOUTS.get(self.layout_name) or MORE_ARMS[self.layout_name]

    @property
    def origin(self) -> Origin:
        """Where it was written."""
        return self._origin

    def error(self, key: str, message: str) -> DesignError:
        """The error for a mistake that only shows once the design is worked through."""
        return DesignError([self._origin.problem(key, message)])

    @property
    def scale(self) -> str:
        """How the arms are compared."""
        return self.endpoint.scale or next(iter(self.kind.scales))

    @property
    def comparison(self) -> Comparison:
        """The row of that scale, with its time, if it has one, in its label."""
        row, time = self.kind.scales[self.scale], self.endpoint.at_months
        return replace(row, label=row.label.format(time=in_months(time))) if time else row

    @property
    def is_ratio(self) -> bool:
        """Whether they are compared by a ratio."""
        return self.scale.endswith("ratio")

    @property
    def no_difference(self) -> int:
        """The comparison of two arms that are alike."""
        return 1 if self.is_ratio else 0

    @property
    def method(self) -> str:
        """The name of the test."""
        serving = (name for name, row in self.kind.methods.items() if self.scale in row.scales)
        return self.analysis.method or next(serving, "")

    @property
    def test(self) -> Method:
        """The row of that test."""
        return self.kind.methods[self.method]

    @property
    def has_known_choices(self) -> bool:
        """Whether the scale and the test exist for this type. Until they do, they have no rows."""
        return self.scale in self.kind.scales and self.method in self.kind.methods

    @property
    def assumption_keys(self) -> list[str]:
        """The assumptions that this type and scale have."""
        lacking = self.comparison.lacks if self.scale in self.kind.scales else ()
        return [key for key in self.kind.assumptions.model_fields if key not in lacking]

    @property
    def tests_retention(self) -> bool:
        """Whether the test uses the historical estimate in place of a margin."""
        return self.has_known_choices and self.test.retention is not None

    @property
    def retention_within_trial(self) -> float | None:
        """The share of the control's effect over the placebo arm that is tested, in place of a margin."""
        return self.placebo_arm.retention if self.placebo_arm else None

    @property
    def linear_retention(self) -> bool:
        """Whether a share of the control's effect is a share of ratio − 1, and not of its log."""
        named = self.history.retention_scale if self.history else None
        return (named or self.test.retention) == "linear"

    @property
    def margin_moves(self) -> bool:
        """Whether the margin in force depends on the control arm's own result."""
        return self.margin.shape != "fixed" or (self.test.standardizes_margin and self.scale != "standardized")

    @property
    def higher_is_better(self) -> bool:
        """Whether a benefit raises the comparison. An equivalence trial need not say, and then it does."""
        if self.endpoint.better and self.comparison.falls_as_rises:
            return self.endpoint.better == "lower"
        return self.endpoint.better != "lower"

    @property
    def direction(self) -> str:
        """Which way is better, in words that cannot be taken for the other way beside the scale's name."""
        quantity, better = self.comparison.falls_as_rises, self.endpoint.better
        return f"a {better} {quantity} is better" if quantity else f"{better} is better"

    @property
    def allocation(self) -> float:
        """Participants in the test arm for each in the control arm."""
        if self.size and self.size.n_test and self.size.n_control:
            return self.size.n_test / self.size.n_control
        return self.arms.ratio

    @property
    def given_participants(self) -> tuple[int, int] | None:
        """The evaluable test and control arms, where the design gives its size in participants."""
        if self.layout_row.unit != "n_control":
            return None
        if self.size and self.size.n_total:
            return self.layout_row.split(self, self.size.n_total)
        if self.size and self.size.n_control:
            return math.ceil(round(self.allocation * self.size.n_control, 9)), self.size.n_control
        return None

    @property
    def equivalence(self) -> bool:
        """Whether there are two one-sided tests."""
        return self.objective == "equivalence"

    @property
    def bioequivalence(self) -> bool:
        """Whether the test is that of average bioequivalence: a 90% interval for a within-participant ratio."""
        has_usual_limits = self.equivalence and (self.margin.lower or 0) >= 0.8 and (self.margin.upper or 2) <= 1.25
        return has_usual_limits and self.layout_row.compares_within and self.is_ratio and self.alpha == 0.05

    @property
    def objective_name(self) -> str:
        """What the trial sets out to show."""
        return "bioequivalence" if self.bioequivalence else "equivalence" if self.equivalence else "non-inferiority"

    @property
    def superiority_only(self) -> bool:
        """Whether this is a secondary endpoint that is tested for superiority alone, and so has no margin."""
        return self._superiority_only

    @property
    def alpha(self) -> float:
        """The one-sided level."""
        return self.analysis.alpha_one_sided or (self.analysis.alpha_two_sided or 0.05) / 2
