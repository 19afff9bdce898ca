"""From historical trials to the control's effect, M1 and M2."""

from dataclasses import replace

import numpy as np

from reportgen.endpoints import history_keys
from reportgen.endpoints.historical_effect import HistoricalEffect
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale, two_sided_z
from reportgen.results.margin import HistoricalTrial, History
from reportgen.results.values import finite
from reportgen.spec.design import Design
from reportgen.stats import pooling
from reportgen.stats.numeric import Array
from reportgen.stats.student import t_critical

_Z95 = two_sided_z(0.95)


def derive_history(design: Design, scale: Scale) -> tuple[HistoricalEffect, History] | tuple[None, None]:
    """The evidence for the control's effect, and its record in the results."""
    given = design.history
    if given is None:
        return None, None
    confidence = 0.0 if design.tests_retention else given.confidence
    if given.trials:
        return _pooled(design, given, scale, confidence)
    if given.placebo and given.control:
        return _two_arms(design, given, scale, given.placebo, given.control)
    typed = given.placebo_vs_control or given.control_vs_placebo
    assert typed is not None
    quoted = Quoted.read_allowing_for_rounding(typed, scale)
    history = _single_estimate(given, scale, quoted.turned_round() if given.placebo_vs_control else quoted, confidence)
    return history, _record(history, confidence, *_half_widths(history))


def _single_estimate(given: history_keys.History, scale: Scale, effect: Quoted, confidence: float) -> HistoricalEffect:
    return HistoricalEffect(
        given, scale, effect.estimate, effect.se, two_sided_z(confidence) * effect.se_below, quoted=effect
    )


def _half_widths(history: HistoricalEffect) -> tuple[float, float]:
    """From the effect down to its lower 95% limit, and up to its upper."""
    if history.quoted:
        return _Z95 * history.quoted.se_below, _Z95 * history.quoted.se_above
    half_width = history.normal_half_width(0.95) * history.widening
    return half_width, half_width


def _record(history: HistoricalEffect, confidence: float, below: float, above: float) -> History:
    scale, effect = history.scale, history.effect
    return History(
        **vars(scale.interval(-effect, -effect - above, -effect + below)),
        se=history.se,
        confidence=confidence,
        limit=float(scale.value(history.half_width - effect)),
        m1=_as_shown(scale, history.m1),
        m2=_as_shown(scale, history.m2),
        may_lose=round(1 - history.given.retention, 12),
        discounted_se=finite(history.discounted_se(effect)) if history.se and history.m1 else None,
    )


def _as_shown(scale: Scale, loss: float | None) -> float | None:
    return None if loss is None else scale.shown(-loss)


def _two_arms(
    design: Design,
    given: history_keys.History,
    scale: Scale,
    placebo: history_keys.Estimate,
    control: history_keys.Estimate,
) -> tuple[HistoricalEffect, History]:
    """Separate arms have no joint standard error: the limit is the gap between their nearest limits."""

    value_of_arm = design.comparison.arm
    assert value_of_arm is not None

    def limit(arm: history_keys.Estimate, side: int, level: float) -> float:
        z, printed = two_sided_z(level), arm.upper if side * scale.sign > 0 else arm.lower
        if printed is not None:
            value = arm.estimate + (printed - arm.estimate) * z / two_sided_z(arm.level)
        elif value_of_arm.se_of_log:
            value = arm.estimate * np.exp(side * scale.sign * z * (arm.se or 0))
        else:
            value = arm.estimate + side * scale.sign * z * (arm.se or 0)
        return float(np.clip(value, value_of_arm.low + 1e-9, value_of_arm.high - 1e-9))

    def gap(side: int, level: float) -> float:
        arms = limit(control, -side, level), limit(placebo, side, level)
        better, worse = (scale.benefit(arm / (1 - arm) if value_of_arm.compared_as_odds else arm) for arm in arms)
        return float(better - worse)

    effect, level = gap(1, 0), given.confidence
    history = HistoricalEffect(given, scale, effect, None, effect - gap(1, level))
    record = _record(history, level, effect - gap(1, 0.95), gap(-1, 0.95) - effect)
    return history, replace(record, placebo_limit=limit(placebo, 1, level), control_limit=limit(control, -1, level))


def _trial_effect(trial: history_keys.HistoricalTrial, scale: Scale, measure: str | None) -> tuple[Quoted, bool] | None:
    """A trial's effect, and whether a cell was zero; None if it says nothing about a ratio."""
    if measure is None or trial.control_count is None or trial.placebo_count is None:
        return Quoted.read_allowing_for_rounding(trial, scale), False
    timed = scale.in_person_time
    sizes = (trial.control_time, trial.placebo_time) if timed else (trial.control_n, trial.placebo_n)
    counts = trial.control_count, trial.placebo_count
    if scale.is_ratio and (counts == (0, 0) or (measure == "odds_ratio" and counts == sizes)):
        return None
    estimate, variance = pooling.contrast(measure, counts[0], sizes[0] or 0, counts[1], sizes[1] or 0)
    zero = 0 in counts or (not timed and any(count == size for count, size in zip(counts, sizes, strict=True)))
    se = float(np.sqrt(variance))
    return Quoted(scale.sign * estimate, se, se, se), zero and scale.is_ratio


def _pooled(
    design: Design, given: history_keys.History, scale: Scale, confidence: float
) -> tuple[HistoricalEffect, History]:
    found = [(trial.study, _trial_effect(trial, scale, design.comparison.pooled_as)) for trial in given.trials or ()]
    kept = [(name, *effect) for name, effect in found if effect]
    if not kept:
        raise design.error("history.trials", "has no trial with an event; use the difference scale, or other trials")
    effects = [effect for _, effect, _ in kept]
    estimates, variances = np.array([(effect.estimate, effect.se**2) for effect in effects]).T

    def pool(rows: Array) -> tuple[pooling.Pooled, HistoricalEffect]:
        pooled = pooling.pool(estimates[rows], variances[rows], given.pooling, given.hartung_knapp)
        if len(rows) == 1:
            return pooled, _single_estimate(given, scale, effects[rows[0]], confidence)
        z, z95 = (t_critical(z, pooled.df) if pooled.df else z for z in (two_sided_z(confidence), _Z95))
        return pooled, HistoricalEffect(given, scale, pooled.estimate, pooled.se, float(z * pooled.se), z95 / _Z95)

    every_row = np.arange(len(kept))
    pooled, history = pool(every_row)
    if pooled.se < 1e-9 * np.sqrt(variances.min()):
        raise design.error("history.hartung_knapp", "gives an interval of no width for identical trials; delete it")
    trials = []
    for i, (name, effect, corrected) in enumerate(kept):
        rest = pool(np.delete(every_row, i))[1] if len(kept) > 1 else None
        without = [_as_shown(scale, loss) for loss in ((rest.effect, rest.m1, rest.m2) if rest else (None,) * 3)]
        own = scale.interval(-effect.estimate, *effect.turned_round().limits(_Z95))
        trials.append(HistoricalTrial(own.estimate, own.lower, own.upper, name, pooled.weights[i], corrected, *without))
    return history, replace(
        _record(history, confidence, *_half_widths(history)),
        tau2=pooled.tau2,
        q=finite(pooled.q),
        df=len(kept) - 1,
        i2=pooled.i2,
        trials=tuple(trials),
        left_out=tuple(name for name, effect in found if not effect),
    )
