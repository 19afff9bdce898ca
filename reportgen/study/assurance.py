"""Assurance: power averaged over priors on what the design had to assume."""

from collections.abc import Callable

import numpy as np

from reportgen import limits
from reportgen.endpoints.scale import two_sided_z
from reportgen.results.size import Assurance, PriorRange
from reportgen.stats import priors
from reportgen.stats.approximation import size_for
from reportgen.stats.numeric import round_up
from reportgen.trial.size import Trial

_AS_GOOD_AS_INFINITE = 1e18
_NUISANCE_PRIORS = {"control_rate": (priors.beta, priors.beta_below), "sd": (priors.gamma, priors.gamma_below)}


def assurance_at(trial: Trial) -> tuple[Callable[[float], float], tuple[PriorRange, ...], float]:
    """Assurance as a function of the size; each prior's central 95%; and their chance of a truth that cannot be.

    Assurance is conditional on the truth being possible, as a rate below 0 is not.
    """
    given, endpoint = trial.design.priors, trial.endpoint
    assert given is not None
    ranges, weights = [], np.ones(1)
    for key in given.given(*_NUISANCE_PRIORS):
        prior, (quantiles, chance_below) = getattr(given, key), _NUISANCE_PRIORS[key]
        mean = prior.mean or endpoint.assumed_value(key) or 0.0
        low, high = (0.0, 1.0) if given.effect else chance_below(mean, prior.sd, np.array(endpoint.possible_nuisance()))
        levels, weights = priors.levels()
        endpoint, weights = (
            endpoint.under(nuisance=quantiles(mean, prior.sd, low + levels * (high - low))),
            weights * (high - low),
        )
        ranges.append(PriorRange(key, mean, prior.sd, *quantiles(mean, prior.sd, np.array([0.025, 0.975])).tolist()))
    if given.effect:
        scale, sd = endpoint.scale, given.effect.sd
        mean = float(trial.endpoint.effect if given.effect.mean is None else scale.benefit(given.effect.mean))
        effects, shares = priors.normal_nodes(mean, sd, endpoint.thresholds(), endpoint.possible_effects())
        effects, shares = (np.atleast_2d(values).T for values in (effects, shares))
        endpoint, weights = endpoint.under(effect=effects), weights * shares
        low, high = sorted(float(scale.value(mean + side * two_sided_z(0.95) * sd)) for side in (-1, 1))
        ranges.append(PriorRange("effect", float(scale.value(mean)), sd, low, high))
    possible = float(weights.sum())
    if possible < 1e-6:
        raise trial.design.error("priors", "put all their weight on rates below 0 or above 1; check their means")

    def assurance(size: float) -> float:
        return float(np.clip(np.sum(weights * trial.rule.smooth_power(endpoint, size)) / possible, 0, 1))

    return assurance, tuple(ranges), round(max(1 - possible, 0.0), 9)


def describe_assurance(trial: Trial) -> Assurance:
    """At the planned size; as n → ∞, which is the prior chance that the claim is true; and for a target."""
    assert trial.design.priors is not None
    at, ranges, truncated = assurance_at(trial)
    target, ceiling = trial.design.priors.target, at(_AS_GOOD_AS_INFINITE)
    size = size_for(at, target) if target and target < ceiling else np.inf
    size_for_target = round_up(size) if size <= limits.PARTICIPANTS else None
    return Assurance(ranges, at(trial.size), ceiling, target, size_for_target, truncated)
