"""The trial that the protocol describes, simulated with its own tests, interim analyses and order of testing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.stats.approximation import size_for
from reportgen.stats.numeric import Array
from reportgen.stats.rank_matching import matching_orders
from reportgen.stats.streams import Streams
from reportgen.trial.batches import Batch, shares
from reportgen.trial.decision import DecisionRule
from reportgen.trial.order import Test
from reportgen.trial.size import Trial, within_limits

BUDGET = 600_000  # microseconds of one core, by the endpoints' own reckoning and never by the clock
_ROUND_NUMBERS = (100_000, 50_000, 40_000, 30_000, 20_000, 15_000, 10_000, 7_500, 5_000, 3_000, 2_000, 1_000, 500, 200)
_ASSUMED, _ON_A_MARGIN = 0, 1
_TEST_ARM, _CONTROL_ARM, _HISTORY, _PAIRING = range(4)


class Powers(NamedTuple):
    """Shares of the trials simulated under the assumptions."""

    trial: float
    endpoints: tuple[float, ...]  # each by itself
    claims: tuple[float, ...]  # those of the rule's course: reached, and won


def is_exact(trial: Trial) -> bool:
    """Whether all that the memo says of power and type I error is exact, if only for a test that stands in."""
    has_one_test = trial.rule.is_single_test and not trial.rule.further
    return bool(trial.design.reestimation) or (
        has_one_test and (trial.endpoint.is_exact or bool(trial.endpoint.stand_in))
    )


def _enrolment(trial: Trial, endpoint: Endpoint) -> Enrolment:
    return Enrolment(endpoint.at_analyses(trial.arms_of(endpoint), trial.rule.fractions), trial.participants)


def _cost(trial: Trial, rule: DecisionRule, endpoint: Endpoint) -> float:
    return len(rule.test_arms(endpoint)) * endpoint.simulation_cost(_enrolment(trial, endpoint))


def affordable_trials(trial: Trial, budget: float = BUDGET) -> int:
    """A round number of trials under each hypothesis, within the budget; 0 for a trial too large for any."""
    cost = 0.0
    for position, endpoint in enumerate(trial.endpoints):
        rules = [trial.rule, *(rule for rule, _ in trial.rule.least_favourable(endpoint, position))]
        cost += sum(_cost(trial, rule, endpoint) for rule in rules)
    return next((trials for trials in _ROUND_NUMBERS if trials * cost <= budget), 0)


def _draw(trial: Trial, rule: DecisionRule, endpoint: Endpoint, position: int, batch: Batch) -> Statistics:
    """Every test arm is given the control's stream from its start, and so the same control arm."""
    found = []
    for number, arm in enumerate(rule.test_arms(endpoint)):
        purpose = (position, _TEST_ARM, number) if number else (position, _TEST_ARM)
        streams = Streams(batch.stream(*purpose), batch.stream(position, _CONTROL_ARM))
        found.append(arm.simulate(_enrolment(trial, endpoint), streams, batch.trials))
    return Statistics.stacked(found)


def _correlated(trial: Trial, found: list[Statistics], batch: Batch) -> list[Statistics]:
    correlation = trial.rule.correlation
    if np.array_equal(correlation, np.eye(len(found))):
        return found
    paths = [statistics.lower for statistics in found]
    orders = matching_orders(paths, trial.rule.fractions, correlation, batch.stream(0, _PAIRING))
    return [statistics.reordered(order) for statistics, order in zip(found, orders, strict=True)]


def _succeeds(rule: DecisionRule, z: Array, critical: float, obeying_futility: bool = True) -> Array:
    """Which trials succeed under a rule that has only this endpoint."""
    return np.asarray(rule.course({Test(0): z}, critical, obeying_futility).shown[0])


def _statistic(found: Sequence[Statistics], test: Test) -> Array:
    z = found[test.endpoint].superiority if test.superiority else found[test.endpoint].weaker
    assert z is not None
    return z


def simulated_powers(trial: Trial, trials: int) -> Powers:
    """Under the assumptions, with any futility boundaries obeyed."""
    endpoints, rule, critical = trial.endpoints, trial.rule, trial.endpoint.critical

    def count(batch: Batch) -> Array:
        found = _correlated(trial, [_draw(trial, rule, one, i, batch) for i, one in enumerate(endpoints)], batch)
        shown = rule.course({test: _statistic(found, test) for test in rule.order.tests}, critical).shown
        alone = [_succeeds(rule.alone(Test(i)), statistics.weaker, critical) for i, statistics in enumerate(found)]
        return np.asarray(np.count_nonzero([*alone, *shown], axis=1))

    cost = sum(_cost(trial, rule, one) for one in endpoints)
    found = shares(count, trials, cost, (trial.design.simulation.seed, _ASSUMED)).tolist()
    alone, claims = found[: len(endpoints)], found[len(endpoints) :]
    return Powers(claims[0], tuple(alone), tuple(claims))


def simulated_type1_error(trial: Trial, position: int, trials: int) -> float:
    """At the worst of the truths that are least favourable to one endpoint, with any others certain to pass.

    Futility boundaries are ignored unless they bind. A test of retention has its history repeated too.
    """
    endpoint = trial.endpoints[position]

    def count(rule: DecisionRule, null: Endpoint, batch: Batch) -> Array:
        if test := null.retention:
            repeated = test.effect + test.sampling_se * batch.stream(position, _HISTORY).standard_normal(batch.trials)
            null = replace(null, retention=replace(test, effect=repeated))
        z = _draw(trial, rule, null, position, batch).weaker
        return np.array([np.count_nonzero(_succeeds(rule, z, trial.endpoint.critical, obeying_futility=False))])

    errors = []
    for which, (rule, null) in enumerate(trial.rule.least_favourable(endpoint, position), _ON_A_MARGIN):
        key = trial.design.simulation.seed, which
        errors.append(float(shares(partial(count, rule, null), trials, _cost(trial, rule, endpoint), key)[0]))
    return max(errors)


def trials_for_sizing(trial: Trial) -> int:
    """A size that rests on simulation was asked for, and deserves more of it."""
    return trial.design.simulation.trials or affordable_trials(trial, 4 * BUDGET) or _ROUND_NUMBERS[-1]


def sized_by_simulation(by_formula: Trial) -> Trial:
    """The size whose simulated power, with the design's own seed, just reaches the target."""
    target, trials = by_formula.rule.target or 0.0, trials_for_sizing(by_formula)
    least = by_formula.rule.whole(by_formula.endpoint, 0)

    def at(size: int) -> Trial:
        size = by_formula.design.layout_row.whole(by_formula.design, size)
        rule = by_formula.rule.at_given_size(by_formula.endpoint, size)
        return within_limits(replace(by_formula, rule=rule, unrounded=float(size), size=size, simulated_trials=trials))

    @cache
    def power(size: int) -> float:
        return simulated_powers(at(size), trials).trial

    # The formula gives the shape of the power curve, and each simulation corrects its height.
    size, proposals = by_formula.size, []
    for _ in range(3):
        formula = by_formula.rule.smooth_power(by_formula.endpoint, size)
        shortfall = np.diff(ndtri(np.clip([power(size), formula], 0.01, 1 - 0.5 / trials)))[0]
        aim = float(ndtr(ndtri(target) + shortfall))
        proposal = size_for(partial(by_formula.rule.smooth_power, by_formula.endpoint), aim)
        proposals.append(min(proposal, 4 * size))
        size = max(round(np.mean(proposals[-2:])), least)
    step = max(size // 400, 1)
    while power(size) < target:
        size, step = size + step, 2 * step
    return at(size)
