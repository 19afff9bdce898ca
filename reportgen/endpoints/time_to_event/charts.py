"""The figures of a time to event: the margin's index, the assumed curves, and how the trial progresses."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.design import in_months
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.time_to_event.curves import analysis_months
from reportgen.results.charts import Chart, Charts, Guide, Line, Panel
from reportgen.results.size import Size
from reportgen.results.values import curve
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num
from reportgen.stats.time_to_event.projection import EventProjection


def index_chart(endpoint: Endpoint, planned: Planned) -> Charts:
    """The index against the hazard ratio, marked at the margin or, with none, at M2."""
    ratio, index = planned.margin.value, planned.margin.index
    if index is None and planned.history:
        ratio, index = planned.history.m2, planned.history.m2_index
    if index is None:
        return
    losses = np.linspace(1e-6, max(np.log(2), -1.2 * endpoint.margin), 60)
    line = Line("", curve(endpoint.scale.value(-losses), endpoint.index_of(-losses)))
    panel = Panel("Hazard ratio", "Inferiority index", (line,), ((ratio, index),), y_kind="from_zero")
    yield "index", Chart(f"The index against the hazard ratio; at {f.effect(ratio)} it is {f.fixed(index)}.", (panel,))


def curves_chart(
    projection: EventProjection, tau: float, limits: Sequence[float], as_risk: bool, equivalence: bool
) -> Chart:
    """The assumed curves, and the test arm's at each hazard ratio in `limits`, which put it on a null value."""
    times = tau * np.linspace(0, 1.1, 81)
    control, ratio = projection.control, projection.hazard_ratio

    def height(hazard_ratio: float, time: Num) -> Num:
        survival = control.times(hazard_ratio).survival(time)
        return 1 - survival if as_risk else survival

    is_alike = math.isclose(ratio, 1)
    ratios = {"Both arms, as assumed": 1.0} if is_alike else {"Control": 1.0, "Test, as assumed": ratio}
    for limit in limits:
        ratios[f"Test {'at a limit' if equivalence else 'on the margin'}, HR {f.fixed(limit, 2)}"] = limit
    lines = tuple(Line(label, curve(times, height(one, times)), i) for i, (label, one) in enumerate(ratios.items()))
    panel = Panel(
        "Months from randomization",
        "Cumulative risk" if as_risk else "Free of the event",
        lines,
        tuple((tau, float(height(one, tau))) for one in (1.0, *limits)),
        uprights=(Guide(tau, f"τ = {in_months(tau)}"),),
        y_kind="percent",
    )
    return Chart(f"The assumed curves; the control arm's is at {f.percent(height(1.0, tau))} at τ.", (panel,))


def progress_chart(
    projection: EventProjection, size: Size, participants: Arms, analyses: Sequence[tuple[float | None, float | None]]
) -> Chart:
    """Participants randomized and events expected by month, with each analysis marked at its month and its events."""
    accrual = projection.follow_up.accrual
    months = np.linspace(0, 1.2 * (size.months or accrual + projection.control.median), 61)
    axis, ends = "Months from the first participant", (Guide(accrual, "Accrual ends"),) if accrual else ()
    expected = Line("", curve(months, projection.events(participants, months)))
    events = Panel(axis, "Expected events", (expected,), tuple(analyses), uprights=ends, y_kind="from_zero")
    alt = f"Expected events over time, reaching {f.count(analyses[-1][1])} at month {f.fixed(size.months, 1)}."
    if not accrual:
        return Chart(alt, (events,))
    corners = np.array([0, *(start + length for start, length, _ in projection.follow_up.stretches), months[-1]])
    corners = np.maximum.accumulate(corners)
    entered = Line("", curve(corners, (size.randomized_total or 0) * projection.follow_up.entered(corners)))
    randomized = Panel(axis, "Participants randomized", (entered,), uprights=ends, y_kind="from_zero")
    return Chart(f"Accrual over {in_months(accrual)}. {alt}", (randomized, events))


def progress_to_planned_time(projection: EventProjection, planned: Planned, wait: float) -> Charts:
    """The same where an interim analysis comes `wait` months after its last participant joins."""
    size, people = planned.size, planned.participants
    if not (size and size.months and people):
        return
    months = analysis_months(
        projection.follow_up, planned.interim.looks if planned.interim else (1.0,), wait, size.months
    )
    analyses = [(month, float(projection.events(people, month))) for month in months.tolist()]
    yield "events-over-time", progress_chart(projection, size, people, analyses)
