"""The boundaries of a group sequential design, on each scale, and the chances of stopping at them."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from reportgen.results.interim import Interim, Stopping
from reportgen.results.values import Column, column, finite, floats
from reportgen.stats import sequential
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import round_up, upper_tail
from reportgen.trial.looks import Looks
from reportgen.trial.size import Trial


def describe_interim(trial: Trial, looks: Looks) -> Interim:
    """Sizes are events, or evaluable participants in both arms."""
    bounds, endpoint, given = looks.bounds, trial.endpoint, looks.given
    interim = Interim(
        looks=bounds.looks,
        efficacy_z=bounds.efficacy,
        efficacy_p=floats(map(upper_tail, bounds.efficacy)),
        cumulative_alpha=floats(sequential.spent(given.efficacy, trial.design.alpha, np.array(bounds.looks))),
        futility_z=bounds.futility or None,
        futility_p=floats(map(upper_tail, bounds.futility)) or None,
    )
    if not trial.size:
        return interim
    sizes = tuple(round_up(look * round(sum(trial.arms))) for look in bounds.looks)
    drift = trial.rule.drift(endpoint, trial.size)

    def effects(zs: tuple[float, ...]) -> Column:
        at_looks = (Arms(*(n * size / sizes[-1] for n in trial.arms)) for size in sizes)
        return column(endpoint.scale.value(endpoint.effect_at(z, arms)) for z, arms in zip(zs, at_looks, strict=False))

    def stopping(drift: float) -> Stopping:
        success, failure = bounds.stopping(drift)
        return Stopping(floats(success), floats(failure), finite((success + failure) @ sizes))

    months = None
    if endpoint.unit == "events" and (people := trial.participants):
        months = column(endpoint.month_of(people, events) for events in sizes)
    fixed_drift = endpoint.critical + ndtri(bounds.power(drift))
    return replace(
        interim,
        inflation=looks.inflation or (finite((drift / fixed_drift) ** 2) if 0 < fixed_drift < 8 else None),
        sizes=sizes,
        months=months,
        efficacy_effect=effects(bounds.efficacy),
        futility_effect=effects(bounds.futility) or None,
        assumed=stopping(drift),
        null=stopping(0.0),
    )
