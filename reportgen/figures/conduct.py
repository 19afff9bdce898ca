"""Figures about the trial under way or finished: interim analyses, blinded re-estimation, and observed results."""

from collections.abc import Iterator, Sequence

from reportgen import formats as f
from reportgen.figures.margins import FOREST_ROWS, interval_row, result_places
from reportgen.results.charts import Chart, Charts, Guide, Intervals, Line, Panel
from reportgen.results.interim import Interim
from reportgen.results.observed import Observed
from reportgen.results.values import Curve
from reportgen.study.results import Results
from reportgen.study.vocabulary import capital, scale_name


def places_of_result(r: Results, one: Observed) -> int:
    """The decimals that suit a result, on its own endpoint's scale."""
    design = r.design.of_endpoint(one.endpoint)
    if design.bioequivalence:
        return 4
    if design is r.design:
        return result_places(r)
    size = one.margin or design.margin.upper or one.se or 1
    return 3 if design.is_ratio else max(f.places_for(size), design.comparison.least_places)


def _boundaries(r: Results, interim: Interim) -> Chart:
    claim = "Equivalence" if r.design.equivalence else "Non-inferiority"
    lines = [Line(f"{claim} shown", Curve(interim.looks, interim.efficacy_z), points=True)]
    if interim.futility_z:
        label = "Must stop for futility" if r.design.interim and r.design.interim.binding else "May stop for futility"
        # The two boundaries meet at the end, but that would hide an efficacy boundary that has no other point.
        end = interim.efficacy_z[-1] if any(interim.efficacy_z[:-1]) else None
        lines.append(Line(label, Curve(interim.looks, (*interim.futility_z, end)), 1, True))
    if interim.superiority_z_from_margin:
        lines.append(Line("Superiority shown", Curve(interim.looks, interim.superiority_z_from_margin), 2, True))
    primary = [one for one in r.observed if r.design.position_of(one.endpoint) < len(r.design.primaries)]
    marks = tuple((one.information or interim.looks[one.look - 1], one.z) for one in primary if one.look)
    origin = "nearer limit" if r.design.equivalence else "margin"
    panel = Panel("Share of the information", f"z, from the {origin}", tuple(lines), marks)
    bounds = f.series("none" if z is None else f.fixed(z) for z in interim.efficacy_z)
    return Chart(f"Stopping boundaries at {len(interim.looks)} analyses: {bounds}.", (panel,))


def _sharing_an_axis(r: Results) -> Iterator[Sequence[Observed]]:
    """The results of each forest plot. Endpoints share one if they have the same scale, unit and direction."""
    groups: dict[object, list[Observed]] = {}
    for one in r.observed:
        design = r.design.of_endpoint(one.endpoint)
        unit = None if design.is_ratio or design.comparison.of_proportions else one.endpoint
        limits = design.margin.lower, design.margin.upper
        groups.setdefault((scale_name(design), design.higher_is_better, unit, limits), []).append(one)
    for group in groups.values():
        for start in range(0, len(group), FOREST_ROWS):
            yield group[start : start + FOREST_ROWS]


def _forest(r: Results, results: Sequence[Observed]) -> Chart:
    design, first = r.design.of_endpoint(results[0].endpoint), r.design.position_of(results[0].endpoint)
    own = r.endpoints[first] if r.endpoints else r
    margin, history = own.margin, own.history
    guides = [Guide(float(design.no_difference), "No difference")]
    if history and history.m1 is not None and len({one.endpoint for one in results}) == 1:
        guides.append(Guide(history.m1, "M1"))
    guides += [Guide(x, "Limit") for x in (margin.lower, margin.upper) if x is not None]
    if margin.value is not None and all(abs((one.margin or 0) - margin.value) < 1e-9 for one in results):
        guides.append(Guide(margin.value, "Margin"))
    is_one_set = len(r.observed) > 1 and len({one.name for one in r.observed}) == 1
    rows = tuple(
        interval_row(
            capital(one.endpoint or one.arm or "") if is_one_set else one.label,
            one,
            places_of_result(r, one),
            tick=one.margin,
        )
        for one in results
    )
    alt = "Observed intervals against the margin. " + "; ".join(f"{row.label}: {row.text}" for row in rows) + "."
    axis = f"{capital(scale_name(design))}, test versus control"
    return Chart(alt, Intervals(axis, rows, tuple(guides), design.is_ratio))


def conduct_charts(r: Results) -> Charts:
    """Those that apply to this design."""
    if r.interim:
        yield "boundaries", _boundaries(r, r.interim)
    if review := r.reestimation:
        lines = (Line("", r.curves["final_size"]),)
        panel = Panel("Final evaluable participants", "Chance of no more", lines, y_kind="percent")
        alt = f"The distribution of the final size, whose median is {f.count(review.total_50)}."
        yield "final-size", Chart(alt, (panel,))
    for number, results in enumerate(_sharing_an_axis(r), 1):
        yield "observed" + (f"-{number}" if number > 1 else ""), _forest(r, results)
