"""The facts about a design's observed results that decide what the memo must explain."""

from dataclasses import dataclass

from reportgen.endpoints.history_keys import Estimate
from reportgen.figures.conduct import places_of_result
from reportgen.render.filters import confidence_level
from reportgen.results.observed import Observed
from reportgen.spec.composed import Observed as Given
from reportgen.study.conclusions import verdict
from reportgen.study.results import Results


@dataclass(frozen=True)
class ObservedFacts:
    """`converted` holds, for each result, its quoted interval if that was not at the level of the test."""

    some_computed: bool
    some_quoted: bool
    some_stratified: bool
    some_by_arm: bool
    some_by_standard_error: bool
    converted: list[Estimate | None]
    some_kept: bool  # whether a quoted interval was at that level
    superior: list[Observed]
    some_superior_unplanned: bool
    superiority_is_planned: bool
    with_retention: list[Observed]
    verdicts_differ: bool
    common_level: str | None
    places: list[int]  # of each result
    by_arm: dict[str, list[tuple[Given, str]]]  # each endpoint's results that have data, with their labels
    some_repeated: bool  # whether an endpoint has several results at one analysis
    not_deciding: list[str]  # the results that the verdict leaves out, by name
    adjusted: list[Observed]
    looks_without_result: list[str]  # of the primary endpoint, before that of an adjusted one
    has_ended: bool


def observed_facts(r: Results) -> ObservedFacts:
    """All are false or empty where there are no results."""
    results, estimates = r.observed, [given.test_vs_control for given in r.design.observed]
    levels = {confidence_level(one.confidence) for one in results}
    by_arm: dict[str, list[tuple[Given, str]]] = {}
    for given, one in zip(r.design.observed, results, strict=True):
        if not given.test_vs_control:
            by_arm.setdefault(one.endpoint or r.design.endpoint.name, []).append((given, one.label))
    of_the_primary = [one for one in results if r.design.position_of(one.endpoint) == 0]
    converted = [
        quoted if quoted and one.p_approximate and (one.lower, one.upper) != (quoted.lower, quoted.upper) else None
        for one, quoted in zip(results, estimates, strict=True)
    ]
    superior = [one for one in results if one.superior and one.noninferior and not r.design.equivalence]
    last_adjusted = max((one.look or 0 for one in results if one.adjusted), default=0)
    deciding_names = {one.name for one in results if one.decides}
    left_out = [one.label if one.name in deciding_names else one.name for one in results if not one.decides]
    return ObservedFacts(
        some_computed=any(not one.p_approximate for one in results),
        some_quoted=any(one.p_approximate for one in results),
        some_stratified=any(one.method == "stratified" for one in results),
        some_by_arm=None in estimates,
        some_by_standard_error=any(estimate and estimate.se for estimate in estimates),
        converted=converted,
        some_kept=any(one.p_approximate and not quoted for one, quoted in zip(results, converted, strict=True)),
        superior=superior,
        some_superior_unplanned=any(not r.design.of_endpoint(one.endpoint).claims_superiority for one in superior),
        superiority_is_planned=any(
            one.noninferior is not None and r.design.of_endpoint(one.endpoint).claims_superiority for one in results
        ),
        with_retention=[one for one in of_the_primary if one.retention],
        verdicts_differ=len(set(map(verdict, results))) > 1 and r.verdict is None,
        common_level=levels.pop() if len(levels) == 1 else None,
        places=[places_of_result(r, one) for one in results],
        by_arm=by_arm,
        some_repeated=len({(one.endpoint, one.arm, one.look) for one in results}) < len(results),
        not_deciding=list(dict.fromkeys(f"“{name}”" for name in left_out)),
        adjusted=[one for one in results if one.adjusted],
        looks_without_result=[str(k) for k in range(1, last_adjusted) if k not in {one.look for one in of_the_primary}],
        has_ended=any(one.decision in ("success", "failure", "futility") for one in results),
    )
