"""From historical trials to the control's effect, M1 and M2."""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.spec import sections
from reportgen.spec.design import Design
from reportgen.stats import pooling
from reportgen.stats.numeric import Array, Num
from reportgen.stats.retention import RatioTest, Synthesis
from reportgen.stats.student import t_critical
from reportgen.study.frozen import finite
from reportgen.study.parts import HistoricalTrial, History
from reportgen.study.quoted import Quoted
from reportgen.study.scale import Scale, two_sided_z

_Z95 = two_sided_z(0.95)


@dataclass(frozen=True)
class Evidence:
    """The control's effect, as placebo's loss. `caution` is how far its cautious limit lies below it."""

    given: sections.History
    scale: Scale
    effect: float
    se: float | None
    caution: float
    widening: float = 1.0  # t over z, where the limits are Hartung and Knapp's
    quoted: Quoted | None = None  # where the effect is a single estimate, whose limits may be off centre

    def half_width(self, confidence: float) -> float:
        """From the estimate to the normal confidence limit that is nearer to no effect."""
        se = self.quoted.se_below if self.quoted else self.se
        return two_sided_z(confidence) * (se or 0.0)

    def discounted(self, loss: Num) -> Num:
        """An effect after both discounts."""
        return self.scale.loss((self.scale.amount(loss) - self.given.discount) * (1 - self.given.discount_fraction))

    def allowed(self, loss: Num) -> Num:
        """The part of an effect that may be lost."""
        return self.scale.loss((1 - self.given.retention) * self.scale.amount(loss))

    @property
    def m1(self) -> float | None:
        """The effect that the control can be relied on to have; None if it cannot be relied on to work."""
        m1 = float(self.discounted(self.effect - self.caution))
        return m1 if m1 > 1e-12 else None

    @property
    def m2(self) -> float | None:
        """The largest acceptable loss."""
        return None if self.m1 is None else float(self.allowed(self.m1))

    def discounted_se(self, loss: Num) -> Num:
        """The standard error of a discounted effect: on the retention scale, the fraction shrinks it too."""
        amount_se = self.scale.amount_se(loss, (self.se or 0.0) * self.widening) * (1 - self.given.discount_fraction)
        return amount_se / self.scale.amount_se(self.discounted(loss), 1.0)

    def retention_test(self, effect: Num | None = None) -> Synthesis:
        """The test of retention against this history, or against another estimate of the effect."""
        kind = RatioTest if self.scale.linear else Synthesis
        effect = self.effect if effect is None else effect
        return kind(self.discounted(effect), self.discounted_se(effect), 1 - self.given.retention)

    def retained(self, loss: float) -> float | None:
        """The share of M1 that is left after this loss."""
        return None if self.m1 is None else float(1 - self.scale.amount(loss) / self.scale.amount(self.m1))


def derive_history(design: Design, scale: Scale) -> tuple[Evidence, History] | tuple[None, None]:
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
    evidence = _single_estimate(given, scale, quoted.turned_round() if given.placebo_vs_control else quoted, confidence)
    return evidence, _record(evidence, confidence, *_half_widths(evidence))


def _single_estimate(given: sections.History, scale: Scale, effect: Quoted, confidence: float) -> Evidence:
    return Evidence(given, scale, effect.estimate, effect.se, two_sided_z(confidence) * effect.se_below, quoted=effect)


def _half_widths(evidence: Evidence) -> tuple[float, float]:
    """From the effect down to its lower 95% limit, and up to its upper."""
    if evidence.quoted:
        return _Z95 * evidence.quoted.se_below, _Z95 * evidence.quoted.se_above
    half_width = evidence.half_width(0.95) * evidence.widening
    return half_width, half_width


def _record(evidence: Evidence, confidence: float, below: float, above: float) -> History:
    scale, effect = evidence.scale, evidence.effect
    return History(
        **vars(scale.interval(-effect, -effect - above, -effect + below)),
        se=evidence.se,
        confidence=confidence,
        limit=float(scale.value(evidence.caution - effect)),
        m1=_as_shown(scale, evidence.m1),
        m2=_as_shown(scale, evidence.m2),
        may_lose=round(1 - evidence.given.retention, 12),
        discounted_se=finite(evidence.discounted_se(effect)) if evidence.se and evidence.m1 else None,
    )


def _as_shown(scale: Scale, loss: float | None) -> float | None:
    return None if loss is None else scale.shown(-loss)


