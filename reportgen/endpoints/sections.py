"""The sections of a design file that describe one endpoint, its size and its results.

Choices and keys that come from the table of endpoint types are left open here; `spec/composed.py` fills them in.
"""

from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen import limits
from reportgen.endpoints.arm_keys import Multiplicity, PowerFor, TestArm
from reportgen.endpoints.history_keys import Estimate
from reportgen.endpoints.layout_keys import ClusteredResult, PairsResult, WithinResult
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, items, one_of
from reportgen.inputs.scalars import read_whole

ARMS = ("test", "control")
Better = Literal["higher", "lower"]
Shape = Literal["fixed", "hybrid", "piecewise", "curve"]
Formula = Literal["normal", "exact", "published", "simulated", "lachin_foulkes"]
Months = Annotated[float, between(0, 1200, "[]")]
Duration = Annotated[float, between(0.01, 1200, "[]")]  # in months
ControlEventsPerYear = Annotated[  # an assumption of more than one type
    Annotated[float, between(1e-5, 1000, "[]")] | None,
    Field(title="control event rate per year", description="the control arm's events per person-year"),
]


class EndpointSection(Section):
    name: f.Name = Field(title="name", description="the endpoint's name, as it should be printed")
    type: str
    better: Annotated[Better, one_of(Better, higher="high larger greater", lower="low smaller")] | None = Field(
        default=None,
        title="better direction",
        description="higher or lower: which way the rate, the mean or the hazard is better",
    )
    scale: str | None = None
    at_months: Duration | None = Field(
        default=None,
        title="time of comparison",
        description="the time from randomization at which, or up to which, the survival curves are compared",
        json_schema_extra=f.IN_MONTHS,
    )


class Margin(Section):
    value: f.Number | None = Field(
        default=None,
        title="margin",
        description="the null value of test versus control",
        json_schema_extra=f.ON_THE_SCALE,
    )
    index: Annotated[float, between(0, 1)] | None = Field(
        default=None, title="inferiority index", description="in place of the margin, an index between 0 and 1"
    )
    lower: f.Number | None = Field(
        default=None, title="lower limit", description="the lower equivalence limit", json_schema_extra=f.ON_THE_SCALE
    )
    upper: f.Number | None = Field(
        default=None, title="upper limit", description="the upper equivalence limit", json_schema_extra=f.ON_THE_SCALE
    )
    shape: Annotated[Shape, one_of(Shape)] = Field(
        default="fixed", title="shape", description="how the margin follows the control rate"
    )
    anchor: f.Rate | None = Field(
        default=None,
        title="anchor",
        description="the control rate at which the margin is set (the assumed one)",
        json_schema_extra=f.IN_SHARES,
    )
    second_anchor: f.Rate | None = Field(
        default=None,
        title="second anchor",
        description="where a piecewise margin's second tangent touches",
        json_schema_extra=f.IN_SHARES,
    )
    slope: Annotated[float, between(-1, 10)] | None = Field(
        default=None, title="slope", description="the line's slope (the tangent's)"
    )
    justification: f.Prose | None = Field(
        default=None, title="justification", description="the clinical reason for the margin"
    )


class Analysis(Section):
    method: str | None = None
    alpha_one_sided: Annotated[float, between(1e-6, 0.2, "[]")] | None = Field(
        default=None, title="one-sided level", description="the type I error that is allowed (0.025)"
    )
    alpha_two_sided: Annotated[float, between(2e-6, 0.4, "[]")] | None = Field(
        default=None, title="two-sided level", description="in place of the one-sided level; halved for the test"
    )
    critical_value: Annotated[float, between(0.8, 6, "[]")] | None = Field(
        default=None,
        title="critical value",
        description="in place of the normal distribution's",
        json_schema_extra={"unit": "z"},
    )
    calibrate: Annotated[tuple[f.Rate, ...], items(2, 2)] | None = Field(
        default=None,
        title="calibration range",
        description="the lowest and highest control rates over which the exact type I error must hold",
    )
    covariates: Annotated[tuple[f.Name, ...], items(limits.COVARIATES)] = Field(
        default=(), title="covariates", description="the baseline variables that the analysis adjusts for"
    )
    strata: Annotated[tuple[f.Name, ...], items(limits.COVARIATES)] = Field(
        default=(), title="strata", description="the factors that the analysis is stratified by"
    )
    welch: f.Flag | None = Field(
        default=None, title="Welch's test", description="use Welch's t test (when the assumed SDs differ)"
    )
    multiplicity: Multiplicity | None = Field(
        default=None,
        title="multiplicity procedure",
        description="how the familywise error is held over several test arms",
        json_schema_extra={"choices": {name: name.title() for name in ("bonferroni", "dunnett", "holm", "hochberg")}},
    )


class Stratum(Section):
    name: f.Name | None = Field(default=None, title="name", description="the stratum's name")
    test: Any = Field(description="{count, n}")
    control: Any = Field(description="{count, n}")


