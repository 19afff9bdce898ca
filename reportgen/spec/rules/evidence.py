"""Rules for data: the historical trials, and observed results."""

import re
from collections import Counter

from reportgen.endpoints.history_keys import Estimate, HistoricalTrial, History
from reportgen.endpoints.sections import Observed
from reportgen.formats import series
from reportgen.inputs.rules import Violations, exclusive, needed, unused
from reportgen.spec.composed import Cell
from reportgen.spec.design import Design
from reportgen.spec.rules.comparisons import off_scale

# How RevMan, metafor, meta and Stata label the summary rows of a table.
_SUMMARY = re.compile(
    r"(sub-?|grand )?(totals?|overall|sum|summary|pooled|combined|meta-?analysis|all( trials| studies)?"
    r"|(re|fe|ee|ce) model|(random|fixed|common|equal)[ -]effects?( model)?)( effect| estimate)?\s*($|[(:,])",
    re.IGNORECASE,
)


def _sums_the_rest(trial: HistoricalTrial, trials: tuple[HistoricalTrial, ...]) -> bool:
    if trial is not trials[0] and trial is not trials[-1]:
        return False
    keys = trial.given("control_count", "placebo_count", "control_n", "placebo_n")
    sums = [sum(getattr(other, key) or 0 for other in trials) == 2 * getattr(trial, key) > 0 for key in keys]
    return len(trials) > 2 and len(keys) > 1 and all(sums)


def _estimate(design: Design, path: str, given: Estimate | HistoricalTrial, one_arm: bool = False) -> Violations:
    if given.se is not None:
        yield from unused(given, path, "lower upper level", "beside se")
    else:
        yield from needed(given, path, "lower upper", "give lower and upper confidence limits, or se")
    for key in given.given("estimate", "lower", "upper"):
        value = getattr(given, key)
        if not one_arm:
            yield from off_scale(design, f"{path}.{key}", value)
        elif (arm := design.comparison.arm) and not arm.low < value < arm.high:
            yield f"{path}.{key}", f"{value:g} is not a {arm.noun}; {arm.advice}"
    if given.se is not None and given.se > 5 and design.is_ratio:
        yield f"{path}.se", "is too large for this scale; give the standard error of the ratio's log"
    if given.lower is not None and given.upper is not None and given.estimate is not None:
        if given.lower >= given.upper:
            yield f"{path}.lower", f"{given.lower:g} is not below upper, {given.upper:g}; check, or swap them"
        elif not given.lower <= given.estimate <= given.upper:
            yield f"{path}.estimate", f"{given.estimate:g} lies outside its own lower and upper limits; check all three"


def _trial(design: Design, path: str, trial: HistoricalTrial) -> Violations:
    if trial.estimate is not None:
        yield from _estimate(design, path, trial)
        if trial.given("control_count", "placebo_count"):
            yield f"{path}.estimate", "cannot stand with counts; give the estimate or the counts, not both"
        return
    if design.comparison.pooled_as is None:
        yield (
            f"{path}.estimate",
            "is missing; for this endpoint type and scale, give control versus placebo with its se",
        )
        return
    size, other = ("time", "n") if design.comparison.in_person_time else ("n", "time")
    keys = f"control_count control_{size} placebo_count placebo_{size}"
    yield from needed(trial, path, keys, f"this endpoint type needs {keys.replace(' ', ', ')}; or an estimate")
    yield from unused(trial, path, "se lower upper level", "without an estimate")
    if not design.origin.files:  # in a table, a column that is not needed is only an extra column
        yield from unused(trial, path, f"control_{other} placebo_{other}", "for this endpoint type")
    for arm in ("control", "placebo"):
        count, n = getattr(trial, f"{arm}_count"), getattr(trial, f"{arm}_n")
        if count is not None and n is not None and (count > n or n == 0):
            yield f"{path}.{arm}_count", f"{count:,} of {n:,} is not possible; check it and {arm}_n"


def _source(design: Design, given: History) -> Violations:
    forms = "placebo_vs_control control_vs_placebo trials"
    yield from exclusive(given, "history", f"{forms} {'placebo' if given.placebo else 'control'}")
    if given.placebo or given.control:
        yield from needed(given, "history", "placebo control", "two separate arms need both placebo and control")
        if design.tests_retention or design.comparison.arm is None:
            yield "history.placebo", "two separate arms do not serve this scale or method; give placebo_vs_control"
    elif not given.given(*forms.split()):
        yield "history", "has no data; give placebo_vs_control, control_vs_placebo, trials, or placebo with control"
    for key in given.given("placebo_vs_control", "control_vs_placebo", "placebo", "control"):
        yield from _estimate(design, f"history.{key}", getattr(given, key), one_arm="_" not in key)
    seen: set[tuple[object, ...]] = set()
    for i, trial in enumerate(given.trials or ()):
        yield from _trial(design, f"history.trials.{i}", trial)
        if tuple(trial) in seen:
            yield f"history.trials.{i}", f"repeats '{trial.study}', which would be counted twice; delete the row"
        elif _SUMMARY.match(trial.study) or _sums_the_rest(trial, given.trials or ()):
            advice = (
                "delete the row or, if it is a trial, rename it" if _SUMMARY.match(trial.study) else "delete the row"
            )
            yield f"history.trials.{i}", f"'{trial.study}' looks like a total, and not a trial; {advice}"
        seen.add(tuple(trial))


