"""The keys that a binary endpoint adds to a design, and the rules between them."""

from typing import Annotated

import numpy as np
from pydantic import Field

from reportgen import limits
from reportgen.endpoints.binary import strata_rules
from reportgen.endpoints.binary.null_boundary import benefit_of
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.scale import Scale
from reportgen.endpoints.sections import Observed
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section
from reportgen.inputs.rules import Violations, needed, unused
from reportgen.stats.approximation import Arms


class AssumedStratum(Section):
    name: f.Name = Field(title="name", description="the stratum's name")
    share: Annotated[float, f.between(1e-6, 1, "[]")] = Field(
        title="share", description="its share of the evaluable participants", json_schema_extra=f.IN_SHARES
    )
    control_rate: f.Rate = Field(
        title="control rate", description="the control arm's true rate in it", json_schema_extra=f.IN_SHARES
    )
    test_rate: f.Rate | None = Field(
        default=None,
        title="test rate",
        description="the test arm's true rate in it (the control's)",
        json_schema_extra=f.IN_SHARES,
    )

    @property
    def rates(self) -> Arms:
        """Both arms' rates, whether given or implied."""
        return Arms(self.test_rate or self.control_rate, self.control_rate)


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
    strata: Annotated[tuple[AssumedStratum, ...], f.Few] | None = Field(
        default=None,
        title="assumed strata",
        description="in place of the overall rates, each stratum's share and rates",
    )


class BinaryArm(Section):
    count: f.Count | None = Field(
        default=None, title="count", description="participants with the outcome; for a count, events"
    )
    n: f.ArmSize | None = Field(default=None, title="number analysed", description="participants analysed")


def overall_rates(design: EndpointDesign) -> Arms:
    """The assumed rates of the outcome as typed, averaged over any strata; None where the design assumes none."""
    given = design.assumptions
    if not given.strata:
        return Arms(given.test_rate or given.control_rate, given.control_rate)
    rates, shares = [one.rates for one in given.strata], [one.share for one in given.strata]
    return Arms(*np.average(rates, axis=0, weights=shares).round(12).tolist())


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """Test versus control, where both rates are given."""
    given, scale = design.assumptions, Scale.of(design)
    if not (given.strata or (given.test_rate and given.control_rate)):
        return None
    rates = Arms(*map(scale.rate, overall_rates(design)))
    return TypedEffect("strata" if given.strata else "test_rate", float(scale.value(benefit_of(scale, rates))))


def rules(design: EndpointDesign) -> Violations:
    """The control rate wherever something rests on it, and only those keys of a shape that it has."""
    given, margin = design.assumptions, design.margin
    margin_needs_rate = (
        margin.index
        or margin.shape != "fixed"
        or design.scale == "standardized"
        or design.method in ("chi_2013", "chi_li")
    )
    yield from strata_rules.rules(design, overall_rates(design).control)
    needs_rate = (
        design.size or given.test_rate or design.given("index_table") or (margin_needs_rate and not margin.anchor)
    )
    if needs_rate and not given.strata:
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
    if result.strata and (problem := strata_rules.against_tables(design)):
        yield f"{path}.strata", problem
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