class Observed(Section):
    name: f.Name = Field(title="name", description="the trial or analysis set")
    test: Any = None
    control: Any = None
    placebo: Any = None
    strata: Annotated[tuple[Stratum, ...], f.Few] | None = None
    test_vs_control: Estimate | None = Field(
        default=None, title="test versus control", description="in place of the arms, an estimate with its limits"
    )
    within: WithinResult | None = Field(
        default=None, title="within participants", description="of a crossover or paired trial, the fitted means"
    )
    pairs: PairsResult | None = Field(
        default=None, title="pairs", description="of a crossover or paired trial, the table of paired outcomes"
    )
    clustered: ClusteredResult | None = Field(
        default=None, title="between clusters", description="of a cluster randomized trial, the fitted comparison"
    )
    look: Annotated[int, between(1, limits.LOOKS, "[]", read_whole)] | None = Field(
        default=None, title="analysis number", description="with interim analyses, which one this is, from 1 (the last)"
    )

    def cells(self) -> list[tuple[str, Any]]:
        """Each arm's summary, stratum by stratum where there are strata, with its key."""
        parts: dict[str, Stratum | Observed] = {f"strata.{i}.": one for i, one in enumerate(self.strata or ())}
        arms = ((prefix + arm, getattr(part, arm)) for prefix, part in (parts or {"": self}).items() for arm in ARMS)
        return [(key, cell) for key, cell in (*arms, ("placebo", self.placebo)) if cell]


class TrialArms(Section):
    test: f.Name | None = Field(default=None, title="test treatment", description="the new treatment's name")
    control: f.Name | None = Field(default=None, title="control treatment", description="the active control's name")
    placebo: f.Name | None = Field(
        default=None,
        title="placebo",
        description="what the control is compared with, in past trials or in a placebo arm",
    )
    ratio: f.Allocation = Field(default=1.0, title="allocation ratio", description="test to control, as 2 or 2:1")
    tests: tuple[TestArm, ...] = ()


class RampStretch(Section):
    months: Duration = Field(title="length", description="how long this stretch lasts", json_schema_extra=f.IN_MONTHS)
    pace: Annotated[float, between(0.001, 1, "[]")] = Field(
        title="pace", description="the share of the full pace of accrual", json_schema_extra=f.IN_SHARES
    )


class Size(Section):
    power: f.Power | None = Field(
        default=None,
        title="target power",
        description="the power to size for, or to judge a given size against",
        json_schema_extra=f.IN_SHARES,
    )
    power_for: Annotated[PowerFor, one_of(PowerFor, all="every", any="atleastone")] = Field(
        default="each",
        title="power for",
        description="with several test arms, whether the power is for each of them, for any or for all",
    )
    n_control: f.ArmSize | None = Field(
        default=None,
        title="control arm size",
        description="a given number of evaluable participants in the control arm",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    n_test: f.ArmSize | None = Field(
        default=None,
        title="test arm size",
        description="with the control arm's size, in place of the allocation ratio",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    n_total: Annotated[int, between(2, 2 * limits.PARTICIPANTS, "[]", read_whole)] | None = Field(
        default=None,
        title="total size",
        description="a given number of evaluable participants, in all arms",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    events: f.ArmSize | None = Field(default=None, title="events", description="a given number of events")
    clusters_control: f.ArmSize | None = Field(
        default=None, title="control clusters", description="a given number of clusters in the control arm"
    )
    formula: Annotated[Formula, one_of(Formula)] = Field(
        default="normal",
        title="size formula",
        description="how the size is found from the power",
        json_schema_extra={"choices": {"normal": "normal approximation", "lachin_foulkes": "Lachin–Foulkes"}},
    )
    evaluable: Annotated[float, between(0.01, 1, "[]")] = Field(
        default=1.0, title="share evaluable", description="the share who can be analysed", json_schema_extra=f.IN_SHARES
    )
    dropout: Annotated[float, between(0, 0.99, "[]")] | None = Field(
        default=None,
        title="dropout",
        description="in place of the share evaluable, the share who cannot be analysed",
        json_schema_extra=f.IN_SHARES,
    )
    accrual_months: Months | None = Field(
        default=None,
        title="accrual",
        description="from the first participant to the last",
        json_schema_extra=f.IN_MONTHS,
    )
    followup_months: Months | None = Field(
        default=None, title="follow-up", description="after the last participant joins", json_schema_extra=f.IN_MONTHS
    )
    fixed_followup_months: Duration | None = Field(
        default=None,
        title="fixed follow-up",
        description="in place of follow-up to a common date, how long everyone is followed",
        json_schema_extra=f.IN_MONTHS,
    )
    ramp_up: Annotated[tuple[RampStretch, ...], f.Few] = Field(
        default=(), title="ramp-up", description="the first stretches of accrual, at less than the full pace"
    )

    @property
    def solved(self) -> bool:
        """Whether the size is to be found from the power, and is not given."""
        return not self.given("n_control", "n_total", "events", "clusters_control")

    @property
    def share_evaluable(self) -> float:
        """The share of those randomized who can be analysed, whichever way it was given."""
        return self.evaluable if self.dropout is None else round(1 - self.dropout, 12)
