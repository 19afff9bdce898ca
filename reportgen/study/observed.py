"""Verdicts on observed results, and what they say about the control's effect."""

from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.spec import sections
from reportgen.stats.numeric import upper_tail
from reportgen.stats.retention import RatioTest, fieller
from reportgen.stats.student import t_critical
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.model import Inference, Model
from reportgen.study.frozen import finite
from reportgen.study.parts import Observed, Retained
from reportgen.study.plans import Sequential
from reportgen.study.sizing import Trial


def _by_retention(model: Model, found: Inference, critical: float) -> Inference:
    """The retention test's verdict, beside the trial's own interval."""
    test = model.retention
    assert test is not None
    z = float(np.nan_to_num(test.z(-found.estimate, found.se), nan=0.0))
    margin = -float(test.implied_margin(found.se, critical))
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
    lower, upper = fieller(
        scale.amount(loss), scale.amount_se(loss, found.se), scale.amount(effect), scale.amount_se(effect, se), critical
    )
    paper = None
    if isinstance(model.retention, RatioTest):
        paper = model.retention.published_power(loss, found.se, -model.effect, critical)
    reach = critical * np.hypot(found.se, se)
    return replace(
        result,
        retention=Retained(share, finite(lower), finite(upper), paper),
        versus_placebo=scale.interval(effect - loss, effect - loss - reach, effect - loss + reach),
    )


def _information(trial: Trial, given: sections.Observed, found: Inference) -> float | None:
    """The share of the planned information that a result holds."""
    if not trial.size:
        return None
    cells = [cell for pair in given.strata or (given,) for cell in (pair.test, pair.control) if cell]
    return float(sum(c.n for c in cells) / sum(trial.arms) if cells else (trial.model.se(trial.arms) / found.se) ** 2)


def _at_look(trial: Trial, number: int, given: sections.Observed, found: Inference, result: Observed) -> Observed:
    assert isinstance(trial.plan, Sequential)
    bounds = trial.plan.bounds
    look, information = given.look or len(bounds.looks), _information(trial, given, found)
    if given.look is None and information is not None and information < (1 + bounds.looks[-2]) / 2:
        problem = f"is missing, and this result holds only {information:.0%} of the planned information"
        raise trial.design.error(f"observed.{number}.look", f"{problem}; say which look it is, counting from 1")
    decision: Any = "failure" if look == len(bounds.looks) else "continue"
    if result.noninferior:
        decision = "success"
    elif look <= len(bounds.futility) and found.evidence < bounds.futility[look - 1]:
        decision = "futility"
    return replace(result, look=look, information=information, decision=decision)


def judge(trial: Trial, number: int, given: sections.Observed) -> Observed:
    """Analyse one result by the design's own test; at an interim look, against that look's boundary."""
    model, critical = trial.model, trial.model.critical
    if isinstance(trial.plan, Sequential):
        critical = trial.plan.bounds.efficacy[(given.look or 0) - 1]
    found = model.infer(given, critical)
    if model.retention:
        found = _by_retention(model, found, critical)
    noninferior, weakest = bool(found.evidence > critical), min(found.evidence, found.evidence_upper)
    tail = model.nominal_alpha(critical)
    moving = isinstance(model, BinaryModel) and model.null.moves
    result = Observed(
        **vars(model.scale.interval(found.estimate, found.lower, found.upper)),
        name=given.name,
        method=found.method,
        se=finite(found.se),
        z=finite(min(found.z, found.z_upper)),
        df=found.df,
        p_value=upper_tail(weakest),
        critical_value=None
        if found.method == "exact"
        else float(t_critical(critical, found.df) if found.df else critical),
        nominal_alpha=tail,
        confidence=1 - 2 * tail,
        margin=None if model.upper else model.scale.shown(found.margin),
        margin_index=None if model.upper or moving or found.margin >= 0 else finite(model.index_of(found.margin)),
        noninferior=noninferior,
        superior=noninferior and bool(found.evidence_superior > critical),
        superiority_p_value=finite(upper_tail(found.evidence_superior)),
        equivalent=None if model.upper is None else bool(weakest > critical),
    )
    result = _against_history(model, found, critical, result)
    return _at_look(trial, number, given, found, result) if isinstance(trial.plan, Sequential) else result
