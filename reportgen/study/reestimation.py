"""Blinded sample-size re-estimation: the rule for the final size, and what it does at each true value."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.special import ndtri

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.reestimation import RateReview
from reportgen.stats.blinded_variance import VarianceReview
from reportgen.stats.numeric import Array, root, round_up
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.continuous import ContinuousModel
from reportgen.study.extras import Reestimation, Reviewed
from reportgen.study.frozen import finite, floats
from reportgen.study.sizing import Trial

# A true control rate or SD, to the type I error, power, final totals and their chances.
Outcome = Callable[[float], tuple[float, float, Array, Array] | None]


class _Rule:
    """Turns the formula's control arm into final sizes between the pilot and the maximum."""

    def __init__(self, trial: Trial) -> None:
        given, self.model = trial.design.reestimation, trial.model
        assert given is not None
        self.ratio, self.power = trial.design.allocation, trial.plan.target or 0.0
        self.pilot, self.most = map(self._split, (given.pilot_total, given.max_total))

    def _split(self, total: int) -> Arms:
        control = round(total / (1 + self.ratio))
        return Arms(total - control, control)

    def final(self, controls: float) -> Arms:
        if not controls < self.most.control - 1:
            return self.most
        if round_up(controls) <= self.pilot.control:
            return self.pilot
        test, control = self.model.arms(round_up(controls), rounded=True)
        return Arms(min(max(test, self.pilot.test), self.most.test), control)


def _by_rate(model: BinaryModel, rule: _Rule) -> Outcome:
    weight, boundary = rule.ratio / (1 + rule.ratio), model.rule.lower.boundary
    difference = model.rates.test - model.rates.control

    seen = np.linspace(0, 1, sum(rule.pilot) + 1)
    rates = Arms(*(np.clip(seen + share * difference, 0, 1) for share in (1 - weight, -weight)))
    sizes = model.rule.approximation(rates, rule.ratio).closed_form(rule.power, rule.ratio)
    review = RateReview(model.rule, rule.pilot, tuple(map(rule.final, np.asarray(sizes))))

    def outcome(value: float) -> tuple[float, float, Array, Array] | None:
        truth = model.assuming("control_rate", value)
        if truth is None:
            return None
        pooled = truth.rates.control + weight * difference

        def excess(control: float) -> float:
            return float(weight * boundary.at(control) + (1 - weight) * control - pooled)

        low, high = boundary.domain()
        control = root(excess, low, high)
        null = Arms(float(np.clip(boundary.at(control), 0, 1)), float(control))
        error = review.chance(null) if excess(low) <= 0 <= excess(high) else np.nan
        return error, review.chance(truth.rates), *review.size_chances(truth.rates)

    return outcome


def _by_variance(model: ContinuousModel, rule: _Rule, key: str) -> Outcome:
    per_variance = (1 + 1 / rule.ratio) * ((model.critical + ndtri(rule.power)) / (model.effect - model.margin)) ** 2
    controls = np.arange(rule.pilot.control, rule.most.control)
    totals = np.array([*(sum(rule.final(n - 0.5)) for n in controls), sum(rule.most)])
    balance = rule.ratio / (1 + rule.ratio) ** 2
    review = VarianceReview(sum(rule.pilot), totals, controls / per_variance, balance, model.critical)

    def outcome(value: float) -> tuple[float, float, Array, Array]:
        sd = (model.assuming(key, value) or model).sds.control
        error, power = (review.chance(effect, model.margin, sd) for effect in (model.margin, model.effect))
        return error, power, totals, review.size_chances(model.effect, sd)

    return outcome


def review_key(trial: Trial) -> str:
    """The assumption that the review stands in for."""
    return next(iter(trial.model.default_grids()))


def describe_reestimation(trial: Trial, values: Sequence[float]) -> Reestimation:
    """At the assumed control rate or SD, and at each of these."""
    model, rule, key = trial.model, _Rule(trial), review_key(trial)
    assert isinstance(model, BinaryModel | ContinuousModel)
    outcome = _by_rate(model, rule) if isinstance(model, BinaryModel) else _by_variance(model, rule, key)
    assumed = float(f"{model.assumed_value(key):.10g}")
    outcomes = {value: found for value in {assumed, *values} if (found := outcome(value))}

    def row(value: float) -> Reviewed:
        error, power, totals, chances = outcomes[value]
        low, median, high = (int(totals[np.searchsorted(np.cumsum(chances), q)]) for q in (0.1, 0.5, 0.9))
        capped = float(chances[totals == sum(rule.most)].sum())
        return Reviewed(value, finite(error), power, float(chances @ totals), low, median, high, capped)

    totals, chances = outcomes[assumed][2:]
    pooled = None
    if isinstance(model, BinaryModel):
        pooled = float(model.scale.rate(np.average(model.rates, weights=(rule.ratio, 1))))
    return Reestimation(
        **vars(row(assumed)),
        pooled_rate=pooled,
        rows=tuple(row(value) for value in values if value in outcomes),
        totals=tuple(map(int, totals)),
        chances=floats(chances),
    )
