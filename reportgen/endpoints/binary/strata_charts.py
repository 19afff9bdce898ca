"""The figures of a stratified analysis: what the assumed strata save, and what each observed one shows."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.binary.observed import analyse_counts
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.planned import Planned
from reportgen.results.charts import Chart, Charts, Guide, Intervals, Line, Panel, Row
from reportgen.results.values import curve
from reportgen.stats.approximation import Arms

if TYPE_CHECKING:
    from reportgen.endpoints.binary.adjusted import AdjustedEndpoint
    from reportgen.endpoints.binary.stratified import StratifiedEndpoint

_STRATA_TO_A_FIGURE = 24
_PLACES = 3


def size_by_spread(endpoint: "StratifiedEndpoint", planned: Planned) -> Charts:
    """The size as the strata's rates are drawn together, to the unstratified size, or pushed apart."""
    size, spread = planned.size, float(np.ptp(endpoint.offsets.control))
    if size is None or size.target_power is None or spread < 1e-9:
        return
    offsets, overall = np.array(endpoint.offsets), np.array(endpoint.rates)[:, None]
    stretches = [x for x in np.linspace(0, 1.5, 31) if np.all(np.abs(overall + x * offsets - 0.5) < 0.5)]
    sizes = [planned.needed(replace(endpoint, offsets=Arms(*(x * offsets)))) for x in stretches]
    panel = Panel(
        "Highest less lowest control rate among the strata",
        "Evaluable in the control arm",
        (Line("This design", curve(spread * np.array(stretches), sizes)),),
        ((spread, planned.needed(endpoint)),),
    )
    alt = f"The size needed against the range of the strata’s control rates, which is assumed to be {f.rate(spread)}."
    yield "strata-spread", Chart(alt, (panel,))


def observed_strata(endpoint: "AdjustedEndpoint", planned: Planned) -> Charts:
    """A forest plot for each result that has strata. Every interval is at the level of a single analysis."""
    design, margin = endpoint.design, planned.margin
    limits = [Guide(value, "Margin") for value in (margin.value, margin.lower, margin.upper) if value is not None]
    guides = (Guide(float(design.no_difference), "No difference"), *limits)
    for position, result in enumerate(getattr(design, "observed", ()), 1):
        if result.endpoint not in (None, design.endpoint.name):
            continue
        rows = [_stratum_row(endpoint, stratum, i) for i, stratum in enumerate(result.strata or (), 1)]
        for page, start in enumerate(range(0, len(rows), _STRATA_TO_A_FIGURE), 1):
            together = _row(endpoint, "All strata", endpoint.infer(result, endpoint.critical))
            shown = (*rows[start : start + _STRATA_TO_A_FIGURE], replace(together, strong=True))
            axis = f"{design.comparison.label.capitalize()}, test versus control"
            alt = f"Forest plot of the strata of {result.name}. Over all of them the estimate is {together.text}."
            yield f"strata-{position}-{page}", Chart(alt, Intervals(axis, shown, guides, design.is_ratio))


def _stratum_row(endpoint: "AdjustedEndpoint", stratum: sections.Stratum, number: int) -> Row:
    """By the score interval, which exists in a small stratum where Wald's has no width."""
    design = endpoint.design
    by_score = design.analysis.model_copy(update={"method": "miettinen_nurminen"})
    null = replace(endpoint.null, design=design.model_copy(update={"analysis": by_score}))
    table = sections.Observed.model_construct(name="", test=stratum.test, control=stratum.control)
    return _row(endpoint, stratum.name or f"Stratum {number}", analyse_counts(null, table, None, endpoint.critical))


def _row(endpoint: "AdjustedEndpoint", label: str, found: Inference) -> Row:
    one = endpoint.scale.interval(found.estimate, found.lower, found.upper)
    text = f"{f.fixed(one.estimate, _PLACES)} ({f.span(one.lower, one.upper, _PLACES, [])})"
    return Row(label, one.estimate, text, (one.lower, one.upper))
