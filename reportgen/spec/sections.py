"""The sections of a design file that describe one endpoint and its evidence."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from reportgen import limits
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, any_word, between, items, one_of
from reportgen.inputs.scalars import read_printed, read_whole

Kind = Literal["binary", "continuous", "time_to_event"]
Better = Literal["higher", "lower"]
ScaleName = Literal["difference", "risk_ratio", "odds_ratio", "standardized", "ratio", "hazard_ratio"]
Shape = Literal["fixed", "hybrid", "piecewise", "curve"]
Pooling = Literal["fixed", "dersimonian_laird", "reml"]
RetentionScale = Literal["log", "linear"]
Method = Literal[
    "score", "miettinen_nurminen", "wald", "newcombe", "exact", "chi_2013", "chi_li", "t", "z", "cox", "ratio",
    "synthesis",
]  # fmt: skip

_SCALE = any_word(
    ScaleName,
    difference="riskdifference ratedifference meandifference rd",
    risk_ratio="relativerisk rr",
    odds_ratio="or",
    standardized="standardised",
    ratio="geometricmeanratio ratioofgeometricmeans gmr",
    hazard_ratio="hr",
)
_METHOD = any_word(
    Method,
    score="farringtonmanning fm scoretest",
    miettinen_nurminen="mn miettinenandnurminen",
    wald="waldtest",
    newcombe="wilson newcombewilson hybridscore",
    exact="chan",
    chi_li="chiandli",
    t="ttest",
    z="ztest",
    cox="coxregression coxmodel logrank logranktest",
    ratio="ratiotest",
    synthesis="rothmann synthesistest",
)
MethodChoice = Annotated[Method, _METHOD]
Level = Annotated[float, between(0.5, 0.9999, "[]")]
HazardRatio = Annotated[float, between(0.001, 1000, "[]")]
Retention = Annotated[float, between(-5, 5, "[]")]


class Endpoint(Section):
    name: f.Name = Field(description="the endpoint's name, as it should be printed")
    type: Annotated[Kind, one_of(Kind, binary="dichotomous", time_to_event="survival tte")] = Field(
        description="binary, continuous or time_to_event"
    )
    better: Annotated[Better, one_of(Better, higher="high larger greater", lower="low smaller")] | None = Field(
        default=None, description="higher or lower: which way the rate, the mean or the hazard is better"
    )
    scale: Annotated[ScaleName, _SCALE] | None = Field(
        default=None, description="how the arms are compared (difference)"
    )


class Assumptions(Section):
    control_rate: f.Rate | None = Field(default=None, description="the control arm's true rate")
    test_rate: f.Rate | None = Field(default=None, description="the test arm's true rate (the control's)")
    sd: f.Positive | None = Field(default=None, description="the control arm's SD; of the logs, for a ratio")
    sd_test: f.Positive | None = Field(default=None, description="the test arm's SD (sd)")
    cv: f.Positive | None = Field(default=None, description="for a ratio, the coefficient of variation in place of sd")
    difference: f.Number | None = Field(
        default=None, description="the true difference in means, test minus control (0)"
    )
    ratio: HazardRatio | None = Field(default=None, description="the true ratio of geometric means (1)")
    hazard_ratio: HazardRatio | None = Field(default=None, description="the true hazard ratio, test to control (1)")
    retention: Retention | None = Field(
        default=None, description="in place of hazard_ratio, the share of M1 truly retained"
    )
    control_median: f.Positive | None = Field(
        default=None, description="the control arm's median time to event, in months"
    )
    dropout_per_year: f.Fraction | None = Field(default=None, description="the share lost to follow-up in a year (0)")


class Sensitivity(Section):
    control_rate: Annotated[tuple[f.Rate, ...], f.Grid] | None = None
    test_rate: Annotated[tuple[f.Rate, ...], f.Grid] | None = None
    sd: Annotated[tuple[f.Positive, ...], f.Grid] | None = None
    sd_test: Annotated[tuple[f.Positive, ...], f.Grid] | None = None
    cv: Annotated[tuple[f.Positive, ...], f.Grid] | None = None
    difference: Annotated[tuple[f.Number, ...], f.Grid] | None = None
    ratio: Annotated[tuple[HazardRatio, ...], f.Grid] | None = None
    hazard_ratio: Annotated[tuple[HazardRatio, ...], f.Grid] | None = None
    retention: Annotated[tuple[Retention, ...], f.Grid] | None = None
    control_median: Annotated[tuple[f.Positive, ...], f.Grid] | None = None
    dropout_per_year: Annotated[tuple[f.Fraction, ...], f.Grid] | None = None
    margin: Annotated[tuple[f.Number, ...], f.Grid] | None = Field(default=None, description="margins to try")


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


class Trial(_Uncertainty):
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
    trials: Annotated[tuple[Trial, ...], items(limits.TRIALS)] | None = Field(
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
    method: MethodChoice | None = Field(default=None, description="the test (score, t or cox, by the endpoint's type)")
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


class Cell(Section):
    count: f.Count | None = Field(default=None, description="participants with the outcome")
    mean: f.Number | None = Field(default=None, description="the arm's mean; of the logs, for a ratio")
    geometric_mean: f.Positive | None = Field(default=None, description="for a ratio, in place of mean")
    sd: f.Positive | None = Field(default=None, description="the arm's SD; of the logs, for a ratio")
    n: f.ArmSize = Field(description="participants analysed")


class Stratum(Section):
    name: f.Name | None = None
    test: Cell = Field(description="{count, n}")
    control: Cell = Field(description="{count, n}")


class Observed(Section):
    name: f.Name = Field(description="the trial or analysis set")
    test: Cell | None = None
    control: Cell | None = None
    strata: Annotated[tuple[Stratum, ...], f.Few] | None = None
    test_vs_control: Estimate | None = None
    look: Annotated[int, between(1, limits.LOOKS, "[]", read_whole)] | None = Field(
        default=None, description="with interim looks, which one this is, from 1 (the last)"
    )
