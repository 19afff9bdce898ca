"""The sections of a design file that describe one endpoint and its evidence.

Choices and keys that come from the table of endpoint types are left open here; `spec/composed.py` fills them in.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from reportgen import limits
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, items, one_of
from reportgen.inputs.scalars import read_printed, read_whole

ARMS = ("test", "control")
Better = Literal["higher", "lower"]
Shape = Literal["fixed", "hybrid", "piecewise", "curve"]
Pooling = Literal["fixed", "dersimonian_laird", "reml"]
RetentionScale = Literal["log", "linear"]
Formula = Literal["normal", "exact", "published"]
Level = Annotated[float, between(0.5, 0.9999, "[]")]
Months = Annotated[float, between(0, 1200, "[]")]


class EndpointSection(Section):
    name: f.Name = Field(description="the endpoint's name, as it should be printed")
    type: str
    better: Annotated[Better, one_of(Better, higher="high larger greater", lower="low smaller")] | None = Field(
        default=None, description="higher or lower: which way the rate, the mean or the hazard is better"
    )
    scale: str | None = None


class _Uncertainty(Section):
    lower: f.Number | None = Field(default=None, description="the lower confidence limit")
    upper: f.Number | None = Field(default=None, description="the upper confidence limit")
    level: Level = Field(default=0.95, description="the two-sided level of those limits")
    se: f.Positive | None = Field(
        default=None, description="in place of limits, the standard error; of the log, for a ratio"
    )

    _half_unit: float = PrivateAttr(default=0.0)

    @model_validator(mode="wrap")
    @classmethod
    def _with_precision(cls, data: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        section = validate(data)
        if isinstance(data, dict):
            typed = [read_printed(data[key]) for key in section.given("estimate", "lower", "upper")]
            section._half_unit = min((number.half_unit for number in typed), default=0.0)
        return section

    @property
    def half_unit(self) -> float:
        """How far rounding may have moved the estimate or a limit, at the most decimals that any was typed to."""
        return self._half_unit


class Estimate(_Uncertainty):
    estimate: f.Number = Field(description="the point estimate")


class HistoricalTrial(_Uncertainty):
    study: f.Name = Field(description="the trial's name")
    estimate: f.Number | None = Field(default=None, description="control versus placebo")
    control_count: f.Count | None = None
    control_n: f.Count | None = None
    control_time: f.Positive | None = None
    placebo_count: f.Count | None = None
    placebo_n: f.Count | None = None
    placebo_time: f.Positive | None = None


class History(Section):
    placebo_vs_control: Estimate | None = None
    control_vs_placebo: Estimate | None = None
    placebo: Estimate | None = Field(default=None, description="the placebo arm's own rate or mean")
    control: Estimate | None = Field(default=None, description="the control arm's own rate or mean")
    trials: Annotated[tuple[HistoricalTrial, ...], items(limits.TRIALS)] | None = Field(
        default=None, description="a list of trials, or the name of a CSV, TSV or XLSX file beside the design"
    )
    pooling: Annotated[Pooling, one_of(Pooling, fixed="fixedeffect fixedeffects", dersimonian_laird="dl")] = "reml"
    hartung_knapp: f.Flag = Field(
        default=False, description="take the pooled limits from Hartung and Knapp's t interval"
    )
    source: f.Line | None = Field(default=None, description="where the historical data come from")
    confidence: Annotated[float, between(0, 0.9999, "[]")] = Field(
        default=0.95, description="the two-sided level of the limit that M1 starts from; 0 is the point estimate"
    )
    discount: f.NotNegative = Field(default=0.0, description="an amount taken off the effect, on the retention scale")
    discount_fraction: f.Fraction = Field(default=0.0, description="a share taken off the effect")
    retention: f.Fraction = Field(default=0.5, description="the share of M1 that must be retained")
    retention_scale: Annotated[RetentionScale, one_of(RetentionScale, log="logarithmic")] | None = None


class Margin(Section):
    value: f.Number | None = Field(default=None, description="the null value of test versus control")
    index: Annotated[float, between(0, 1)] | None = Field(
        default=None, description="in place of value, an inferiority index"
    )
    lower: f.Number | None = Field(default=None, description="the lower equivalence limit")
    upper: f.Number | None = Field(default=None, description="the upper equivalence limit")
    shape: Annotated[Shape, one_of(Shape)] = Field(
        default="fixed", description="how the margin follows the control rate"
    )
    anchor: f.Rate | None = Field(
        default=None, description="the control rate at which the margin is set (the assumed one)"
    )
    second_anchor: f.Rate | None = Field(default=None, description="where a piecewise margin's second tangent touches")
    slope: Annotated[float, between(-1, 10)] | None = Field(
        default=None, description="the line's slope (the tangent's)"
    )
    justification: f.Prose | None = Field(default=None, description="the clinical reason for the margin")


class Analysis(Section):
    method: str | None = None
    alpha_one_sided: Annotated[float, between(1e-6, 0.2, "[]")] | None = Field(default=None, description="(0.025)")
    alpha_two_sided: Annotated[float, between(2e-6, 0.4, "[]")] | None = Field(
        default=None, description="halved for the test"
    )
    critical_value: Annotated[float, between(0.8, 6, "[]")] | None = Field(
        default=None, description="in place of the normal's"
    )
    calibrate: Annotated[tuple[f.Rate, ...], items(2, 2)] | None = Field(
        default=None, description="[from, to]: the control rates over which the exact type I error must hold"
    )
    welch: f.Flag | None = Field(default=None, description="use Welch's t test (when the assumed SDs differ)")


class Stratum(Section):
    name: f.Name | None = None
    test: Any = Field(description="{count, n}")
    control: Any = Field(description="{count, n}")


class Observed(Section):
    name: f.Name = Field(description="the trial or analysis set")
    test: Any = None
    control: Any = None
    strata: Annotated[tuple[Stratum, ...], f.Few] | None = None
    test_vs_control: Estimate | None = None
    look: Annotated[int, between(1, limits.LOOKS, "[]", read_whole)] | None = Field(
        default=None, description="with interim looks, which one this is, from 1 (the last)"
    )

    def cells(self) -> list[tuple[str, Any]]:
        """Each arm's summary, stratum by stratum where there are strata, with its key."""
        parts: dict[str, Stratum | Observed] = {f"strata.{i}.": one for i, one in enumerate(self.strata or ())}
        arms = ((prefix + arm, getattr(part, arm)) for prefix, part in (parts or {"": self}).items() for arm in ARMS)
        return [(key, cell) for key, cell in arms if cell]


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
