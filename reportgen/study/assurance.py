"""Assurance: power averaged over priors on what the design had to assume."""

from collections.abc import Callable

import numpy as np

from reportgen import limits
from reportgen.stats import priors
from reportgen.stats.approximation import size_for
from reportgen.stats.numeric import round_up
from reportgen.study.extras import Assurance, PriorRange
from reportgen.study.scale import two_sided_z
from reportgen.study.sizing import Trial

_ENDLESS = 1e18


def assurance_at(trial: Trial) -> tuple[Callable[[float], float], tuple[PriorRange, ...]]:
    """Assurance as a function of the size, and each prior's central 95%."""
    given, model = trial.design.priors, trial.model
    assert given is not None
    ranges, weights = [], np.ones(1)
    for key, prior, quantiles in (("control_rate", given.control_rate, priors.beta), ("sd", given.sd, priors.gamma)):
        if prior:
            mean = prior.mean or model.assumed_value(key) or 0.0
            levels, weights = priors.levels()
            model = model.under(nuisance=quantiles(mean, prior.sd, levels))
            ranges.append(
                PriorRange(key, mean, prior.sd, *quantiles(mean, prior.sd, np.array([0.025, 0.975])).tolist())
            )
    if given.effect:
        scale, sd = model.scale, given.effect.sd
        mean = float(trial.model.effect if given.effect.mean is None else scale.benefit(given.effect.mean))
        effects, shares = priors.normal_nodes(mean, sd, model.thresholds())
        effects, shares = (np.atleast_2d(values).T for values in (effects, shares))
        model, weights = model.under(effect=effects), weights * shares
        low, high = sorted(float(scale.value(mean + side * two_sided_z(0.95) * sd)) for side in (-1, 1))
        ranges.append(PriorRange("effect", float(scale.value(mean)), sd, low, high))
    return lambda size: float(np.clip(np.sum(weights * trial.plan.smooth_power(model, size)), 0, 1)), tuple(ranges)


def describe_assurance(trial: Trial) -> Assurance:
    """At the planned size; in an endless trial, which is the prior chance that the claim is true; and for a target."""
    assert trial.design.priors is not None
    at, ranges = assurance_at(trial)
    target, ceiling = trial.design.priors.target, at(_ENDLESS)
    size = size_for(at, target) if target and target < ceiling else np.inf
    return Assurance(ranges, at(trial.size), ceiling, target, round_up(size) if size <= limits.PARTICIPANTS else None)
