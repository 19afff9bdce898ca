"""The keys that a time to event adds to a design, and the rules between them."""

from typing import Annotated

from pydantic import Field

from reportgen import formats
from reportgen.endpoints.design import EndpointDesign, in_months
from reportgen.endpoints.rows import TypedEffect
from reportgen.endpoints.sections import ControlEventsPerYear, Duration, Observed, Size
from reportgen.endpoints.time_to_event.curves import (
    CONTROL_FORMS,
    MEASURES,
    TEST_FORMS,
    StatedCurve,
    last_month,
)
from reportgen.inputs import fields as f
from reportgen.inputs.fields import Section, between
from reportgen.inputs.rules import Violations, exclusive, needed, unused
from reportgen.stats.time_to_event.projection import SurvivalCurve

TIMING_KEYS = (*CONTROL_FORMS, "weibull_shape", "dropout_per_year")
_OTHER_FORMS = f"or in its place {formats.series(CONTROL_FORMS[1:], 'or')}"


class ShareAtTime(Section):
    at_months: Duration = Field(title="time", description="the time from randomization", json_schema_extra=f.IN_MONTHS)
    value: f.Rate = Field(title="share", description="the share at that time", json_schema_extra=f.IN_SHARES)


class TimeToEventAssumptions(Section):
    hazard_ratio: f.Ratio | None = Field(
        default=None, title="hazard ratio", description="the true hazard ratio, test to control (1)"
    )
    test_survival: ShareAtTime | None = Field(
        default=None,
        title="test survival",
        description="in place of the hazard ratio, the test arm's share with no event by a time",
    )
    test_risk: ShareAtTime | None = Field(
        default=None,
        title="test risk",
        description="in place of the hazard ratio, the test arm's share with an event by a time",
    )
    retention: Annotated[float, between(-5, 5, "[]")] | None = Field(
        default=None,
        title="retained fraction",
        description="in place of the hazard ratio, the share of M1 truly retained",
    )
    control_median: f.Positive | None = Field(
        default=None, title="control median in months", description="the control arm's median time to event, in months"
    )
    control_survival: ShareAtTime | None = Field(
        default=None,
        title="control survival",
        description="in place of the median, the control arm's share with no event by a time",
    )
    control_risk: ShareAtTime | None = Field(
        default=None,
        title="control risk",
        description="in place of the median, the control arm's share with an event by a time",
    )
    control_events_per_year: ControlEventsPerYear = None
    weibull_shape: Annotated[float, between(0.2, 5, "[]")] | None = Field(
        default=None,
        title="Weibull shape",
        description="of both arms: below 1 the hazard falls with time, and above 1 it rises (1)",
    )
    dropout_per_year: f.Fraction | None = Field(
        default=None,
        title="dropout per year",
        description="the share lost to follow-up in a year (0)",
        json_schema_extra=f.IN_SHARES,
    )


def _control_curve(design: EndpointDesign) -> SurvivalCurve | None:
    stated = StatedCurve.of(design, CONTROL_FORMS)
    return stated.curve(design.assumptions.weibull_shape or 1.0) if stated else None


def typed_hazard_ratio(design: EndpointDesign) -> TypedEffect | None:
    """The hazard ratio, where it is given as one or follows from the two arms' curves."""
    test, control = StatedCurve.of(design, TEST_FORMS), _control_curve(design)
    if test and control:
        return TypedEffect(test.key, test.hazard_ratio_to(control))
    ratio = design.assumptions.hazard_ratio
    return TypedEffect("hazard_ratio", ratio) if ratio else None


def typed_effect(design: EndpointDesign) -> TypedEffect | None:
    """The same, on the design's own scale."""
    ratio, control, tau = typed_hazard_ratio(design), _control_curve(design), design.endpoint.at_months
    if design.is_ratio:
        return ratio
    if not (ratio and control and tau):
        return None
    return TypedEffect(ratio.key, float(MEASURES[design.scale].difference(control, tau, ratio.value)))


def rules(design: EndpointDesign) -> Violations:
    """The curves must be stated once, and the trial must last long enough to see what it compares."""
    yield from _curves(design)
    yield from _grids(design)
    if design.is_ratio:
        scales = formats.series(MEASURES, "or")
        yield from unused(design.endpoint, "endpoint", "at_months", f"unless endpoint.scale is {scales}")
    else:
        yield from _absolute_scale(design)
    if design.size:
        yield from _times(design, design.size)
        yield from _accrual(design.size)


def _curves(design: EndpointDesign) -> Violations:
    given = design.assumptions
    if given.retention is not None and design.is_ratio and not design.history:
        yield "assumptions.retention", "is a share of the effect in history; add history, or give hazard_ratio"
    if given.control_events_per_year and given.weibull_shape not in (None, 1):
        remedy = "delete it, or give control_risk at a time"
        yield "assumptions.weibull_shape", f"contradicts control_events_per_year, which is a constant hazard; {remedy}"
    relative = given.given(*TEST_FORMS) or ([] if design.is_ratio else given.given("hazard_ratio"))
    if relative and not given.given(*CONTROL_FORMS):
        yield "assumptions.control_survival", f"is missing; {relative[0]} needs the control arm's curve beside it"
    elif (ratio := typed_hazard_ratio(design)) and not 0.001 <= ratio.value <= 1000:
        problem = f"makes the hazard ratio {ratio.value:.3g}, which is outside 0.001 to 1,000"
        yield f"assumptions.{ratio.key}", f"{problem}; check both arms' times, and which is a survival and which a risk"


