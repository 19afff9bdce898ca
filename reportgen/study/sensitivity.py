"""What the size and the power would be if one assumption were wrong. Written once, for every endpoint type."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.results.size import Sensitivity
from reportgen.results.values import column, floats
from reportgen.stats.numeric import round_up
from reportgen.trial.margin import with_margin
from reportgen.trial.size import Trial


def grids(trial: Trial) -> dict[str, Sequence[float]]:
    """The user's values, and the default ones for an assumption that the user has not varied in any form."""
    chosen, alternatives = trial.design.sensitivity, trial.design.kind.alternatives
    given = {key: getattr(chosen, key) for key in chosen.given()} if chosen else {}
    in_another_form = {key for keys in alternatives if given.keys() & keys for key in keys} - given.keys()
    defaults = {key: values for key, values in trial.endpoint.default_grids().items() if key not in in_another_form}
    return {**defaults, **given}


def sweep(trial: Trial, key: str, values: Sequence[float], smooth: bool = False) -> Sensitivity:
    """One row for each value. With `smooth`, sizes are by formula alone, for a curve."""
    endpoint, rule = trial.endpoint, trial.rule
    varied = [with_margin(endpoint, value) if key == "margin" else endpoint.assuming(key, value) for value in values]
    possible = [one for one in varied if one is not None]
    found = iter(rule.powers(possible, trial.size) if possible else ())
    power = column(one and next(found) for one in varied)
    needed = column(one and rule.needed(one) for one in varied)

    def sizes(rounding: Callable[[Endpoint, float], float]) -> tuple[int | None, ...]:
        found = (rounding(one, n) if one and n else np.nan for one, n in zip(varied, needed, strict=True))
        return tuple(round_up(n) if n < 1e12 else None for n in found)

    own = sizes((lambda _, n: n) if smooth else rule.whole)
    assumed = _designed_margin(endpoint, values) if key == "margin" else endpoint.assumed_value(key)
    table = Sensitivity(floats(values), assumed, power, n_control=own)
    if rule.unit(endpoint) == "events":
        table = replace(table, events=own, n_control=None)
        if people := trial.participants:
            months = column(one and one.month_of(people, trial.size) for one in varied)
            table = replace(table, n_control=sizes(trial.controls_for), months=months)
    if key == "margin":
        return table
    return endpoint.describe_sweep(key, table, varied, trial.arms if rule.is_single_test else None)


def _designed_margin(endpoint: Endpoint, tried: Sequence[float]) -> float | None:
    """The design's own margin; for equivalence, its limit on the side of the first one tried, if they are symmetric."""
    if endpoint.upper is None:
        return endpoint.scale.shown(endpoint.margin)
    if abs(endpoint.upper + endpoint.margin) > 1e-9:
        return None
    return endpoint.scale.shown(endpoint.upper if endpoint.scale.benefit(tried[0]) > 0 else endpoint.margin)
