"""The size of the trial: solved or given, calibrated, and rounded once."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from reportgen import formats, limits
from reportgen.endpoints.model import Endpoint
from reportgen.errors import DesignError
from reportgen.spec.design import Design
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.search import calibrate
from reportgen.stats.numeric import Array, round_up
from reportgen.trial.chances import Drifts
from reportgen.trial.decision import DecisionRule, rule_of
from reportgen.trial.margin import endpoint_of
from reportgen.trial.order import Test
from reportgen.trial.several_arms import several_arms


@dataclass(frozen=True)
class Trial:
    """A design worked as far as its size, in the rule's unit. With no size to work out, that is 0."""

    design: Design
    endpoint: Endpoint
    rule: DecisionRule
    unrounded: float = 0.0
    size: int = 0
    enrolled: Arms | None = None  # participants who stay as planned while an assumption is varied
    simulated_trials: int = 0  # those that the size was found with, if it was found by simulation

    @property
    def arms(self) -> Arms:
        """The primary endpoint's information, arm by arm."""
        return self.rule.arms(self.endpoint, self.size, rounded=True)

    @property
    def endpoints(self) -> tuple[Endpoint, ...]:
        """The primary endpoint, and any further ones."""
        return self.endpoint, *self.rule.further

    def arms_of(self, endpoint: Endpoint) -> Arms:
        """What the trial's participants give one of them."""
        people = self.participants
        if endpoint.design.endpoint is self.design.endpoint or people is None:
            return self.arms
        count = people.control if self.rule.unit(self.endpoint) == "events" else self.size
        return endpoint.arms(count * endpoint.per_control, rounded=True)

    def tested_by(self, test: Test) -> Endpoint:
        """The endpoint, with the null value of this test."""
        endpoint = self.endpoints[test.endpoint]
        return endpoint.superiority() if test.superiority else endpoint

    def drifts(self, test: Test) -> Drifts:
        """The expected z of a test at the last analysis."""
        endpoint = self.tested_by(test)
        if test == Test(0) and not self.rule.is_joint(endpoint):
            return Drifts(float(self.rule.drift(endpoint, self.size)))
        low, high = endpoint.approximation().rejection_interval(self.arms_of(endpoint))
        return Drifts(float(endpoint.critical - np.clip(low, -1e3, 1e3)), float(endpoint.critical + high))

    @property
    def exact(self) -> bool:
        """Whether the power is a sum over the rejection region."""
        return self.endpoint.sums_exactly and self.rule.is_single_test

    def controls_for(self, endpoint: Endpoint, unrounded: float) -> float:
        """Unrounded evaluable controls, for an unrounded size; NaN where events cannot be turned into them."""
        return (
            unrounded / self.rule.slowest(endpoint).per_control if self.rule.unit(endpoint) == "events" else unrounded
        )

    @property
    def participants(self) -> Arms | None:
        """Evaluable participants on each treatment."""
        if given := self.enrolled or self.design.given_participants:
            return Arms(*given)
        own = self.rule.unit(self.endpoint) != "events"
        controls = self.size if own else self.controls_for(self.endpoint, self.unrounded)
        if not np.isfinite(controls):
            return None
        return self.design.layout_row.participants(self.design, round_up(controls))


def size_trial(design: Design) -> Trial:
    """Settle the margin, the critical value and the size."""
    endpoint, rule = several_arms(design) if design.arms.tests else (endpoint_of(design), rule_of(design))
    if design.size is None:
        return Trial(design, endpoint, rule)
    if design.analysis.calibrate:
        endpoint = _calibrated(design, endpoint, rule, *design.analysis.calibrate)
    return _sized(design, endpoint, rule)


