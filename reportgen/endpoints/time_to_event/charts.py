"""The figures of a time to event: the margin's index, and how the events accumulate."""

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.results.charts import Chart, Charts, Guide, Line, Panel
from reportgen.results.interim import Interim
from reportgen.results.size import Size
from reportgen.results.values import curve
from reportgen.stats.approximation import Arms
from reportgen.stats.survival import EventProjection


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


def events_chart(projection: EventProjection, size: Size, participants: Arms, interim: Interim | None) -> Chart:
    """Expected events by month, marked at each analysis."""
    months = np.linspace(0, 1.2 * (size.months or projection.accrual + projection.control_median), 61)
    marks: tuple[tuple[float | None, float | None], ...] = ((size.months, size.events),)
    if interim and interim.months and interim.sizes:
        marks = tuple(zip(interim.months, interim.sizes, strict=True))
    panel = Panel(
        "Months from the first participant",
        "Expected events",
        (Line("", curve(months, projection.events(participants, months))),),
        marks,
        uprights=(Guide(projection.accrual, "Accrual ends"),) if projection.accrual else (),
        y_kind="from_zero",
    )
    alt = f"Expected events over time, reaching {f.count(size.events)} at month {f.fixed(size.months, 1)}."
    return Chart(alt, (panel,))
