"""The sections that add to a plain design: more endpoints, re-estimation, priors, tables and checks."""

from typing import Annotated, Any

from pydantic import Field

from reportgen import limits
from reportgen.endpoints.history_keys import History
from reportgen.endpoints.sections import Margin
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Read, Section, between, items, one_of
from reportgen.inputs.scalars import Printed, read_number, read_printed, read_whole
from reportgen.spec.composed import Assumptions, EndpointSection, MethodChoice
from reportgen.spec.stopping import Claim

Matrix = tuple[tuple[float, ...], ...]


def _read_correlation(value: Any) -> float | Matrix:
    read = between(-1, 1, "[]").reader
    if not isinstance(value, list):
        return float(read(value))
    if not all(isinstance(row, list) and len(row) == len(value) for row in value):
        raise ValueError("must be one number, or a square matrix such as [[1, 0.5], [0.5, 1]]")
    return tuple(tuple(read(cell) for cell in row) for row in value)


def _read_figures(value: Any) -> Printed | tuple[Printed, ...]:
    if isinstance(value, list) and not 0 < len(value) <= limits.GRID_POINTS:
        raise ValueError(f"must list at least one figure, and at most the limit of {limits.GRID_POINTS}")
    return tuple(map(read_printed, value)) if isinstance(value, list) else read_printed(value)


_ONE_OR_MANY = {"type": ["number", "string", "array"]}
Correlations = Annotated[float | Matrix, Read(_read_correlation, _ONE_OR_MANY)]
Total = Annotated[int, between(4, limits.REESTIMATION_TOTAL, "[]", read_whole)]


class OwnAnalysis(Section):
    covariates: Annotated[tuple[f.Name, ...], items(limits.COVARIATES)] = Field(
        default=(), title="covariates", description="the baseline variables that its analysis adjusts for"
    )
    strata: Annotated[tuple[f.Name, ...], items(limits.COVARIATES)] = Field(
        default=(), title="strata", description="the factors that its analysis is stratified by"
    )
    method: MethodChoice = Field(title="test", description="this endpoint's test")


class FurtherEndpoint(Section):
    endpoint: EndpointSection = Field(title="endpoint", description="its name, type and direction")
    assumptions: Assumptions = Field(
        default_factory=Assumptions,
        title="assumptions",
        description="what is taken to be true, for the size and the power",
    )
    margin: Margin = Field(
        default_factory=Margin,
        title="margin",
        description="the largest loss that is acceptable; leave it out to derive it from the history",
    )
    history: History | None = Field(
        default=None,
        title="history",
        description="the control's effect in past trials, from which the margin can be derived",
    )
    analysis: OwnAnalysis | None = Field(
        default=None, title="analysis", description="a test of its own (the first endpoint's test, where it applies)"
    )


class Coprimary(Section):
    correlation: Correlations | None = Field(
        default=None,
        title="correlation",
        description="the correlation of the test statistics: a number or a matrix; 0 is cautious",
    )
    endpoints: Annotated[tuple[FurtherEndpoint, ...], items(limits.ENDPOINTS - 1)] = Field(
        title="further endpoints", description="the further endpoints, each with its endpoint, assumptions and margin"
    )
    try_correlations: Annotated[tuple[f.Correlation, ...], f.Grid] | None = Field(
        default=None, title="correlations to try", description="other values, to see what they do to the power"
    )


class Step(Section):
    claim: Annotated[Claim, one_of(Claim)] = Field(
        title="claim",
        description="noninferiority or superiority",
        json_schema_extra={"choices": {"noninferiority": "non-inferiority"}},
    )
    endpoint: f.Name | None = Field(default=None, title="endpoint", description="the endpoint's name (the primary)")
    after: Annotated[int, between(1, 2 * limits.ENDPOINTS, "[]", read_whole)] | None = Field(
        default=None, title="after step", description="the step, from 1, that must succeed first (the one before)"
    )


