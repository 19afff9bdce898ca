"""What the size and the power would be if one assumption were wrong. Written once, for every endpoint type."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.results.size import Sensitivity
from reportgen.results.values import Column, column, floats
from reportgen.stats.numeric import round_up
from reportgen.trial.decision import DecisionRule
from reportgen.trial.margin import with_margin
from reportgen.trial.size import Trial


def grids(trial: Trial) -> dict[str, Sequence[float]]:
    """The user's values, and the default ones for an assumption that the user has not varied in any form."""
    chosen, alternatives = trial.design.sensitivity, trial.design.kind.alternatives
    given = {key: getattr(chosen, key) for key in chosen.given()} if chosen else {}
    in_another_form = {key for keys in alternatives if given.keys() & keys for key in keys} - given.keys()
    defaults = {key: values for key, values in trial.endpoint.default_grids().items() if key not in in_another_form}
    return {**defaults, **given}


def variations(endpoint: Endpoint, key: str, values: Sequence[float]) -> list[Endpoint | None]:
    """The endpoint at each value of an assumption or of the margin; None where that cannot be."""
    return [with_margin(endpoint, value) if key == "margin" else endpoint.assuming(key, value) for value in values]


def rule_under(trial: Trial, key: str, value: float) -> DecisionRule:
    """The other endpoints stay as assumed, except in what the layout gives them all."""
    if key not in trial.design.layout_row.varied_keys:
        return trial.rule
    return replace(trial.rule, further=tuple(one.assuming(key, value) or one for one in trial.rule.further))


def _powers(trial: Trial, varied: Sequence[Endpoint | None], rules: Sequence[DecisionRule]) -> Column:
    if any(rule is not trial.rule for rule in rules):
        return column(one and rule.powers([one], trial.size)[0] for one, rule in zip(varied, rules, strict=True))
    possible = [one for one in varied if one is not None]
    found = iter(trial.rule.powers(possible, trial.size) if possible else ())
    return column(one and next(found) for one in varied)


def sweep(trial: Trial, key: str, values: Sequence[float], smooth: bool = False) -> Sensitivity:
    """One row for each value. With `smooth`, sizes are by formula alone, for a curve."""
    endpoint, rule = trial.endpoint, trial.rule
    varied = variations(endpoint, key, values)
    rules = [rule_under(trial, key, value) for value in values]
    power = _powers(trial, varied, rules)
    needed = column(one and its_rule.needed(one) for one, its_rule in zip(varied, rules, strict=True))

    def sizes(rounding: Callable[[Endpoint, float], float]) -> tuple[int | None, ...]:
        found = (rounding(one, n) if one and n else np.nan for one, n in zip(varied, needed, strict=True))
        return tuple(round_up(n) if n < 1e12 else None for n in found)

    own = sizes((lambda _, n: n) if smooth else rule.whole)
    assumed = _designed_margin(endpoint, values) if key == "margin" else endpoint.assumed_value(key)
    in_its_unit: dict[str, Any] = {rule.unit(endpoint): own}
    table = Sensitivity(floats(values), assumed, power, **in_its_unit)
    if rule.unit(endpoint) == "events" and (people := trial.participants):
        months = column(one and rule.slowest(one).month_of(people, trial.size) for one in varied)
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
