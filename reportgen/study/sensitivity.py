"""What the size and the power would be if one assumption were wrong. Written once, for every endpoint type."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.stats.numeric import round_up
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.model import Model
from reportgen.study.endpoints.survival import SurvivalModel
from reportgen.study.frozen import Column, column, floats
from reportgen.study.parts import Sensitivity
from reportgen.study.sizing import Trial

EFFECT_KEYS = ("test_rate", "difference", "ratio", "hazard_ratio", "retention")


def grids(trial: Trial) -> dict[str, Sequence[float]]:
    """The user's values, and the default ones for what the documents always show."""
    chosen, found = trial.design.sensitivity, {}
    given = {key: getattr(chosen, key) for key in chosen.given()} if chosen else {}
    for key, values in trial.model.default_grids().items():
        alike = EFFECT_KEYS if key in EFFECT_KEYS else (key, "sd", "cv")
        optional = key == "test_rate" and given.keys() - {"margin"} and not trial.design.equivalence
        if key in given or not (optional or any(other in given for other in alike)):
            found[key] = values
    return {**found, **given}


def sweep(trial: Trial, key: str, values: Sequence[float], smooth: bool = False) -> Sensitivity:
    """One row for each value. With `smooth`, sizes are by formula alone, for a curve."""
    model, plan = trial.model, trial.plan
    varied = [model.with_margin(value) if key == "margin" else model.assuming(key, value) for value in values]
    possible = [one for one in varied if one is not None]

    def spread(compute: Callable[[list[Any]], Any]) -> Column:
        results = iter(compute(possible) if possible else ())
        return column(None if one is None else next(results) for one in varied)

    needed = spread(lambda models: map(plan.needed, models))

    def sizes(rounding: Callable[[Model, float], float]) -> tuple[int | None, ...]:
        found = (rounding(one, n) if one and n else np.nan for one, n in zip(varied, needed, strict=True))
        return tuple(round_up(n) if n < 1e12 else None for n in found)

    own = sizes((lambda _, n: n) if smooth else plan.whole)
    power = spread(lambda models: plan.powers(models, trial.size))
    assumed = _designed_margin(model, values) if key == "margin" else model.assumed_value(key)
    table = Sensitivity(floats(values), assumed, power, n_control=own)
    drifts = key == "control_rate" and model.scale.name != "difference" and abs(model.effect) > 1e-12
    if key in ("retention", "test_rate") or drifts:
        table = replace(table, effect=spread(lambda models: (model.scale.value(one.effect) for one in models)))
    if isinstance(model, SurvivalModel) and plan.unit(model) == "events":
        people = trial.participants
        table = replace(table, events=own, n_control=sizes(trial.controls_for) if people else None)
        if people:
            table = replace(
                table, months=spread(lambda models: (m.course.month_of(people, trial.size) for m in models))
            )
    if isinstance(model, BinaryModel) and key != "margin":
        control = (
            model.scale.rate(np.array(values)) if key == "control_rate" else np.full(len(values), model.rates.control)
        )
        table = _with_binary_columns(trial, model, control, table)
    return table


def _designed_margin(model: Model, tried: Sequence[float]) -> float | None:
    """The design's own margin; for equivalence, its limit on the side of the first one tried, if they are symmetric."""
    if model.upper is None:
        return model.scale.shown(model.margin)
    if abs(model.upper + model.margin) > 1e-9:
        return None
    return model.scale.shown(model.upper if model.scale.benefit(tried[0]) > 0 else model.margin)


def _with_binary_columns(trial: Trial, model: BinaryModel, control: Any, table: Sensitivity) -> Sensitivity:
    blank = (None,) * len(control)
    fixed = model.upper is None and model.retention is None
    margin = column(model.scale.value(model.margin_at(control))) if fixed else blank
    errors = column(model.type1_errors(control, trial.arms)) if trial.exact and not model.retention else blank
    if trial.design.margin.shape == "fixed":
        return replace(table, margin=margin, type1_error=errors)
    curve = column(model.scale.value(model.margin_of(model.null.index, control)))
    return replace(table, margin=margin, type1_error=errors, curve=curve)
