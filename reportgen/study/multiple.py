"""Several endpoints: co-primary ones, and a hierarchy of claims."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.stats.approximation import Arms
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import Array
from reportgen.study.endpoints.model import Model
from reportgen.study.extras import ByCorrelation, Coprimary, EndpointPower, Hierarchy, Step
from reportgen.study.frozen import column, floats
from reportgen.study.plans import Joint, correlation_matrix, further_endpoints
from reportgen.study.sizing import Trial, tabulated_rates

_CORRELATIONS = (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)


def _arms(trial: Trial, model: Model) -> Arms:
    """What the trial's participants give this endpoint."""
    people = trial.participants
    if model.design is trial.design or people is None:
        return trial.arms
    return model.arms(people.control * model.per_control, rounded=True)


def _endpoint(trial: Trial, model: Model, power: float) -> EndpointPower:
    method = "welch" if model.describe_test(None).welch else model.design.method
    parts = model.describe_margin(), model.describe_history(), model.describe_assumed()
    events = int(sum(_arms(trial, model)) + 1e-6) if model.unit == "events" else None
    nearby = model.nearby_errors(_arms(trial, model), tabulated_rates(trial) if model is trial.model else ())
    return EndpointPower(model.design.endpoint.name, method, *parts, events, float(power), **vars(nearby))


def by_correlation(trial: Trial, plan: Joint, values: Sequence[float]) -> ByCorrelation:
    """Joint power, and the type I error with the first endpoint on its margin and the rest as assumed."""
    windows = plan.windows(trial.model, trial.size, rounded=True)
    null = _on_margin(trial, windows)
    matrices = [correlation_matrix(value, windows.shape[1]) for value in values]
    power, error = (
        column(None if matrix is None else box_probability(box, matrix) for matrix in matrices)
        for box in (windows, null)
    )
    return ByCorrelation(floats(values), power, error)


def _on_margin(trial: Trial, windows: Array) -> Array:
    null = windows.copy()
    null[:, 0] += trial.model.critical - null[0, 0]
    return null


def describe_coprimary(trial: Trial, plan: Joint) -> Coprimary:
    """Each endpoint's own power, and how the joint power depends on their correlation."""
    given = trial.design.coprimary
    assert given is not None
    windows = plan.windows(trial.model, trial.size, rounded=True)
    powers = np.maximum(ndtr(windows[1]) - ndtr(windows[0]), 0)
    return Coprimary(
        tuple(_endpoint(trial, *pair) for pair in zip((trial.model, *plan.others), powers, strict=True)),
        box_probability(_on_margin(trial, windows), plan.correlation),
        by_correlation(trial, plan, given.try_correlations or _CORRELATIONS),
    )


def describe_hierarchy(trial: Trial) -> Hierarchy:
    """The chance of each claim alone, and of reaching and winning it. The trial is sized for the first."""
    given = trial.design.hierarchy
    assert given is not None
    others, correlation = further_endpoints(trial.design)
    models = trial.model, *others
    names = [model.design.endpoint.name for model in models]

    def power_of(model: Model) -> float:
        return float(model.powers([model], _arms(trial, model))[0])

    steps, parents = [], set()
    hurdles: list[Array] = []
    for i, step in enumerate(given.steps):
        which = names.index(step.endpoint or names[0])
        alone = power_of(models[which].superiority() if step.claim == "superiority" else models[which])
        after = step.after or i or None
        # Claims on one endpoint share its statistic, so only the hardest of them counts.
        low = hurdles[after - 1].copy() if after else np.full(len(models), -np.inf)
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
    endpoints = tuple(_endpoint(trial, model, power_of(model)) for model in models)
    return Hierarchy(endpoints, tuple(steps), branches, min(1.0, branches * trial.design.alpha))
