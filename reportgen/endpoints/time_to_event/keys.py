"""The keys that a time to event adds to a design, and the rules between them."""

from typing import Annotated

from pydantic import Field

from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.sections import Observed
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between
from reportgen.inputs.rules import Violations, needed, unused


class TimeToEventAssumptions(Section):
    hazard_ratio: f.Ratio | None = Field(
        default=None, title="hazard ratio", description="the true hazard ratio, test to control (1)"
    )
    retention: Annotated[float, between(-5, 5, "[]")] | None = Field(
        default=None,
        title="retained fraction",
        description="in place of the hazard ratio, the share of M1 truly retained",
    )
    control_median: f.Positive | None = Field(
        default=None, title="control median in months", description="the control arm's median time to event, in months"
    )
    dropout_per_year: f.Fraction | None = Field(
        default=None,
        title="dropout per year",
        description="the share lost to follow-up in a year (0)",
        json_schema_extra=f.IN_SHARES,
    )


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """The hazard ratio, where it is given as one."""
    ratio = design.assumptions.hazard_ratio
    return TypedEffect("hazard_ratio", ratio) if ratio else None


def rules(design: EndpointDesign) -> Violations:
    """Retention needs history, and participants need the times."""
    given, grids = design.assumptions, design.sensitivity
    if given.retention is not None and not design.history:
        yield "assumptions.retention", "is a share of the effect in history; add history, or give hazard_ratio"
    if grids and not design.history:
        yield from unused(grids, "sensitivity", "retention", "without history")
    if grids and not given.control_median:
        yield from unused(grids, "sensitivity", "control_median dropout_per_year", "without assumptions.control_median")
    yield from _times(design)


def _times(design: EndpointDesign) -> Violations:
    """Events become participants only with a median, an accrual and a follow-up."""
    size = design.size
    if size is None:
        return
    wanted = size.given("accrual_months", "followup_months", "n_control", "n_total")
    wanted += size.given("evaluable", "dropout") if size.share_evaluable < 1 else []
    wanted += design.assumptions.given("control_median", "dropout_per_year")
    wanted += ["a further endpoint"] if design.one_of_several else []
    if not wanted:
        return
    reason = f"{wanted[0]} serves to turn events into participants, which needs this too; add it"
    yield from needed(size, "size", "accrual_months followup_months", reason)
    yield from needed(design.assumptions, "assumptions", "control_median", reason)
    if size.accrual_months == 0 and size.followup_months == 0:
        yield "size.followup_months", "leaves no time for events; write a number above 0"


def result_rules(design: EndpointDesign, path: str, result: Observed) -> Violations:
    """No summary of an arm determines the estimate."""
    yield f"{path}.test_vs_control", "is missing; for this endpoint type give the hazard ratio, with limits or se"