def _grids(design: EndpointDesign) -> Violations:
    """An arm's curve is varied in the form that it was given in."""
    given, grids = design.assumptions, design.sensitivity
    if not grids:
        return
    if design.is_ratio and not design.history:
        yield from unused(grids, "sensitivity", "retention", "without history")
    for key in (*CONTROL_FORMS, *TEST_FORMS):
        if not given.given(key):
            yield from unused(grids, "sensitivity", key, f"without assumptions.{key}")
    if not given.given(*CONTROL_FORMS):
        yield from unused(grids, "sensitivity", "weibull_shape dropout_per_year", "without the control arm's curve")
    elif design.size and not last_month(design):
        varied = " ".join([*given.given(*CONTROL_FORMS), "weibull_shape", "dropout_per_year"])
        yield from unused(grids, "sensitivity", varied, "without the trial's accrual and follow-up")
    elif given.control_events_per_year:
        yield from unused(grids, "sensitivity", "weibull_shape", "with control_events_per_year, a constant hazard")


def _absolute_scale(design: EndpointDesign) -> Violations:
    yield from needed(design.endpoint, "endpoint", "at_months", "give the time at which the curves are compared")
    yield from unused(design.margin, "margin", "index", "on this scale, which has no inferiority index")
    yield from unused(design, "", "index_table", "on this scale, which has no inferiority index")
    tau, control = design.endpoint.at_months, _control_curve(design)
    if tau and control and not 1e-7 < control.survival(tau) < 1 - 1e-7:
        whom = "no one" if control.survival(tau) > 0.5 else "everyone"
        key = design.assumptions.given(*CONTROL_FORMS)[0]
        yield (
            f"assumptions.{key}",
            f"gives next to {whom} an event by {in_months(tau)}; check it and endpoint.at_months",
        )
    if tau and design.size and last_month(design):
        yield from _followed_to_tau(design, design.size, tau)


def _followed_to_tau(design: EndpointDesign, size: Size, tau: float) -> Violations:
    shortest = size.fixed_followup_months or size.followup_months
    if shortest is None or tau <= shortest:
        return
    longest = size.fixed_followup_months or last_month(design)
    if tau >= longest:
        problem = f"is a time that no one is followed to, since follow-up ends by {in_months(longest)}"
        yield "endpoint.at_months", f"{problem}; compare the curves earlier, or follow participants for longer"
    elif design.given("interim"):
        problem = "with interim analyses, must let everyone reach endpoint.at_months"
        reason = "or the information does not grow in step with the participants analysed"
        yield "size.followup_months", f"{problem}, {reason}; write at least {formats.plain(tau)}"


def _why_times_are_needed(design: EndpointDesign, size: Size) -> str | None:
    if not design.is_ratio:
        return "the variance on this scale depends on it"
    given = design.assumptions
    wanted = size.given("accrual_months", "followup_months", "fixed_followup_months", "ramp_up", "n_control", "n_total")
    wanted += size.given("evaluable", "dropout") if size.share_evaluable < 1 else []
    wanted += given.given("dropout_per_year") if given.given(*TEST_FORMS) else given.given(*TIMING_KEYS)
    wanted += ["a further endpoint or test arm"] if design.one_of_several else []
    wanted += ["lachin_foulkes"] if size.formula == "lachin_foulkes" else []
    return f"{wanted[0]} serves to turn events into participants, which needs this too" if wanted else None


def _times(design: EndpointDesign, size: Size) -> Violations:
    """Events become participants only with the control arm's curve, and the time for which they are watched."""
    if size.fixed_followup_months or not design.is_ratio:
        reason = "where the trial is analysed at a planned time, and does not wait for events"
        yield from unused(size, "size", "events", f"{reason} (give n_total or power)")
    if size.fixed_followup_months and size.formula == "published":
        yield (
            "size.formula",
            "published gives a number of events, and fixed follow-up does not wait for them; delete it",
        )
    reason = _why_times_are_needed(design, size) or ""
    if not reason:
        return
    if not size.fixed_followup_months:
        yield from needed(size, "size", "accrual_months followup_months", f"{reason}; add it, or fixed_followup_months")
    elif size.ramp_up:
        yield from needed(size, "size", "accrual_months", "ramp_up is the start of it; add it")
    if not design.assumptions.given(*CONTROL_FORMS, *TEST_FORMS):
        yield "assumptions.control_median", f"is missing; {reason}; add it, {_OTHER_FORMS}"


def _accrual(size: Size) -> Violations:
    yield from exclusive(size, "size", "followup_months fixed_followup_months")
    if size.accrual_months == 0 and size.followup_months == 0:
        yield "size.followup_months", "leaves no time for events; write a number above 0"
    ramp = sum(stretch.months for stretch in size.ramp_up)
    if size.accrual_months is not None and ramp > size.accrual_months + 1e-9:
        problem = f"lasts {in_months(ramp)}, and accrual_months, which includes it, only {size.accrual_months:g}"
        yield "size.ramp_up", f"{problem}; shorten it, or lengthen accrual"


def result_rules(design: EndpointDesign, path: str, result: Observed) -> Violations:
    """No summary of an arm determines the estimate."""
    estimate = "hazard ratio" if design.is_ratio else "fitted difference"
    yield f"{path}.test_vs_control", f"is missing; for this endpoint type give the {estimate}, with limits or se"
