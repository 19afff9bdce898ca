"""Verdicts on observed results, and what they say about the control's effect."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from reportgen.spec import sections
from reportgen.stats.numeric import upper_tail
from reportgen.stats.retention import RatioTest, fieller
from reportgen.stats.student import t_critical
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.model import Inference, Model
from reportgen.study.frozen import finite
from reportgen.study.parts import Interval, Observed, Retained
from reportgen.study.plans import Sequential
from reportgen.study.quoted import Quoted
from reportgen.study.sizing import Trial


def _side_errors(found: Inference) -> tuple[float, float]:
    """The standard errors towards harm and towards benefit, which differ for a quoted interval that is off centre."""
    if found.quoted is None:
        return found.se, found.se
    return found.quoted.se_below or found.se, found.quoted.se_above or found.se


def _by_retention(model: Model, found: Inference, critical: float) -> Inference:
    """The retention test's verdict, beside the trial's own interval."""
    test = model.retention
    assert test is not None
    se = _side_errors(found)[0]
    z = float(np.nan_to_num(test.z(-found.estimate, se), nan=0.0))
    margin = -float(test.implied_margin(se, critical))
    return replace(found, method=model.design.method, z=z, evidence=z, margin=margin)


def _against_history(model: Model, found: Inference, critical: float, result: Observed) -> Observed:
    evidence, scale, loss = model.evidence, model.scale, -found.estimate
    effect = float(evidence.discounted(evidence.effect)) if evidence else 0.0
    if evidence is None or effect <= 0 or not np.isfinite(loss):
        return result
    share = finite(1 - scale.amount(loss) / scale.amount(effect))
    if evidence.se is None:
        return replace(result, retention=Retained(share, None, None))
    se = float(evidence.discounted_se(evidence.effect))
    history = scale.amount(effect), scale.amount_se(effect, se)
    se_below, se_above = _side_errors(found)
    lower = fieller(scale.amount(loss), scale.amount_se(loss, se_below), *history, critical)[0]
    upper = fieller(scale.amount(loss), scale.amount_se(loss, se_above), *history, critical)[1]
    paper = None
    if isinstance(model.retention, RatioTest):
        paper = model.retention.published_power(loss, found.se, -model.effect, critical)
    below, above = (critical * np.hypot(own, se) for own in (se_below, se_above))
    return replace(
        result,
        retention=Retained(share, finite(lower), finite(upper), paper),
        versus_placebo=scale.interval(effect - loss, effect - loss - below, effect - loss + above),
    )


def _information(trial: Trial, given: sections.Observed) -> float | None:
    """The share of the planned information that a result holds."""
    if not trial.size:
        return None
    if given.test_vs_control:
        return float(trial.model.se(trial.arms) / Quoted.read(given.test_vs_control, trial.model.scale).se) ** 2
    cells = [cell for pair in given.strata or (given,) for cell in (pair.test, pair.control) if cell]
    return float(sum(cell.n for cell in cells) / sum(trial.arms))


class _Look(NamedTuple):
    """An interim or final analysis, with its bounds on z at the information that it reached."""

    number: int
    information: float | None
    efficacy: float
    futility: float
    is_last: bool


def _information_so_far(trial: Trial, position: int, planned: tuple[float, ...], latest: float) -> list[float]:
    """The information at each look up to a result's own. `planned` is that of the same looks.

    An earlier look has that of its own result: the first for the first analysis set, and so on. One with no result
    is taken as planned, or in proportion if the trial has not yet passed that.
    """
    results = trial.design.observed
    rank = sum(one.look == results[position].look for one in results[:position])
    reached = [latest]
    for number in range(len(planned) - 1, 0, -1):
        given = [one for one in results if one.look == number]
        information = _information(trial, given[min(rank, len(given) - 1)]) if given else planned[number - 1]
        if information is None or information > 0.99 * reached[0]:
            information = reached[0] * planned[number - 1] / planned[number]
        reached.insert(0, information)
    return reached


def _look_of(trial: Trial, plan: Sequential, position: int) -> _Look:
    given, planned = trial.design.observed[position], plan.bounds.looks
    number, information = given.look or len(planned), _information(trial, given)
    if information is None:
        return _Look(number, None, plan.bounds.efficacy[number - 1], -np.inf, number == len(planned))
    if given.look is None and information < (1 + planned[-2]) / 2:
        problem = f"is missing, and this result holds only {information:.0%} of the planned information"
        raise trial.design.error(f"observed.{position}.look", f"{problem}; say which look it is, counting from 1")
    is_last = number == len(planned) or information >= 1
    reached = _information_so_far(trial, position, planned[:number], information)
    return _Look(number, information, *plan.bounds_reached(trial.design, reached, is_last), is_last)


def _at_look(look: _Look, found: Inference, result: Observed) -> Observed:
    decision: Any = "failure" if look.is_last else "continue"
    if result.noninferior:
        decision = "success"
    elif found.evidence < look.futility:
        decision = "futility"
    return replace(result, look=look.number, information=look.information, boundary_z=look.efficacy, decision=decision)


def _interval(model: Model, given: sections.Observed, found: Inference, critical: float) -> Interval:
    """Typed figures are handed back as they are, and not by way of their logs."""
    interval, typed = model.scale.interval(found.estimate, found.lower, found.upper), given.test_vs_control
    if typed and found.quoted and found.quoted.is_typed_at(critical):
        return Interval(typed.estimate, typed.lower, typed.upper)
    return replace(interval, estimate=typed.estimate) if typed else interval


def _with_verdicts(model: Model, found: Inference, critical: float, result: Observed) -> Observed:
    """A quoted interval decides by its own limits; any other result by its test, which its interval inverts."""
    upper_limit = np.inf if model.upper is None else model.upper
    if found.quoted and not model.retention:
        noninferior, not_above = found.lower > found.margin, found.upper < upper_limit
    else:
        noninferior, not_above = found.evidence > critical, found.evidence_upper > critical
    better = found.lower > 0 if found.quoted else found.evidence_superior > critical
    inferior = found.evidence < -critical if model.retention else found.upper < found.margin
    if model.upper is not None:
        outside = inferior or found.lower > upper_limit
        result = replace(result, equivalent=bool(noninferior and not_above), outside_limits=bool(outside))
    if model.design.endpoint.better is None:
        return result
    return replace(
        result,
        noninferior=bool(noninferior),
        superior=bool(noninferior and better),
        superiority_p_value=finite(upper_tail(found.evidence_superior)),
        inferior=bool(inferior),
        worse=bool(found.upper < 0),
    )


def judge(trial: Trial, position: int, given: sections.Observed) -> Observed:
    """Analyse one result by the design's own test; at an interim look, against the boundary for its information."""
    model = trial.model
    look = _look_of(trial, trial.plan, position) if isinstance(trial.plan, Sequential) else None
    critical = look.efficacy if look else model.critical
    found = model.infer(given, critical)
    if model.retention:
        found = _by_retention(model, found, critical)
    tail = model.nominal_alpha(critical)
    moving = isinstance(model, BinaryModel) and model.null.moves
    result = Observed(
        **vars(_interval(model, given, found, critical)),
        name=given.name,
        method=found.method,
        se=finite(found.se),
        z=finite(min(found.z, found.z_upper)),
        df=found.df,
        p_value=upper_tail(min(found.evidence, found.evidence_upper)),
        p_approximate=found.quoted is not None and found.quoted.typed_z is not None,
        critical_value=None
        if found.method == "exact"
        else float(t_critical(critical, found.df) if found.df else critical),
        nominal_alpha=tail,
        confidence=1 - 2 * tail,
        margin=None if model.upper else model.scale.shown(found.margin),
        margin_index=None if model.upper or moving or found.margin >= 0 else finite(model.index_of(found.margin)),
    )
    result = _against_history(model, found, critical, _with_verdicts(model, found, critical, result))
    return _at_look(look, found, result) if look else result
