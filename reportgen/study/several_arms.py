"""What is reported of several test arms: each one's power, the procedure, and the verdict on their results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

import numpy as np

from reportgen.results.arms import ArmComparison, Multiplicity, ProcedureTried
from reportgen.results.observed import Decision, Observed, Standing, Verdict
from reportgen.results.review import Finding, warning
from reportgen.results.values import Curve, curve
from reportgen.spec import composed
from reportgen.spec.design import Design
from reportgen.stats import many_to_one
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, upper_z
from reportgen.study.observed import judge
from reportgen.trial.margin import endpoint_of
from reportgen.trial.several_arms import SeveralArms
from reportgen.trial.size import Trial


def _rule(trial: Trial) -> SeveralArms:
    assert isinstance(trial.rule, SeveralArms)
    return trial.rule


def describe_comparisons(trial: Trial) -> tuple[ArmComparison, ...]:
    """Each arm's power is that under the procedure."""
    design = trial.design
    powers = _rule(trial).arm_chances(trial.endpoint, trial.size, rounded=True).each.tolist() if trial.size else None
    return tuple(
        ArmComparison(arm.name, endpoint_of(own).describe_assumed(), powers[i] if powers else None)
        for i, (arm, own) in enumerate(zip(design.arms.tests, design.test_arms, strict=True))
    )


def _tried(trial: Trial, rule: SeveralArms) -> ProcedureTried:
    chances, needed = rule.arm_chances(trial.endpoint, trial.size, rounded=True), rule.needed(trial.endpoint)
    size = rule.whole(trial.endpoint, needed) if needed < 1e12 else None
    return ProcedureTried(rule.procedure, float(chances.each.min()), float(chances.any), float(chances.all), size)


def describe_multiplicity(trial: Trial) -> Multiplicity:
    """The procedure's levels, and what each of the procedures that this trial could use would give."""
    rule, primary = _rule(trial), trial.endpoint
    valid = [name for name in get_args(many_to_one.Procedure) if not (name == "hochberg" and trial.design.equivalence)]
    return Multiplicity(
        procedure=rule.procedure,
        critical_z=rule.criticals,
        nominal_alpha=tuple(map(primary.nominal_alpha, rule.criticals)),
        correlation=float(many_to_one.loading(rule.null_variances, Arms(trial.design.allocation, 1.0)) ** 2),
        leading=rule.leading,
        procedures=tuple(_tried(trial, rule.by_procedure(name, primary)) for name in valid if trial.size),
    )


def power_curves(trial: Trial, sizes: Array) -> Iterator[tuple[str, Curve]]:
    """The three kinds of power, against the size."""
    found = [_rule(trial).arm_chances(trial.endpoint, size, rounded=False) for size in sizes]
    yield "arms.each", curve(sizes, [one.each.min() for one in found])
    yield "arms.any", curve(sizes, [one.any for one in found])
    yield "arms.all", curve(sizes, [one.all for one in found])


def _analysed(trial: Trial, given: composed.Observed | None) -> Arms:
    """The numbers in a comparison's two arms; in the planned ratio, where its result does not give them."""
    sizes = [cell.n for _, cell in given.cells()] if given else []
    if not (sizes and all(sizes)):
        return Arms(trial.design.allocation, 1.0)
    return Arms(sum(sizes[::2]), sum(sizes[1::2]))


def _judged_together(trial: Trial, results: Sequence[composed.Observed | None]) -> list[Observed | None]:
    """One analysis set's results, arm by arm. An arm with none is taken to fail. Superiority is no part of it."""
    rule = _rule(trial)

    def judged_at(critical: float) -> list[Observed | None]:
        at_that_level = replace(trial, endpoint=replace(trial.endpoint, critical=critical))
        return [judge(at_that_level, given, None) if given else None for given in results]

    z = np.array([upper_z(one.p_value) if one else -np.inf for one in judged_at(rule.criticals[0])])
    loadings = rule.null_loadings(trial.endpoint, [_analysed(trial, given) for given in results])
    criticals = many_to_one.critical_values(rule.procedure, rule.alpha, loadings)
    adjusted = many_to_one.adjusted_p_values(rule.procedure, z, loadings).tolist()
    judged = judged_at(many_to_one.deciding_critical(rule.procedure, z, criticals))
    is_reached = True
    for i, one in enumerate(judged):
        judged[i] = one and replace(one if is_reached else one.untested(), adjusted_p_value=adjusted[i], superior=None)
        if rule.procedure == "fixed_sequence" and not (one and one.succeeds):
            is_reached = False
    return judged


def _standing(results: Sequence[Observed | None], lacks_a_set: bool) -> Standing:
    """An arm's claim needs every analysis set that decides."""
    if any(one and one.tested and not one.succeeds for one in results):
        return "not_shown"
    if any(one and not one.tested for one in results):
        return "not_tested"
    return "shown" if all(results) and not lacks_a_set else "no_result"


def families(design: Design) -> list[list[composed.Observed | None]]:
    """The results of each analysis, in the order of the test arms."""
    results = {(design.family_of(one), one.arm): one for one in design.observed}
    analyses = dict.fromkeys(family for family, _ in results)
    return [[results.get((family, arm.name)) for arm in design.arms.tests] for family in analyses]


def judge_test_arms(trial: Trial) -> tuple[tuple[Observed, ...], Verdict | None]:
    """Each analysis is judged by itself. One arm's success is the trial's."""
    analyses = [_judged_together(trial, family) for family in families(trial.design)]
    judged = {(one.name, one.arm): one for analysis in analyses for one in analysis if one}
    results = tuple(judged[one.name, one.arm] for one in trial.design.observed)
    deciding = [analysis for analysis in analyses if any(one and one.decides for one in analysis)]
    if not deciding:
        return results, None
    lacking = trial.design.deciding.lacking([next(filter(None, analysis)).analysis_set for analysis in deciding])
    standings = tuple(_standing(own, bool(lacking)) for own in zip(*deciding, strict=True))
    decision: Decision = "success" if "shown" in standings else "incomplete" if "no_result" in standings else "failure"
    return results, Verdict(decision, None, standings, lacking_sets=lacking if "no_result" in standings else ())


def control_findings(design: Design) -> Iterator[Finding]:
    """The comparisons of one analysis share their control arm, so its data should be the same in each."""
    for family in families(design) if design.arms.tests else ():
        given = [one for one in family if one and one.cells()]
        controls = [[cell for key, cell in one.cells() if key.endswith("control")] for one in given]
        if any(cells != controls[0] for cells in controls):
            message = f"The control arm’s data differ between the test arms in {given[0].name}."
            yield warning("control_data_differ", f"{message} They share one control arm, so check the figures.")
