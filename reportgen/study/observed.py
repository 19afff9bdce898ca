"""Verdicts on observed results, and what they say about the control's effect."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.results.margin import Interval
from reportgen.results.observed import Observed, Retained
from reportgen.results.values import finite
from reportgen.stats.numeric import upper_tail
from reportgen.stats.retention import RatioTest, fieller
from reportgen.stats.student import t_critical
from reportgen.study.cleared import with_smallest_margin
from reportgen.trial.looks import Looks
from reportgen.trial.size import Trial


def _side_errors(found: Inference) -> tuple[float, float]:
    """The standard errors towards harm and towards benefit, which differ for a quoted interval that is off centre."""
    if found.quoted is None:
        return found.se, found.se
    return found.quoted.se_below or found.se, found.quoted.se_above or found.se


def _by_retention(endpoint: Endpoint, found: Inference, critical: float) -> Inference:
    """The retention test's verdict, beside the trial's own interval."""
    test = endpoint.retention
    assert test is not None
    se = _side_errors(found)[0]
    z = float(np.nan_to_num(test.z(-found.estimate, se), nan=0.0))
    margin = -float(test.implied_margin(se, critical))
    return replace(found, method=endpoint.design.method, z=z, p_value_z=z, margin=margin)


def _against_history(endpoint: Endpoint, found: Inference, critical: float, result: Observed) -> Observed:
    history, scale, loss = endpoint.history, endpoint.scale, -found.estimate
    effect = float(history.discounted(history.effect)) if history else 0.0
    if history is None or effect <= 0 or not np.isfinite(loss):
        return result
    share = finite(1 - scale.amount(loss) / scale.amount(effect))
    if history.se is None:
        return replace(result, retention=Retained(share, None, None))
    se = float(history.discounted_se(history.effect))
    historical = scale.amount(effect), scale.amount_se(effect, se)
    se_below, se_above = _side_errors(found)
    lower = fieller(scale.amount(loss), scale.amount_se(loss, se_below), *historical, critical)[0]
    upper = fieller(scale.amount(loss), scale.amount_se(loss, se_above), *historical, critical)[1]
    paper = None
    if isinstance(endpoint.retention, RatioTest):
        paper = endpoint.retention.published_power(loss, found.se, -endpoint.effect, critical)
    below, above = (critical * np.hypot(own, se) for own in (se_below, se_above))
    return replace(
        result,
        retention=Retained(share, finite(lower), finite(upper), paper),
        versus_placebo=scale.interval(effect - loss, effect - loss - below, effect - loss + above),
    )


def _information(trial: Trial, given: sections.Observed) -> float | None:
    """The share of the planned information that a result holds."""
    return trial.endpoint.information_in(given, trial.arms) if trial.size else None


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


def _look_of(trial: Trial, looks: Looks, position: int) -> _Look:
    given, planned = trial.design.observed[position], looks.bounds.looks
    number, information = given.look or len(planned), _information(trial, given)
    if information is None:
        return _Look(number, None, looks.bounds.efficacy[number - 1], -np.inf, number == len(planned))
    if given.look is None and information < (1 + planned[-2]) / 2:
        problem = f"is missing, and this result holds only {information:.0%} of the planned information"
        raise trial.design.error(f"observed.{position}.look", f"{problem}; say which analysis it is, counting from 1")
    is_last = number == len(planned) or information >= 1
    reached = _information_so_far(trial, position, planned[:number], information)
    return _Look(number, information, *looks.bounds_reached(reached, is_last), is_last)


def _at_look(look: _Look, found: Inference, result: Observed) -> Observed:
    decision: Any = "failure" if look.is_last else "continue"
    if result.noninferior:
        decision = "success"
    elif found.p_value_z < look.futility:
        decision = "futility"
    return replace(result, look=look.number, information=look.information, boundary_z=look.efficacy, decision=decision)


def _interval(endpoint: Endpoint, given: sections.Observed, found: Inference, critical: float) -> Interval:
    """Typed figures are handed back as they are, and not by way of their logs."""
    interval, typed = endpoint.scale.interval(found.estimate, found.lower, found.upper), given.test_vs_control
    if typed and found.quoted and found.quoted.is_typed_at(critical):
        return Interval(typed.estimate, typed.lower, typed.upper)
    return replace(interval, estimate=typed.estimate) if typed else interval


def _with_verdicts(endpoint: Endpoint, found: Inference, critical: float, result: Observed) -> Observed:
    """A quoted interval decides by its own limits; any other result by its test, which its interval inverts."""
    upper_limit = np.inf if endpoint.upper is None else endpoint.upper
    if found.quoted and not endpoint.retention:
        noninferior, not_above = found.lower > found.margin, found.upper < upper_limit
    else:
        noninferior, not_above = found.p_value_z > critical, found.p_value_z_upper > critical
    better = found.lower > 0 if found.quoted else found.superiority_z > critical
    inferior = found.p_value_z < -critical if endpoint.retention else found.upper < found.margin
    if endpoint.upper is not None:
        outside = inferior or found.lower > upper_limit
        result = replace(result, equivalent=bool(noninferior and not_above), outside_limits=bool(outside))
    if endpoint.design.endpoint.better is None:
        return result
    return replace(
        result,
        noninferior=bool(noninferior),
        superior=bool(noninferior and better),
        superiority_p_value=finite(upper_tail(found.superiority_z)),
        inferior=bool(inferior),
        worse=bool(found.upper < 0),
    )


def judge(trial: Trial, position: int, given: sections.Observed) -> Observed:
    """Analyse one result by the design's own test; at an interim look, against the boundary for its information."""
    endpoint = trial.endpoint
    look = _look_of(trial, trial.rule.looks, position) if trial.rule.looks else None
    critical = look.efficacy if look else endpoint.critical
    found = endpoint.infer(given, critical)
    if endpoint.retention:
        found = _by_retention(endpoint, found, critical)
    tail = endpoint.nominal_alpha(critical)
    has_index = not (endpoint.upper or endpoint.margin_follows_control_rate) and found.margin < 0
    statistic_critical = float(t_critical(critical, found.df) if found.df else critical)
    result = Observed(
        **vars(_interval(endpoint, given, found, critical)),
        name=given.name,
        method=found.method,
        se=finite(found.se),
        z=finite(min(found.z, found.z_upper)),
        df=found.df,
        p_value=upper_tail(min(found.p_value_z, found.p_value_z_upper)),
        p_approximate=found.quoted is not None and found.quoted.typed_z is not None,
        critical_value=statistic_critical if found.has_critical_value else None,
        nominal_alpha=tail,
        confidence=1 - 2 * tail,
        margin=None if endpoint.upper else endpoint.scale.shown(found.margin),
        margin_index=finite(endpoint.index_of(found.margin)) if has_index else None,
    )
    result = with_smallest_margin(endpoint, found, result)
    result = _against_history(endpoint, found, critical, _with_verdicts(endpoint, found, critical, result))
    return _at_look(look, found, result) if look else result