def _sized(design: Design, endpoint: Endpoint, rule: DecisionRule) -> Trial:
    given = design.size
    assert given is not None
    endpoints = endpoint, *rule.coprimary
    for one in endpoints if rule.target else ():
        _check_attainable(one, solving=given.solved)
    if not given.solved:
        unrounded, layout = float(given.events or 0), design.layout_row
        if (controls := layout.given_count(design)) is not None:
            per_control = rule.slowest(endpoint).per_control if rule.unit(endpoint) == "events" else 1.0
            unrounded = controls * per_control
        trial = Trial(design, endpoint, rule, unrounded, int(unrounded + 1e-9))
        people = trial.participants
        if not layout.can_analyse(design, trial.size) or (people and min(people) < max(one.least for one in endpoints)):
            raise design.error(f"size.{'n_total' if given.n_total else layout.unit}", "is too few to analyse; raise it")
        trial = replace(trial, rule=rule.at_given_size(endpoint, trial.size))
    else:
        unrounded = rule.needed(endpoint)
        trial = Trial(design, endpoint, rule, unrounded, rule.whole(endpoint, min(unrounded, 1e15)))
    return within_limits(trial)


def within_limits(trial: Trial) -> Trial:
    """The same trial, unless it is too large."""
    design, endpoint = trial.design, trial.endpoint
    largest = max(trial.size, *(trial.participants or (0,)))
    if largest > limits.PARTICIPANTS:
        needs = f"{largest:,}" if largest < 1e12 else "more than a trillion"
        people = "participants" if design.layout_row.compares_within else "in an arm"
        problem = f"would take {needs} {'events' if largest == trial.size and endpoint.unit == 'events' else people}"
        key = "margin" if trial.rule.solved and largest == trial.size else "size"
        advice = "widen the margin, or check the assumptions and the power"
        raise design.error(key, f"{problem}, past the limit of {limits.PARTICIPANTS:,}; {advice}")
    return trial


def in_null(endpoint: Endpoint) -> bool:
    """Whether the assumed truth is no better than the margin."""
    if endpoint.retention:
        return bool(endpoint.effect <= endpoint.margin + 1e-12)
    sides = endpoint.approximation()
    return any(side.distance_from_null <= 1e-12 for side in (*sides.lower, *sides.upper))


def _check_attainable(endpoint: Endpoint, solving: bool) -> None:
    design = endpoint.design
    assert design.size is not None
    assert design.size.power is not None
    if in_null(endpoint):
        raise _beyond_margin(endpoint)
    if solving and endpoint.retention and np.isinf(endpoint.solve(design.size.power)):
        ceiling = endpoint.approximation().ceiling(design.allocation)
        target = formats.share(design.size.power)
        problem = (
            f"no size reaches {target} power: with a history this uncertain the ceiling is {formats.percent(ceiling)}"
        )
        if ceiling > design.size.power:
            problem = f"the published formula has no solution for {target} power at this retention"
        raise design.error("size.power", f"{problem}; find stronger history, retain less, or assume more benefit")


def _beyond_margin(endpoint: Endpoint) -> DesignError:
    keys = endpoint.design.assumptions.given(*endpoint.design.kind.effect_keys)
    effect = formats.effect(endpoint.scale.shown(endpoint.effect))
    problem = f"puts test versus control at {effect}, which is not inside the margin, so no size can give the power"
    key = f"assumptions.{keys[0]}" if keys else "margin"
    return endpoint.design.error(key, f"{problem}; assume treatments that differ less, or widen the margin")


def _calibrated(design: Design, endpoint: Endpoint, rule: DecisionRule, low: float, high: float) -> Endpoint:
    rates = np.union1d(np.round(np.arange(low, high, 0.01), 10), [high])

    @cache
    def trial_at(critical: float) -> tuple[Endpoint, Arms]:
        tried = replace(endpoint, critical=critical)
        return tried, _sized(design, tried, rule).arms

    def errors_at(critical: float, control: Array) -> Array:
        tried, arms = trial_at(critical)
        return tried.type1_errors_at(control, arms)

    if np.isnan(errors_at(endpoint.critical, rates)).all():
        raise design.error(
            "analysis.calibrate", "covers no control rate at which the margin is possible; move the range"
        )
    critical = calibrate(errors_at, rates, design.alpha, endpoint.critical, endpoint.critical + 2)
    if critical is None:
        problem = f"no critical value up to {endpoint.critical + 2:.2f} holds the level over this range"
        raise design.error("analysis.calibrate", f"{problem}; narrow it, or use the score test")
    return replace(endpoint, critical=critical)
