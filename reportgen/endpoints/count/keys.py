"""The keys that a count adds to a design, and the rules between them."""

from typing import Annotated

from pydantic import Field

from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.sections import ControlEventsPerYear, Observed
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between
from reportgen.inputs.rules import Violations, needed, unused


class CountAssumptions(Section):
    control_events_per_year: ControlEventsPerYear = None
    rate_ratio: f.Ratio | None = Field(
        default=None, title="rate ratio", description="the true rate ratio, test to control (1)"
    )
    dispersion: Annotated[float, between(0, 50, "[]")] | None = Field(
        default=None, title="dispersion", description="k, where a count with mean μ has the variance μ + kμ²"
    )
    exposure_years: Annotated[float, between(0.001, 20, "[]")] | None = Field(
        default=None, title="exposure in years", description="each participant's time at risk, in years (1)"
    )


class CountArm(Section):
    count: f.Count | None = Field(default=None, title="events", description="events")
    time: f.Positive | None = Field(default=None, title="time at risk", description="the arm's total time at risk")


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """The rate ratio, where it is given."""
    ratio = design.assumptions.rate_ratio
    return TypedEffect("rate_ratio", ratio) if ratio else None


def rules(design: EndpointDesign) -> Violations:
    """A size needs the control rate and, unless the counts are Poisson, their dispersion."""
    given = design.assumptions
    if design.size:
        yield from needed(given, "assumptions", "control_events_per_year", "give the control arm's events per year")
    if design.method == "poisson":
        reason = "where analysis.method is poisson, whose variance equals its mean"
        yield from unused(given, "assumptions", "dispersion", reason)
        if design.sensitivity:
            yield from unused(design.sensitivity, "sensitivity", "dispersion", reason)
    elif design.size:
        advice = "give k in the variance μ + kμ² (it is 1/theta from R's glm.nb), or set analysis.method to poisson"
        yield from needed(given, "assumptions", "dispersion", advice)


def result_rules(design: EndpointDesign, path: str, result: Observed) -> Violations:
    """Each arm's events and time, which are enough for a Poisson model alone."""
    fitted = "give the fitted rate ratio as test_vs_control"
    if result.strata:
        yield f"{path}.strata", f"are not taken for counts; {fitted}"
    elif design.analysis.given("covariates", "strata"):
        yield f"{path}.test_vs_control", f"is missing; totals cannot give an adjusted estimate, so {fitted}"
    elif design.method != "poisson":
        reason = "totals of events and time cannot give a negative binomial interval"
        yield f"{path}.test_vs_control", f"is missing; {reason}, so {fitted}"
    else:
        yield from needed(result, path, "test control", "give both arms, or test_vs_control")
        for place, cell in result.cells():
            yield from needed(cell, f"{path}.{place}", "count time", "give the arm's events and its total time at risk")
