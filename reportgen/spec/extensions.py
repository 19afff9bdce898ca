"""The sections that add to a plain design: more endpoints, looks, priors, tables and checks."""

from typing import Annotated, Any, Literal

from pydantic import Field

from reportgen import limits
from reportgen.endpoints.sections import History, Margin
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Read, Section, between, items, one_of
from reportgen.inputs.scalars import Printed, read_number, read_printed, read_whole, squeezed
from reportgen.spec.composed import Assumptions, EndpointSection, MethodChoice

Claim = Literal["noninferiority", "superiority"]
Matrix = tuple[tuple[float, ...], ...]

_NAMED_SPENDING = one_of(Literal["obrien_fleming", "pocock"], obrien_fleming="obf of obrienandfleming")


def _read_spending(value: Any) -> str | float:
    if isinstance(value, dict) and [squeezed(key) for key in value] == ["hwangshihdecani"]:
        return float(between(-20, 10, "[]").reader(*value.values()))
    try:
        return str(_NAMED_SPENDING.reader(value))
    except ValueError as error:
        raise ValueError(f"{error}, or {{hwang_shih_decani: -4}} with your own γ") from None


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


_SPENDING_SCHEMA = {"anyOf": [_NAMED_SPENDING.schema, {"type": "object", "properties": {"hwang_shih_decani": {}}}]}
_ONE_OR_MANY = {"type": ["number", "string", "array"]}
Spending = Annotated[str | float, Read(_read_spending, _SPENDING_SCHEMA)]
Correlations = Annotated[float | Matrix, Read(_read_correlation, _ONE_OR_MANY)]
Total = Annotated[int, between(4, limits.REESTIMATION_TOTAL, "[]", read_whole)]


class OwnAnalysis(Section):
    method: MethodChoice = Field(description="this endpoint's test")


class FurtherEndpoint(Section):
    endpoint: EndpointSection = Field(description="its name, type and direction")
    assumptions: Assumptions = Field(default_factory=Assumptions)
    margin: Margin = Field(default_factory=Margin)
    history: History | None = None
    analysis: OwnAnalysis | None = Field(default=None, description="(the first endpoint's test, where it applies)")


class Coprimary(Section):
    correlation: Correlations = Field(description="of the test statistics: a number or a matrix; 0 is cautious")
    endpoints: Annotated[tuple[FurtherEndpoint, ...], items(limits.ENDPOINTS - 1)] = Field(
        description="a list of further {endpoint, assumptions, margin} blocks"
    )
    try_correlations: Annotated[tuple[f.Correlation, ...], f.Grid] | None = None


class Step(Section):
    claim: Annotated[Claim, one_of(Claim)] = Field(description="noninferiority or superiority")
    endpoint: f.Name | None = Field(default=None, description="the endpoint's name (the primary)")
    after: Annotated[int, between(1, 2 * limits.ENDPOINTS, "[]", read_whole)] | None = Field(
        default=None, description="the step, from 1, that must succeed first (the one before)"
    )


class Hierarchy(Section):
    steps: Annotated[tuple[Step, ...], items(2 * limits.ENDPOINTS, 2)] = Field(description="the claims, in order")
    endpoints: Annotated[tuple[FurtherEndpoint, ...], items(limits.ENDPOINTS - 1)] = ()
    correlation: Correlations = Field(default=0.0, description="of the endpoints' test statistics")


class Interim(Section):
    looks: Annotated[tuple[Annotated[float, between(0.05, 1, "[]")], ...], items(limits.LOOKS, 2)] = Field(
        description="information fractions ending in 1, such as [0.5, 1]"
    )
    efficacy: Spending = Field(default="obrien_fleming", description="how the type I error is spent")
    futility: Spending | None = Field(default=None, description="how the type II error is spent; non-binding")


class Reestimation(Section):
    pilot_total: Total = Field(description="evaluable participants, in both arms, at the blinded review")
    max_total: Total = Field(description="the most evaluable participants allowed, in both arms")


class Prior(Section):
    mean: f.Number | None = Field(default=None, description="its centre (the assumed value); for a ratio, the median")
    sd: f.Positive = Field(description="its SD; for a ratio, that of the log")


class Priors(Section):
    control_rate: Prior | None = Field(default=None, description="a beta prior")
    effect: Prior | None = Field(
        default=None, description="a normal prior on test versus control; log-normal for a ratio"
    )
    sd: Prior | None = Field(default=None, description="a gamma prior")
    target: Annotated[float, between(0.3, 0.999, "[]")] | None = Field(
        default=None, description="the assurance to size for"
    )


class IndexTable(Section):
    margins: Annotated[tuple[f.Number, ...], f.Few] | None = Field(
        default=None, description="margins to give the index of"
    )
    indices: Annotated[tuple[Annotated[float, between(0, 1)], ...], f.Few] | None = None
    control_rates: Annotated[tuple[f.Rate, ...], f.Few] | None = None


class Published(Section):
    label: f.Name = Field(description="what the figure is")
    path: f.Name = Field(description="where it is in the results, such as size.n_control")
    increase_over: f.Name | None = Field(
        default=None, description="a second path: compare the relative increase over it"
    )
    value: Annotated[Printed | tuple[Printed, ...], Read(_read_figures, _ONE_OR_MANY)] = Field(
        description="the figure as printed, or a list"
    )
    source: f.Name = Field(description="where it is printed")
    tolerance: Annotated[float, between(0, f.INFINITE, "[)", read_number)] | None = Field(
        default=None, description="(half a unit of the last digit typed)"
    )
    note: f.Line | None = Field(default=None, description="why it differs")
