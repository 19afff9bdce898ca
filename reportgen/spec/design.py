"""A whole design, with the defaults that depend on more than one key."""

import math
from typing import Annotated, Any, Literal

from pydantic import Field, PrivateAttr

from reportgen import limits
from reportgen.errors import DesignError
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Read, Section, between, items, one_of
from reportgen.inputs.origin import Origin
from reportgen.inputs.scalars import quoted, read_whole, squeezed
from reportgen.spec.extensions import Coprimary, Hierarchy, IndexTable, Interim, Priors, Published, Reestimation
from reportgen.spec.scope import SUPERIORITY
from reportgen.spec.sections import (
    Analysis,
    Assumptions,
    Endpoint,
    History,
    Margin,
    Method,
    Observed,
    ScaleName,
    Sensitivity,
)
from reportgen.spec.wording import Document, Estimand, Study

FORMAT = 1
Objective = Literal["noninferiority", "equivalence"]
Formula = Literal["normal", "exact", "published"]
Months = Annotated[float, between(0, 1200, "[]")]

# The first of each is the default.
SCALES: dict[str, tuple[ScaleName, ...]] = {
    "binary": ("difference", "risk_ratio", "odds_ratio", "standardized"),
    "continuous": ("difference", "ratio", "standardized"),
    "time_to_event": ("hazard_ratio",),
}
METHODS: dict[str, tuple[Method, ...]] = {
    "binary": ("score", "miettinen_nurminen", "wald", "newcombe", "exact", "chi_2013", "chi_li", "synthesis"),
    "continuous": ("t", "z", "chi_li", "synthesis"),
    "time_to_event": ("cox", "ratio", "synthesis"),
}


def _read_format(value: Any) -> int:
    if read_whole(value) != FORMAT:
        raise ValueError(f"{quoted(value)} is not a format that this release reads; write 1, or upgrade reportgen")
    return FORMAT


_OBJECTIVE = one_of(Objective, noninferiority="ni")


def _read_objective(value: Any) -> str:
    if squeezed(value).startswith("superior"):
        raise ValueError(SUPERIORITY)
    return str(_OBJECTIVE.reader(value))


class TrialArms(Section):
    test: f.Name | None = None
    control: f.Name | None = None
    placebo: f.Name | None = None
    ratio: f.Allocation = Field(default=1.0, description="test to control, as 2 or 2:1")


class Size(Section):
    power: f.Power | None = Field(default=None, description="the power to size for, or to judge a given size against")
    n_control: f.ArmSize | None = Field(default=None, description="a given number of evaluable controls")
    n_test: f.ArmSize | None = Field(default=None, description="with n_control, in place of arms.ratio")
    n_total: Annotated[int, between(2, 2 * limits.PARTICIPANTS, "[]", read_whole)] | None = Field(
        default=None, description="a given number of evaluable participants, in all arms"
    )
    events: f.ArmSize | None = Field(default=None, description="a given number of events")
    formula: Annotated[Formula, one_of(Formula)] = "normal"
    evaluable: Annotated[float, between(0.01, 1, "[]")] = Field(
        default=1.0, description="the share who can be analysed"
    )
    dropout: Annotated[float, between(0, 0.99, "[]")] | None = Field(
        default=None, description="in place of evaluable, the share who cannot be analysed"
    )
    accrual_months: Months | None = None
    followup_months: Months | None = Field(default=None, description="after the last participant joins")

    @property
    def solved(self) -> bool:
        """Whether the size is to be found from the power, and is not given."""
        return not self.given("n_control", "n_total", "events")

    @property
    def share_evaluable(self) -> float:
        """The share of those randomized who can be analysed, whichever way it was given."""
        return self.evaluable if self.dropout is None else round(1 - self.dropout, 12)