class Hierarchy(Section):
    steps: Annotated[tuple[Step, ...], items(2 * limits.ENDPOINTS, 2)] = Field(
        title="steps", description="the claims, in order"
    )
    endpoints: Annotated[tuple[FurtherEndpoint, ...], items(limits.ENDPOINTS - 1)] = Field(
        default=(), title="further endpoints", description="secondary endpoints that a step names"
    )
    correlation: Correlations = Field(
        default=0.0, title="correlation", description="between the endpoints' test statistics: a number or a matrix"
    )


class Reestimation(Section):
    pilot_total: Total = Field(
        title="size at the review",
        description="evaluable participants, in both arms, at the blinded review",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    min_total: Total | None = Field(
        default=None,
        title="minimum size",
        description="the fewest evaluable participants allowed, in both arms (the size at the review)",
        json_schema_extra=f.IN_PARTICIPANTS,
    )
    max_total: Total = Field(
        title="maximum size",
        description="the most evaluable participants allowed, in both arms",
        json_schema_extra=f.IN_PARTICIPANTS,
    )


class Prior(Section):
    mean: f.Number | None = Field(
        default=None, title="mean", description="its centre; for a ratio, the median (the assumed value)"
    )
    sd: f.Positive = Field(title="standard deviation", description="its SD; for a ratio, that of the log")


class Priors(Section):
    control_rate: Prior | None = Field(default=None, title="control rate", description="a beta prior")
    effect: Prior | None = Field(
        default=None, title="effect", description="a normal prior on test versus control; log-normal for a ratio"
    )
    sd: Prior | None = Field(default=None, title="standard deviation", description="a gamma prior")
    target: Annotated[float, between(0.3, 0.999, "[]")] | None = Field(
        default=None, title="target assurance", description="the assurance to size for", json_schema_extra=f.IN_SHARES
    )


class Simulation(Section):
    trials: Annotated[int, between(0, limits.SIMULATED_TRIALS, "[]", read_whole)] | None = Field(
        default=None, title="simulated trials", description="under each hypothesis; 0 for none (as many as are quick)"
    )
    seed: Annotated[int, between(0, 2**32 - 1, "[]", read_whole)] = Field(
        default=1, title="seed", description="of the random numbers"
    )
    scenarios: f.Flag = Field(default=False, title="simulate scenarios", description="simulate each scenario too")
    sensitivity: f.Flag = Field(
        default=False, title="simulate sensitivity", description="simulate the power in each sensitivity table too"
    )


class IndexTable(Section):
    margins: Annotated[tuple[f.Number, ...], f.Few] | None = Field(
        default=None, title="margins", description="margins to give the index of", json_schema_extra=f.ON_THE_SCALE
    )
    indices: Annotated[tuple[Annotated[float, between(0, 1)], ...], f.Few] | None = Field(
        default=None, title="indices", description="in place of margins, indices to give the margin of"
    )
    control_rates: Annotated[tuple[f.Rate, ...], f.Few] | None = Field(
        default=None, title="control rates", description="the rates at which to work them out"
    )


class Published(Section):
    label: f.Name = Field(title="label", description="what the figure is")
    path: f.Name = Field(title="result key", description="where it is in the results, such as size.n_control")
    increase_over: f.Name | None = Field(
        default=None, title="increase over", description="a second path: compare the relative increase over it"
    )
    value: Annotated[Printed | tuple[Printed, ...], Read(_read_figures, _ONE_OR_MANY)] = Field(
        title="value", description="the figure as printed, or a list"
    )
    source: f.Name = Field(title="source", description="where it is printed")
    tolerance: Annotated[float, between(0, f.INFINITE, "[)", read_number)] | None = Field(
        default=None,
        title="tolerance",
        description="how far the result may be from it (half a unit of the last digit typed)",
    )
    note: f.Line | None = Field(default=None, title="note", description="why it differs")
