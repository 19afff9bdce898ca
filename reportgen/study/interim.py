"""The boundaries of a group sequential design, on each scale, and the chances of stopping at them."""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from reportgen.stats import sequential
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import round_up, upper_tail
from reportgen.study.endpoints.survival import SurvivalModel
from reportgen.study.extras import Interim, Stopping
from reportgen.study.frozen import Column, column, finite, floats
from reportgen.study.plans import Sequential
from reportgen.study.sizing import Trial


def describe_interim(trial: Trial, plan: Sequential) -> Interim:
    """Sizes are events, or evaluable participants in both arms."""
    bounds, model, given = plan.bounds, trial.model, trial.design.interim
    assert given is not None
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
    drift = plan.drift_at(model, trial.size)

    def effects(zs: tuple[float, ...]) -> Column:
        at_looks = (Arms(*(n * size / sizes[-1] for n in trial.arms)) for size in sizes)
        return column(model.scale.value(model.effect_at(z, arms)) for z, arms in zip(zs, at_looks, strict=False))

    def stopping(drift: float) -> Stopping:
        success, failure = bounds.stopping(drift)
        return Stopping(floats(success), floats(failure), finite((success + failure) @ sizes))

    months = None
    if isinstance(model, SurvivalModel) and model.course and (people := trial.participants):
        months = column(model.course.month_of(people, events) for events in sizes)
    fixed_drift = model.critical + ndtri(bounds.power(drift))
    return replace(
        interim,
        inflation=plan.inflation or (finite((drift / fixed_drift) ** 2) if 0 < fixed_drift < 8 else None),
        sizes=sizes,
        months=months,
        efficacy_effect=effects(bounds.efficacy),
        futility_effect=effects(bounds.futility) or None,
        assumed=stopping(drift),
        null=stopping(0.0),
    )
