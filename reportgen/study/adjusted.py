"""The p-value, estimate and interval once a group sequential trial has stopped, by the stagewise ordering."""

from dataclasses import replace

import numpy as np

from reportgen.endpoints import sections
from reportgen.results.observed import Adjusted
from reportgen.stats.sequential import Boundaries, Stop
from reportgen.study.analyses import Look
from reportgen.trial.size import Trial


def stops_on_one_statistic(trial: Trial) -> bool:
    """Whether the primary endpoint's test against its margin alone ends the trial, so that it can order the outcomes.

    An ordering by the boundaries of a later claim would not agree with the verdict on the first.
    """
    return not trial.rule.is_joint(trial.endpoint) and not trial.rule.order.stops_at


def _stopping_bounds(trial: Trial, look: Look) -> Boundaries:
    """Where that test would have ended the trial."""
    assert trial.rule.looks is not None
    return look.bounds if trial.rule.looks.given.binding else replace(look.bounds, futility=())


def adjusted_for_stopping(trial: Trial, given: sections.Observed, look: Look) -> Adjusted | None:
    """For a result of the primary endpoint, at the analysis at which the trial ended."""
    endpoint, alpha = trial.endpoint, trial.design.alpha
    naive = endpoint.infer(given, endpoint.critical)
    if not (stops_on_one_statistic(trial) and np.isfinite(naive.p_value_z)):
        return None
    stop = Stop(_stopping_bounds(trial, look), naive.p_value_z)

    def benefit_with(p_value: float) -> float:
        """The null value from which the design's own test puts the result as far as the ordering asks."""
        distance = stop.distance_with(p_value)
        if abs(distance) < 1e-6:
            return naive.estimate
        found = endpoint.infer(given, abs(distance))
        return found.lower if distance > 0 else found.upper

    return Adjusted(
        **vars(endpoint.scale.interval(*map(benefit_with, (0.5, alpha, 1 - alpha)))),
        p_value=stop.p_value(0.0),
        naive=endpoint.scale.interval(naive.estimate, naive.lower, naive.upper),
    )