def history(design: Design) -> Violations:
    """One form of historical data, with the options that apply to it."""
    given = design.history
    if given is None:
        return
    yield from _source(design, given)
    if not given.trials:
        yield from unused(given, "history", "pooling hartung_knapp", "without history.trials")
    elif given.hartung_knapp and (given.pooling == "fixed" or len(given.trials) < 2 or design.tests_retention):
        needs = "random-effects pooling of two or more trials, and a method with a fixed margin"
        yield "history.hartung_knapp", f"needs {needs}; delete it"
    if not design.is_ratio:
        yield from unused(given, "history", "retention_scale", "unless endpoint.scale is a ratio")
    elif design.tests_retention and given.retention_scale not in (None, design.test.retention):
        scales = "the synthesis method retains a share of the log ratio, and the ratio method a share of ratio − 1"
        yield "history.retention_scale", f"contradicts analysis.method: {scales}; delete it"
    if design.tests_retention and given.confidence:
        yield from unused(given, "history", "confidence", "with this method, which starts from the point estimate")
    if design.comparison.of_proportions and not design.is_ratio:
        yield from off_scale(design, "history.discount", given.discount)


def _arm_by_arm(design: Design, path: str, result: Observed) -> Violations:
    own = design.kind.arm_summary.model_fields
    foreign = " ".join(key for key in Cell.model_fields if key not in own)
    for place, cell in result.cells() if own else ():
        yield from unused(cell, f"{path}.{place}", foreign, f"for this endpoint type, which takes {series(own)}")
    yield from design.kind.result_rules(design, path, result)


def _in_own_form(design: Design, path: str, result: Observed, key: str) -> Violations:
    """A layout's own summary, in place of the arms."""
    given = getattr(result, key)
    if given is None:
        if not result.given("test", "control", "strata"):
            yield from needed(result, path, key, "give it, or test_vs_control")
        return
    if given.given("estimate"):
        yield from off_scale(design, f"{path}.{key}.estimate", given.estimate)
    yield from design.kind.result_rules(design, path, result)


def _other_forms(design: Design, path: str, result: Observed) -> Violations:
    own = design.kind.result_key
    others = " ".join(key for key in ("within", "pairs", "clustered") if key != own)
    yield from unused(result, path, others, f"for this endpoint type in a {design.layout_row.label}")
    if own:
        yield from exclusive(result, path, f"{own} test_vs_control")
        problem = f"has no effect in a {design.layout_row.label}, whose outcomes are not independent"
        for key in result.given("test", "control", "strata"):
            yield f"{path}.{key}", f"{problem}; give {own}, or test_vs_control"


def _result(design: Design, path: str, result: Observed) -> Violations:
    yield from _other_forms(design, path, result)
    yield from exclusive(result, path, f"{'test' if result.test else 'control'} strata test_vs_control")
    if result.test_vs_control:
        yield from _estimate(design, f"{path}.test_vs_control", result.test_vs_control)
        if design.bioequivalence and result.test_vs_control.se is None:
            advice = "give that of the limits, which in a bioequivalence report is usually 90%"
            yield from needed(result.test_vs_control, f"{path}.test_vs_control", "level", advice)
        if design.margin_moves:
            yield f"{path}.test_vs_control", "cannot be judged by this margin shape or method; give each arm's results"
    elif design.kind.result_key:
        yield from _in_own_form(design, path, result, design.kind.result_key)
    else:
        yield from _arm_by_arm(design, path, result)
    if not design.interim:
        yield from unused(result, path, "look information", "without interim")
    elif (result.look or 0) > len(design.interim.looks):
        yield f"{path}.look", f"is beyond the {len(design.interim.looks)} analyses in interim.looks; count them from 1"
    elif design.size is None:
        yield from unused(result, path, "information", "without size")


def observed(design: Design) -> Violations:
    """Each result in one form that suits the endpoint, under a name of its own."""
    names = Counter((result.name, result.arm, design.position_of(result.endpoint)) for result in design.observed)
    for i, result in enumerate(design.observed):
        yield from _result(design.of_endpoint(result.endpoint), f"observed.{i}", result)
        if names.pop((result.name, result.arm, design.position_of(result.endpoint)), 1) > 1:
            yield f"observed.{i}.name", f"'{result.name}' is used twice; give each result its own"
