"""The keys that a binary endpoint adds to a design, and the rules between them."""

from pydantic import Field

from reportgen import limits
from reportgen.endpoints.binary.null_boundary import benefit_of
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.scale import Scale
from reportgen.endpoints.sections import Observed
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations, needed, unused
from reportgen.stats.approximation import Arms


class BinaryAssumptions(Section):
    control_rate: f.Rate | None = Field(
        default=None, title="control rate", description="the control arm's true rate", json_schema_extra=f.IN_SHARES
    )
    test_rate: f.Rate | None = Field(
        default=None,
        title="test rate",
        description="the test arm's true rate (the control's)",
        json_schema_extra=f.IN_SHARES,
    )


class BinaryArm(Section):
    count: f.Count | None = Field(
        default=None, title="count", description="participants with the outcome; for a count, events"
    )
    n: f.ArmSize | None = Field(default=None, title="number analysed", description="participants analysed")


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """Test versus control, where both rates are given."""
    given, scale = design.assumptions, Scale.of(design)
    if not (given.test_rate and given.control_rate):
        return None
    rates = Arms(scale.rate(given.test_rate), scale.rate(given.control_rate))
    return TypedEffect("test_rate", float(scale.value(benefit_of(scale, rates))))


def rules(design: EndpointDesign) -> Violations:
    """The control rate wherever something rests on it, and only those keys of a shape that it has."""
    given, margin = design.assumptions, design.margin
    margin_needs_rate = (
        margin.index
        or margin.shape != "fixed"
        or design.scale == "standardized"
        or design.method in ("chi_2013", "chi_li")
    )
    if design.size or given.test_rate or design.given("index_table") or (margin_needs_rate and not margin.anchor):
        yield from needed(given, "assumptions", "control_rate", "give the control arm's rate, such as 0.80")
    if design.tests_retention:
        return
    if design.equivalence:
        yield from unused(margin, "margin", "anchor", "unless the objective is non-inferiority")
    if margin.shape not in ("hybrid", "piecewise"):
        yield from unused(margin, "margin", "slope", "unless margin.shape is hybrid or piecewise")
    if margin.shape != "piecewise":
        yield from unused(margin, "margin", "second_anchor", "unless margin.shape is piecewise")
        return
    yield from needed(margin, "margin", "second_anchor", "this shape needs the control rate of its second tangent")
    if margin.second_anchor and margin.second_anchor == (margin.anchor or given.control_rate):
        yield "margin.second_anchor", "is the first anchor again; choose another rate, or margin.shape hybrid"


def result_rules(design: EndpointDesign, path: str, result: Observed) -> Violations:
    """A count out of n for each arm, or for each arm in each stratum."""
    has_stratified_form = design.scale == "difference" and design.method in ("score", "miettinen_nurminen")
    if result.strata and (design.margin_moves or not has_stratified_form):
        needs = "the difference scale, a fixed shape, and the score or miettinen_nurminen method"
        yield f"{path}.strata", f"need {needs}; change those, or add the strata up"
        return
    if not result.strata:
        yield from needed(result, path, "test control", "give both arms, or strata, or test_vs_control")
    for place, cell in result.cells():
        yield from _arm(design, f"{path}.{place}", cell)


def _arm(design: EndpointDesign, path: str, cell: BinaryArm) -> Violations:
    yield from needed(cell, path, "count", "give the number of participants with the outcome")
    yield from needed(cell, path, "n", "give the number of participants analysed")
    if cell.n is None:
        return
    if (cell.count or 0) > cell.n:
        yield f"{path}.count", f"{cell.count:,} is more than n, {cell.n:,}; check both"
    if design.method == "exact" and cell.n > limits.CHAN_PARTICIPANTS:
        yield f"{path}.n", f"is past the limit of {limits.CHAN_PARTICIPANTS:,} for the exact method; use score"