def _two_arms(
    design: Design, given: sections.History, scale: Scale, placebo: sections.Estimate, control: sections.Estimate
) -> tuple[Evidence, History]:
    """Separate arms have no joint standard error: the limit is the gap between their nearest limits."""

    def limit(arm: sections.Estimate, side: int, level: float) -> float:
        z, printed = two_sided_z(level), arm.upper if side * scale.sign > 0 else arm.lower
        if printed is not None:
            value = arm.estimate + (printed - arm.estimate) * z / two_sided_z(arm.level)
        elif scale.name == "ratio":
            value = arm.estimate * np.exp(side * scale.sign * z * (arm.se or 0))
        else:
            value = arm.estimate + side * scale.sign * z * (arm.se or 0)
        top = 1 - 1e-9 if design.endpoint.type == "binary" else np.inf
        return float(np.clip(value, 1e-9, top) if scale.is_ratio or top < 1 else value)

    def gap(side: int, level: float) -> float:
        arms = limit(control, -side, level), limit(placebo, side, level)
        better, worse = (scale.benefit(arm / (1 - arm) if scale.name == "odds_ratio" else arm) for arm in arms)
        return float(better - worse)

    effect, level = gap(1, 0), given.confidence
    evidence = Evidence(given, scale, effect, None, effect - gap(1, level))
    record = _record(evidence, level, effect - gap(1, 0.95), gap(-1, 0.95) - effect)
    return evidence, replace(record, placebo_limit=limit(placebo, 1, level), control_limit=limit(control, -1, level))


def _trial_effect(trial: sections.Trial, scale: Scale) -> tuple[Quoted, bool] | None:
    """A trial's effect, and whether a cell was zero; None if it says nothing about a ratio."""
    if trial.control_count is None or trial.placebo_count is None:
        return Quoted.read_allowing_for_rounding(trial, scale), False
    timed = scale.name == "hazard_ratio"
    sizes = (trial.control_time, trial.placebo_time) if timed else (trial.control_n, trial.placebo_n)
    counts = trial.control_count, trial.placebo_count
    if scale.is_ratio and (counts == (0, 0) or (scale.name == "odds_ratio" and counts == sizes)):
        return None
    estimate, variance = pooling.contrast(scale.name, counts[0], sizes[0] or 0, counts[1], sizes[1] or 0)
    zero = 0 in counts or (not timed and any(count == size for count, size in zip(counts, sizes, strict=True)))
    se = float(np.sqrt(variance))
    return Quoted(scale.sign * estimate, se, se, se), zero and scale.is_ratio


def _pooled(design: Design, given: sections.History, scale: Scale, confidence: float) -> tuple[Evidence, History]:
    found = [(trial.study, _trial_effect(trial, scale)) for trial in given.trials or ()]
    kept = [(name, *effect) for name, effect in found if effect]
    if not kept:
        raise design.error("history.trials", "has no trial with an event; use the difference scale, or other trials")
    effects = [effect for _, effect, _ in kept]
    estimates, variances = np.array([(effect.estimate, effect.se**2) for effect in effects]).T

    def pool(rows: Array) -> tuple[pooling.Pooled, Evidence]:
        pooled = pooling.pool(estimates[rows], variances[rows], given.pooling, given.hartung_knapp)
        if len(rows) == 1:
            return pooled, _single_estimate(given, scale, effects[rows[0]], confidence)
        z, z95 = (t_critical(z, pooled.df) if pooled.df else z for z in (two_sided_z(confidence), _Z95))
        return pooled, Evidence(given, scale, pooled.estimate, pooled.se, float(z * pooled.se), z95 / _Z95)

    every_row = np.arange(len(kept))
    pooled, evidence = pool(every_row)
    if pooled.se < 1e-9 * np.sqrt(variances.min()):
        raise design.error("history.hartung_knapp", "gives an interval of no width for identical trials; delete it")
    trials = []
    for i, (name, effect, corrected) in enumerate(kept):
        rest = pool(np.delete(every_row, i))[1] if len(kept) > 1 else None
        without = [_as_shown(scale, loss) for loss in ((rest.effect, rest.m1, rest.m2) if rest else (None,) * 3)]
        own = scale.interval(-effect.estimate, *effect.turned_round().limits(_Z95))
        trials.append(HistoricalTrial(own.estimate, own.lower, own.upper, name, pooled.weights[i], corrected, *without))
    return evidence, replace(
        _record(evidence, confidence, *_half_widths(evidence)),
        tau2=pooled.tau2,
        q=finite(pooled.q),
        df=len(kept) - 1,
        i2=pooled.i2,
        trials=tuple(trials),
        left_out=tuple(name for name, effect in found if not effect),
    )