class Design(Section):
    """A valid design. Get one from `reportgen.load`."""

    format: Annotated[int, Read(_read_format)] = Field(default=FORMAT, description="the version of this file format")
    study: Study = Field(description="its id and title")
    arms: TrialArms = Field(default_factory=TrialArms)
    objective: Annotated[Objective, Read(_read_objective, _OBJECTIVE.schema)] = "noninferiority"
    endpoint: Endpoint = Field(description="its name, type and which way is better")
    assumptions: Assumptions = Field(default_factory=Assumptions)
    history: History | None = None
    margin: Margin = Field(default_factory=Margin)
    analysis: Analysis = Field(default_factory=Analysis)
    size: Size | None = None
    sensitivity: Sensitivity | None = Field(default=None, description="for a key of assumptions, the values to try")
    scenarios: dict[str, Any] = Field(default={}, description="named variants, each merged over the design")
    observed: Annotated[tuple[Observed, ...], items(limits.LIST_ITEMS, 0)] = ()
    published: Annotated[tuple[Published, ...], items(limits.LIST_ITEMS, 0)] = ()
    coprimary: Coprimary | None = None
    hierarchy: Hierarchy | None = None
    interim: Interim | None = None
    reestimation: Reestimation | None = None
    priors: Priors | None = None
    index_table: IndexTable | None = None
    estimand: Estimand = Field(default_factory=Estimand)
    document: Document = Field(default_factory=Document)

    _origin: Origin = PrivateAttr()
    _variants: dict[str, tuple[str, "Design"]] = PrivateAttr(default_factory=dict)
    _superiority_only: bool = PrivateAttr(default=False)

    def placed(self, origin: Origin, variants: dict[str, tuple[str, "Design"]] | None = None) -> "Design":
        """A copy that knows where it was written, and its scenarios."""
        copy = self.model_copy()
        copy._origin, copy._variants = origin, variants or {}
        return copy

    @property
    def origin(self) -> Origin:
        """Where it was written."""
        return self._origin

    @property
    def variants(self) -> dict[str, tuple[str, "Design"]]:
        """Each scenario's label and whole design."""
        return dict(self._variants)

    def error(self, key: str, message: str) -> DesignError:
        """The error for a mistake that only shows once the design is worked through."""
        return DesignError([self._origin.problem(key, message)])

    @property
    def scale(self) -> ScaleName:
        """How the arms are compared."""
        return self.endpoint.scale or SCALES[self.endpoint.type][0]

    @property
    def higher_is_better(self) -> bool:
        """The direction that counts as a benefit. An equivalence trial need not name one, and then it is higher."""
        return self.endpoint.better != "lower"

    @property
    def allocation(self) -> float:
        """Participants in the test arm for each in the control arm."""
        if self.size and self.size.n_test and self.size.n_control:
            return self.size.n_test / self.size.n_control
        return self.arms.ratio

    @property
    def given_participants(self) -> tuple[int, int] | None:
        """The evaluable test and control arms, where the design gives its size in participants."""
        if self.size and self.size.n_total:
            control = round(self.size.n_total / (1 + self.allocation))
            return self.size.n_total - control, control
        if self.size and self.size.n_control:
            return math.ceil(round(self.allocation * self.size.n_control, 9)), self.size.n_control
        return None

    @property
    def is_ratio(self) -> bool:
        """Whether that is by a ratio."""
        return self.scale.endswith("ratio")

    @property
    def method(self) -> Method:
        """The test."""
        return self.analysis.method or ("chi_li" if self.scale == "standardized" else METHODS[self.endpoint.type][0])

    @property
    def tests_retention(self) -> bool:
        """Whether the test uses the historical estimate in place of a margin."""
        return self.method in ("synthesis", "ratio")

    @property
    def equivalence(self) -> bool:
        """Whether there are two one-sided tests."""
        return self.objective == "equivalence"

    @property
    def superiority_only(self) -> bool:
        """Whether this is a secondary endpoint that is tested for superiority alone, and so has no margin."""
        return self._superiority_only

    @property
    def alpha(self) -> float:
        """The one-sided level."""
        return self.analysis.alpha_one_sided or (self.analysis.alpha_two_sided or 0.05) / 2

    @property
    def linear_retention(self) -> bool:
        """Whether a share of the control's effect is a share of ratio − 1, and not of its log."""
        named = self.history.retention_scale if self.history else None
        return named == "linear" or (named is None and self.method == "ratio")

    @property
    def margin_moves(self) -> bool:
        """Whether the margin in force depends on the control arm's own result."""
        return self.margin.shape != "fixed" or (self.method == "chi_li" and self.scale == "difference")

    @property
    def endpoint_group(self) -> tuple[str, Coprimary | Hierarchy | None]:
        """The section that holds any further endpoints, with its key."""
        return ("coprimary", self.coprimary) if self.coprimary else ("hierarchy", self.hierarchy)

    @property
    def further(self) -> tuple["Design", ...]:
        """Each co-primary or secondary endpoint, as a design of its own in the same trial."""
        section, group = self.endpoint_group
        designs = []
        for i, block in enumerate(group.endpoints if group else ()):
            scale = block.endpoint.scale or SCALES[block.endpoint.type][0]
            alike = (block.endpoint.type, scale) == (self.endpoint.type, self.scale) and not self.tests_retention
            method = block.analysis.method if block.analysis else self.analysis.method if alike else None
            own = {key: getattr(block, key) for key in ("endpoint", "assumptions", "margin", "history")}
            shared = {key: getattr(self, key) for key in ("study", "arms", "objective", "size")}
            analysis = Analysis.model_construct(method=method, alpha_one_sided=self.alpha)
            design = Design.model_construct(**own, **shared, analysis=analysis)
            steps = self.hierarchy.steps if self.hierarchy and not self.coprimary else ()
            claims = {step.claim for step in steps if step.endpoint == block.endpoint.name}
            design._superiority_only = claims == {"superiority"}
            designs.append(design.placed(self._origin.within(section, "endpoints", str(i))))
        return tuple(designs)
