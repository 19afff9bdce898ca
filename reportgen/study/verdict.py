"""What observed results mean for the trial as a whole, by the same order of claims that gives its power."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen.results.observed import Decision, Observed, Standing, Verdict
from reportgen.spec.deciding import Deciding
from reportgen.spec.design import Design
from reportgen.study.adjusted import adjusted_for_stopping
from reportgen.study.analyses import Look, look_of
from reportgen.study.observed import judge
from reportgen.trial.order import Claim, Course, Test
from reportgen.trial.size import Trial


def _passes(result: Observed, test: Test) -> bool:
    if test.superiority:
        return bool(result.superior)
    return result.succeeds


def _verdict(trial: Trial, results: Sequence[Observed], is_last: bool, deciding: Deciding) -> Verdict:
    """A test crosses at an analysis only if it has a result for each deciding set, and every one of them does."""
    order, latest = trial.rule.order, max(one.look or 1 for one in results)
    binding = bool(trial.rule.looks and trial.rule.looks.given.binding)

    def at(look: int, test: Test) -> list[Observed]:
        own = (one for one in results if trial.design.position_of(one.endpoint) == test.endpoint)
        return [one for one in own if (one.look or 1) == look and deciding.counts(one.analysis_set, test.superiority)]

    def lacking(look: int, test: Test) -> tuple[str, ...]:
        return deciding.lacking([one.analysis_set for one in at(look, test)], test.superiority)

    def course(missing_pass: bool, last: int = latest + 1) -> Course:
        """An analysis to come, at which nothing crosses, tells a trial that goes on from one that has ended."""
        looks = range(1, last + 1)

        def crosses(look: int, test: Test) -> bool:
            given = at(look, test)
            is_whole = bool(given) and not lacking(look, test)
            return all(_passes(one, test) for one in given) and (is_whole or (missing_pass and look == latest))

        crossed = [np.array([all(crosses(k, test) for test in claim.tests) for k in looks]) for claim in order.claims]
        # A trial with later results has overruled its futility boundary, as it may unless that binds.
        futile_at = {one.look for one in results if one.futile and deciding.counts(one.analysis_set)}
        futile = [k in futile_at and (binding or k == latest) for k in looks]
        return order.follow(crossed, np.array(futile))

    found, at_best = course(missing_pass=False), course(missing_pass=True)
    end = int(found.ended.argmax()) + 1
    decision: Decision
    if end <= latest:
        decision = "success" if found.shown[order.stops_at] else "futility"
    elif is_last and found.shown[0]:
        decision = "success"
    elif at_best.shown[0 if is_last else order.stops_at]:
        decision = "incomplete"
    else:
        decision = "failure" if is_last else "continue"

    def standing(i: int) -> Standing:
        after = order.claims[i].after
        if found.shown[i]:
            return "shown"
        if after is not None and not found.shown[after]:
            return "not_tested"
        return "no_result" if at_best.shown[i] else "not_shown"

    steps = tuple(map(standing, range(len(order.claims))))
    reported = {trial.design.position_of(one.endpoint) for one in results if (one.look or 1) == latest}
    waiting = [claim for claim, step in zip(order.claims, steps, strict=True) if step == "no_result"]
    lacks = (lacking(latest, test) for claim in waiting for test in claim.tests if test.endpoint in reported)
    verdict = Verdict(decision, None, steps, lacking_sets=tuple(sorted({name for names in lacks for name in names})))
    if not trial.rule.looks:
        return verdict
    reached = range(1, min(end, latest) + 1)
    shown_by = {k: course(missing_pass=False, last=k).shown for k in reached}
    shown_at = tuple(next((k for k in reached if shown_by[k][i]), None) for i in range(len(steps)))

    def unsupported_at(claim: Claim, shown: int | None) -> int | None:
        later = [k for k in reached if shown and k > shown and any(at(k, test) for test in claim.tests)]
        is_borne_out = not later or all(_passes(one, test) for test in claim.tests for one in at(later[-1], test))
        return None if is_borne_out else later[-1]

    unsupported = tuple(map(unsupported_at, order.claims, shown_at))
    return replace(verdict, look=reached[-1], shown_at=shown_at, unsupported_at=unsupported)


def _analysis_set(results: Sequence[Observed], own: Observed) -> list[Observed]:
    """A result's companions: for each endpoint's first result at an analysis, the other first ones, and so on."""
    groups: dict[tuple[str | None, int | None], list[Observed]] = {}
    for one in results:
        groups.setdefault((one.endpoint, one.look), []).append(one)
    rank = [one is own for one in groups[own.endpoint, own.look]].index(True)
    return [group[min(rank, len(group) - 1)] for group in groups.values()]


def _at_its_analysis(trial: Trial, results: Sequence[Observed], position: int, look: Look) -> Observed:
    """The result, with what its analysis decides and, if that ends the trial, its adjusted figures.

    Results that name their sets decide together. Otherwise each set is followed by itself.
    """
    own = results[position]
    if trial.design.names_sets and any(one.decides and one.look == own.look for one in results):
        companions, deciding = [one for one in results if one.decides], trial.design.deciding
    else:
        companions, deciding = [replace(one, analysis_set=None) for one in _analysis_set(results, own)], Deciding()
    so_far = [one for one in companions if (one.look or 0) <= look.number]
    # Only a trial that stops for a later claim carries a claim over from one analysis to the next.
    considered = [one for one in so_far if one.look == look.number or trial.rule.order.stops_at]
    decision = _verdict(trial, considered, look.is_last, deciding).decision
    binding = trial.design.interim is not None and trial.design.interim.binding
    has_ended = decision in ("success", "failure") or (decision == "futility" and binding)
    if has_ended and trial.design.position_of(own.endpoint) == 0:
        own = replace(own, adjusted=adjusted_for_stopping(trial, trial.design.observed[position], look))
    return replace(own, decision=decision)


def _sets_decide(design: Design, results: Sequence[Observed]) -> bool:
    """Whether a rule on analysis sets applies: the results name theirs, or both must pass and an analysis has two."""
    if design.names_sets:
        return design.deciding.rule is not None
    return design.deciding.rule == "both" and len({one.look for one in results}) < len(results)


def _untested_if_not_reached(trial: Trial, result: Observed, verdict: Verdict) -> Observed:
    """A secondary endpoint is not tested if the sequence reaches none of its steps."""
    position = trial.design.position_of(result.endpoint)
    steps = zip(trial.rule.order.claims, verdict.steps, strict=True)
    own = {step for claim, step in steps if any(test.endpoint == position for test in claim.tests)}
    return result.untested() if own == {"not_tested"} else result


def judge_trial(trial: Trial) -> tuple[tuple[Observed, ...], Verdict | None]:
    """Each result and, where the trial has several endpoints, claims or deciding sets, one verdict on them all."""
    design = trial.design
    looks = [look_of(trial, position) for position in range(len(design.observed))]
    judged = [judge(trial, given, look) for given, look in zip(design.observed, looks, strict=True)]
    results = tuple(_at_its_analysis(trial, judged, i, look) if look else judged[i] for i, look in enumerate(looks))
    deciding = [one for one in results if one.decides]
    if not deciding or not (design.has_verdict or _sets_decide(design, deciding)):
        return results, None
    verdict = _verdict(trial, deciding, any(look is None or look.is_last for look in looks), design.deciding)
    return tuple(_untested_if_not_reached(trial, one, verdict) for one in results), verdict
