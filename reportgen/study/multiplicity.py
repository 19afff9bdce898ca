"""Several endpoints: co-primary ones, and a hierarchy of claims."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.results.multiplicity import ByCorrelation, Coprimary, EndpointPower, Hierarchy, Step
from reportgen.results.values import column, floats
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import FAR, Array, root
from reportgen.study.size import tabulated_rates
from reportgen.trial.correlation import correlation_matrix
from reportgen.trial.order import Test
from reportgen.trial.size import Trial

_CORRELATIONS = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)


def _power_alone(trial: Trial, test: Test) -> float:
    """That of a trial with only this test. A co-primary endpoint enters by its normal approximation, as in the size."""
    rule, endpoint = trial.rule, trial.tested_by(test)
    if rule.looks:
        return float(rule.alone(test).chances({Test(0): trial.drifts(test)}).claims[0])
    if rule.coprimary and test in rule.order.claims[0].tests:
        low, high = rule.rejection_intervals(trial.endpoint, trial.size, rounded=True)[:, test.endpoint]
        return float(max(ndtr(high) - ndtr(low), 0))
    return float(endpoint.powers([endpoint], trial.arms_of(endpoint))[0])


def _endpoint(trial: Trial, position: int) -> EndpointPower:
    endpoint = trial.endpoints[position]
    method = "welch" if endpoint.describe_test(None).welch else endpoint.design.method
    parts = endpoint.describe_margin(), endpoint.describe_history(), endpoint.describe_assumed()
    described = EndpointPower(endpoint.design.endpoint.name, method, *parts, None, None)
    if not trial.size:
        return described
    arms = trial.arms_of(endpoint)
    return replace(
        described,
        events=int(sum(arms) + 1e-6) if endpoint.unit == "events" else None,
        power=_power_alone(trial, Test(position)),
        **vars(endpoint.nearby_errors(arms, () if position else tabulated_rates(trial))),
    )


def by_correlation(trial: Trial, values: Sequence[float]) -> ByCorrelation:
    """Joint power, and the type I error with the first endpoint on its margin and the rest as assumed."""
    intervals = trial.rule.rejection_intervals(trial.endpoint, trial.size, rounded=True)
    nulls = _on_each_margin(trial, intervals)
    powers, errors = [], []
    for value in values:
        matrix = correlation_matrix(value, intervals.shape[1])
        rule = None if matrix is None else replace(trial.rule, correlation=matrix)
        powers.append(rule and rule.joint_power(intervals))
        errors.append(rule and max(map(rule.joint_power, nulls)))
    return ByCorrelation(floats(values), column(powers), column(errors))


def _on_each_margin(trial: Trial, intervals: Array) -> list[Array]:
    """The same, with the first endpoint on its margin, where its interval starts at the critical value.

    At the upper limit of equivalence it ends at minus that value.
    """
    (low, high), critical = intervals[:, 0], trial.endpoint.critical
    shifts = [critical - low, -critical - high] if trial.design.equivalence else [critical - low]
    return [intervals + shift * (np.arange(intervals.shape[1]) == 0) for shift in shifts]


def describe_coprimary(trial: Trial) -> Coprimary:
    """Each endpoint's own power, and how the joint power depends on their correlation."""
    given, rule = trial.design.coprimary, trial.rule
    assert given is not None
    endpoints = tuple(_endpoint(trial, test.endpoint) for test in rule.order.claims[0].tests)
    if not trial.size:
        return Coprimary(endpoints, None, None)
    nulls = _on_each_margin(trial, rule.rejection_intervals(trial.endpoint, trial.size, rounded=True))
    error = max(map(rule.joint_power, nulls))
    return Coprimary(endpoints, error, by_correlation(trial, given.try_correlations or _CORRELATIONS))


def _in_sequence(trial: Trial, alone: dict[Test, float]) -> list[float]:
    """The chance of reaching each claim and winning it."""
    rule = trial.rule
    if rule.looks:
        chances = rule.chances({test: trial.drifts(test) for test in alone}).claims.tolist()
        chances[0] = float(rule.powers([trial.endpoint], trial.size)[0])
        for i, claim in enumerate(rule.order.claims):  # the first is integrated more finely than the rest
            chances[i] = min(chances[i], chances[claim.after or 0])
        return list(chances)
    hurdles: list[Array] = []
    for claim in rule.order.claims:
        low = np.full(len(trial.endpoints), -np.inf) if claim.after is None else hurdles[claim.after].copy()
        for test in claim.tests:
            # Claims on one endpoint share its statistic, so only the hardest of them counts.
            low[test.endpoint] = max(low[test.endpoint], -ndtri(alone[test]))
        hurdles.append(low)
    return [box_probability(np.array([low, np.full(len(low), np.inf)]), rule.correlation) for low in hurdles]


def _superior_at(trial: Trial) -> float | None:
    """The true primary benefit at which its test of superiority, alone, has the target power in large samples."""
    test, target = Test(0, superiority=True), trial.rule.target
    if target is None or test not in trial.rule.order.tests:
        return None
    endpoint, looks = trial.tested_by(test), trial.rule.looks_of(test)

    def spare_power(benefit: float) -> float:
        low, _ = endpoint.under(effect=np.array(benefit)).approximation().rejection_interval(trial.arms)
        return float(looks.bounds.power(endpoint.critical - max(low, -FAR)) if looks else ndtr(-low)) - target

    most = min(2 * FAR * endpoint.se(trial.arms), endpoint.possible_effects()[1])
    return float(root(spare_power, 0.0, most, 1e-6 * most)) if spare_power(most) > 0 else None


def _superior_chance(trial: Trial, benefit: float) -> float:
    """At that benefit, the chance of reaching the step of superiority and winning it, by the trial's own rules."""
    better, order = replace(trial, endpoint=trial.endpoint.under(effect=np.array(benefit))), trial.rule.order
    step = [claim.tests for claim in order.claims].index((Test(0, superiority=True),))
    return _in_sequence(better, {test: _power_alone(better, test) for test in order.tests})[step]


def describe_hierarchy(trial: Trial) -> Hierarchy:
    """The chance of each claim alone, and of reaching and winning it. The trial is sized for the first."""
    order = trial.rule.order
    endpoints = tuple(_endpoint(trial, position) for position in range(len(trial.endpoints)))
    alone = {test: _power_alone(trial, test) for test in order.tests if trial.size}
    powers: Sequence[float | None] = _in_sequence(trial, alone) if trial.size else [None] * len(order.claims)
    steps = []
    for claim, power in zip(order.claims, powers, strict=True):
        test, *others = claim.tests
        steps.append(
            Step(
                endpoint="every co-primary endpoint" if others else endpoints[test.endpoint].name,
                claim="superiority" if test.superiority else "noninferiority",
                after=None if claim.after is None else claim.after + 1,
                power_alone=power if others else alone.get(test),
                power=power,
            )
        )
    found = Hierarchy(endpoints, tuple(steps), order.branches, min(1.0, order.branches * trial.design.alpha), None)
    if (benefit := _superior_at(trial)) is None:
        return found
    return replace(
        found, superior_at=trial.endpoint.scale.shown(benefit), superior_chance=_superior_chance(trial, benefit)
    )
