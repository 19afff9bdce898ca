"""The keys of a quoted estimate, and of the historical evidence."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from reportgen import limits
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between, items, one_of
from reportgen.inputs.scalars import read_printed

Pooling = Literal["fixed", "dersimonian_laird", "reml"]
RetentionScale = Literal["log", "linear"]
Level = Annotated[float, between(0.5, 0.9999, "[]")]


class _Uncertainty(Section):
    lower: f.Number | None = Field(default=None, title="lower limit", description="the lower confidence limit")
    upper: f.Number | None = Field(default=None, title="upper limit", description="the upper confidence limit")
    level: Level = Field(default=0.95, title="confidence level", description="the two-sided level of those limits")
    se: f.Positive | None = Field(
        default=None,
        title="standard error",
        description="in place of limits, the standard error; of the log, for a ratio",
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
    estimate: f.Number = Field(title="estimate", description="the point estimate")


class HistoricalTrial(_Uncertainty):
    study: f.Name = Field(title="study", description="the trial's name")
    estimate: f.Number | None = Field(default=None, title="estimate", description="control versus placebo")
    control_count: f.Count | None = Field(
        default=None, title="control count", description="participants with the outcome, or events, under the control"
    )
    control_n: f.Count | None = Field(default=None, title="control n", description="participants under the control")
    control_time: f.Positive | None = Field(
        default=None, title="control time", description="time at risk under the control"
    )
    placebo_count: f.Count | None = Field(
        default=None, title="placebo count", description="participants with the outcome, or events, under placebo"
    )
    placebo_n: f.Count | None = Field(default=None, title="placebo n", description="participants under placebo")
    placebo_time: f.Positive | None = Field(
        default=None, title="placebo time", description="time at risk under placebo"
    )


class History(Section):
    placebo_vs_control: Estimate | None = Field(
        default=None,
        title="placebo versus control",
        description="one estimate on the endpoint's scale, with placebo first",
    )
    control_vs_placebo: Estimate | None = Field(
        default=None,
        title="control versus placebo",
        description="one estimate on the endpoint's scale, with the control first",
    )
    placebo: Estimate | None = Field(
        default=None, title="placebo alone", description="the placebo arm's own rate or mean"
    )
    control: Estimate | None = Field(
        default=None, title="control alone", description="the control arm's own rate or mean"
    )
    trials: Annotated[tuple[HistoricalTrial, ...], items(limits.TRIALS)] | None = Field(
        default=None,
        title="historical trials",
        description="trials of control versus placebo to pool: a list, or a CSV, TSV or XLSX file beside the design",
    )
    pooling: Annotated[Pooling, one_of(Pooling, fixed="fixedeffect fixedeffects", dersimonian_laird="dl")] = Field(
        default="reml",
        title="pooling",
        description="how the trials are combined",
        json_schema_extra={
            "choices": {
                "fixed": "fixed effect",
                "dersimonian_laird": "random effects, DerSimonian–Laird",
                "reml": "random effects, REML",
            }
        },
    )
    hartung_knapp: f.Flag = Field(
        default=False,
        title="Hartung–Knapp limits",
        description="take the pooled limits from Hartung and Knapp's t interval",
    )
    source: f.Line | None = Field(default=None, title="source", description="where the historical data come from")
    confidence: Annotated[float, between(0, 0.9999, "[]")] = Field(
        default=0.95,
        title="level of the limit",
        description="the two-sided level of the limit that M1 starts from; 0 is the point estimate",
        json_schema_extra=f.IN_SHARES,
    )
    discount: f.NotNegative = Field(
        default=0.0, title="discount", description="an amount taken off the effect, on the retention scale"
    )
    discount_fraction: f.Fraction = Field(
        default=0.0,
        title="discount fraction",
        description="a share taken off the effect",
        json_schema_extra=f.IN_SHARES,
    )
    variance_inflation: Annotated[float, between(1, 100, "[]")] = Field(
        default=1.0,
        title="variance inflation",
        description="for a test of retention, a factor on the historical variance, as a further discount (1)",
    )
    retention: f.Fraction = Field(
        default=0.5,
        title="share to retain",
        description="the share of M1 that must be retained",
        json_schema_extra=f.IN_SHARES,
    )
    retention_scale: Annotated[RetentionScale, one_of(RetentionScale, log="logarithmic")] | None = Field(
        default=None,
        title="scale of retention",
        description="whether that is a share of the log ratio, or of ratio − 1 (log, except for the ratio test)",
    )
