"""Several endpoints: co-primary ones, and a hierarchy of claims."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.endpoints.model import Endpoint
from reportgen.results.multiplicity import ByCorrelation, Coprimary, EndpointPower, Hierarchy, Step
from reportgen.results.values import column, floats
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import Array
from reportgen.study.size import tabulated_rates
from reportgen.trial.decision import correlation_matrix
from reportgen.trial.size import Trial

_CORRELATIONS = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)


def _endpoint(trial: Trial, endpoint: Endpoint, power: float) -> EndpointPower:
    method = "welch" if endpoint.describe_test(None).welch else endpoint.design.method
    parts = endpoint.describe_margin(), endpoint.describe_history(), endpoint.describe_assumed()
    events = int(sum(trial.arms_of(endpoint)) + 1e-6) if endpoint.unit == "events" else None
    nearby = endpoint.nearby_errors(
        trial.arms_of(endpoint), tabulated_rates(trial) if endpoint is trial.endpoint else ()
    )
    return EndpointPower(endpoint.design.endpoint.name, method, *parts, events, float(power), **vars(nearby))


def by_correlation(trial: Trial, values: Sequence[float]) -> ByCorrelation:
    """Joint power, and the type I error with the first endpoint on its margin and the rest as assumed."""
    intervals = trial.rule.rejection_intervals(trial.endpoint, trial.size, rounded=True)
    null = _on_margin(trial, intervals)
    matrices = [correlation_matrix(value, intervals.shape[1]) for value in values]
    power, error = (
        column(None if matrix is None else box_probability(box, matrix) for matrix in matrices)
        for box in (intervals, null)
    )
    return ByCorrelation(floats(values), power, error)


def _on_margin(trial: Trial, intervals: Array) -> Array:
    """The same, with the first endpoint on its margin, where its interval starts at the critical value."""
    shift = np.zeros(intervals.shape[1])
    shift[0] = trial.endpoint.critical - intervals[0, 0]
    return intervals + shift


def describe_coprimary(trial: Trial) -> Coprimary:
    """Each endpoint's own power, and how the joint power depends on their correlation."""
    given = trial.design.coprimary
    assert given is not None
    intervals = trial.rule.rejection_intervals(trial.endpoint, trial.size, rounded=True)
    powers = np.maximum(ndtr(intervals[1]) - ndtr(intervals[0]), 0)
    return Coprimary(
        tuple(_endpoint(trial, *pair) for pair in zip(trial.endpoints, powers, strict=True)),
        box_probability(_on_margin(trial, intervals), trial.rule.correlation),
        by_correlation(trial, given.try_correlations or _CORRELATIONS),
    )


def describe_hierarchy(trial: Trial) -> Hierarchy:
    """The chance of each claim alone, and of reaching and winning it. The trial is sized for the first."""
    given = trial.design.hierarchy
    assert given is not None
    endpoints, correlation = trial.endpoints, trial.rule.correlation
    names = [endpoint.design.endpoint.name for endpoint in endpoints]

    def power_of(endpoint: Endpoint) -> float:
        return float(endpoint.powers([endpoint], trial.arms_of(endpoint))[0])

    steps, parents = [], set()
    hurdles: list[Array] = []
    for i, step in enumerate(given.steps):
        which = names.index(step.endpoint or names[0])
        alone = power_of(endpoints[which].superiority() if step.claim == "superiority" else endpoints[which])
        after = step.after or i or None
        # Claims on one endpoint share its statistic, so only the hardest of them counts.
        low = hurdles[after - 1].copy() if after else np.full(len(endpoints), -np.inf)
        low[which] = max(low[which], -ndtri(alone))
        hurdles.append(low)
        parents.add(after)
        steps.append(
            Step(
                names[which],
                step.claim,
                after,
                alone,
                box_probability(np.array([low, np.full(len(low), np.inf)]), correlation),
            )
        )
    branches = sum(number not in parents for number in range(1, len(steps) + 1))
    described = tuple(_endpoint(trial, endpoint, power_of(endpoint)) for endpoint in endpoints)
    return Hierarchy(described, tuple(steps), branches, min(1.0, branches * trial.design.alpha))
