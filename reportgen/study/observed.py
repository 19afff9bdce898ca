"""Verdicts on observed results, and what they say about the control's effect."""

from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.results.margin import Interval
from reportgen.results.observed import Observed, Retained
from reportgen.results.values import finite
from reportgen.spec import composed
from reportgen.stats.numeric import upper_tail
from reportgen.stats.retention import RatioTest, fieller
from reportgen.stats.student import t_critical
from reportgen.study.analyses import Look
from reportgen.study.cleared import with_smallest_margin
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


def _at_look(endpoint: Endpoint, given: sections.Observed, look: Look, found: Inference, result: Observed) -> Observed:
    """An analysis with no efficacy bound shows nothing, and superiority has a bound of its own."""
    bound, for_superiority = look.bounds.efficacy[-1], look.superiority_bounds.efficacy[-1]
    if np.isinf(bound):
        claims = ("noninferior", "equivalent", "superior")
        unclaimed: dict[str, Any] = {key: False for key in claims if getattr(result, key)}
        result = replace(result, critical_value=None, **unclaimed)
    elif result.superior and for_superiority != bound:
        stricter = _with_verdicts(endpoint, endpoint.infer(given, for_superiority), for_superiority, result)
        result = replace(result, superior=stricter.superior)
    return replace(
        result,
        look=look.number,
        information=look.information,
        boundary_z=finite(bound),
        futility_z=finite(look.futility),
        futile=bool(min(found.p_value_z, found.p_value_z_upper) < look.futility),
    )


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
        noninferior=None if endpoint.design.superiority_only else bool(noninferior),
        superior=bool(noninferior and better),
        superiority_p_value=finite(upper_tail(found.superiority_z)),
        inferior=bool(inferior),
        worse=bool(found.upper < 0),
    )


def judge(trial: Trial, given: composed.Observed, look: Look | None) -> Observed:
    """Analyse one result by its endpoint's own test; at an interim look, against the boundary for its information."""
    endpoint = trial.endpoints[trial.design.position_of(given.endpoint)]
    critical = (finite(look.bounds.efficacy[-1]) if look else None) or endpoint.critical
    found = endpoint.infer(given, critical)
    if endpoint.retention:
        found = _by_retention(endpoint, found, critical)
    tail = endpoint.nominal_alpha(critical)
    has_index = not (endpoint.upper or endpoint.margin_follows_control_rate) and found.margin < 0
    statistic_critical = float(t_critical(critical, found.df) if found.df else critical)
    result = Observed(
        **vars(_interval(endpoint, given, found, critical)),
        name=given.name,
        endpoint=endpoint.design.endpoint.name if trial.rule.further else None,
        arm=given.arm,
        analysis_set=given.analysis_set,
        decides=trial.design.counts_in_verdict(given),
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
    result = endpoint.describe_result(given, result)
    return _at_look(endpoint, given, look, found, result) if look else result
