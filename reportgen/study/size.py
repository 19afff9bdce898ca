"""What the size really delivers, and what it would take to deliver more."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reportgen import limits
from reportgen.endpoints.model import Endpoint
from reportgen.errors import DesignError
from reportgen.results.size import Size, Terms
from reportgen.results.values import finite
from reportgen.stats.approximation import first_size
from reportgen.stats.numeric import root, round_up, upper_z
from reportgen.trial.margin import with_margin
from reportgen.trial.size import Trial


def _terms(trial: Trial) -> Terms:
    endpoint, target, arms = trial.endpoint, trial.rule.target, trial.arms
    sides, unit = endpoint.approximation(), endpoint.arms(1.0)
    side = min(sides.lower, key=lambda side: float(side.power_z(arms)))
    return Terms(
        gap=float(side.distance_from_null),
        gap_upper=float(sides.upper[0].distance_from_null) if sides.upper else None,
        null_variance=float(side.null.per(unit)),
        true_variance=float(side.true.per(unit)),
        critical_z=endpoint.critical,
        z_power=-upper_z(target) if target else None,
        se=float(np.sqrt(side.true.per(arms))),
        formula_size=finite(endpoint.solve(target)) if target else None,
        formula_power=float(sides.power(arms)),
    )


def describe_size(trial: Trial) -> Size:
    """The size's part of the results."""
    endpoint, rule = trial.endpoint, trial.rule
    power, error = rule.powers([endpoint], trial.size)[0], rule.type1_error(endpoint, trial.size)
    size = Size(rule.unit(endpoint), rule.target, float(power), finite(error), trial.exact, _terms(trial))
    is_exact = rule.is_single_test and endpoint.is_exact
    size = replace(size, power_is_exact=is_exact or trial.exact, type1_error_is_exact=is_exact)
    size = replace(size, stand_in=endpoint.stand_in)
    if people := trial.participants:
        layout = trial.design.layout_row
        unrounded = layout.given_count(trial.design) or trial.controls_for(endpoint, trial.unrounded)
        size = layout.describe(trial.design, size, people, trial.size, float(unrounded))
    if endpoint.unit == "events":
        events = float(sum(trial.arms))
        unrounded = trial.unrounded if size.unit == "events" else events
        size = replace(size, events_unrounded=unrounded, events=int(events + 1e-6))
    size = rule.slowest(endpoint).describe_size(size, trial.arms, people)
    size = replace(size, **vars(endpoint.nearby_errors(trial.arms, tabulated_rates(trial))))
    size = rule.describe(size, endpoint, trial.size)
    return _with_shortfall(trial, replace(size, tightest_margin=_tightest_margin(trial)))


def tabulated_rates(trial: Trial) -> Sequence[float]:
    """The control rates whose type I error the documents print."""
    chosen = trial.design.sensitivity.control_rate if trial.design.sensitivity else None
    return chosen or trial.endpoint.default_grids().get("control_rate", ())


def _tightest_margin(trial: Trial) -> float | None:
    """At a given size, the margin for which the size formula gives just that size."""
    endpoint, rule, given = trial.endpoint, trial.rule, trial.design.size
    if (
        given is None
        or given.solved
        or rule.target is None
        or endpoint.retention
        or trial.design.retention_within_trial
    ):
        return None

    def spare_size(loss: float) -> float:
        """Positive where the margin needs no more than the given size; NaN where there is no such margin."""
        tried = with_margin(endpoint, float(endpoint.scale.value(-loss)))
        return np.nan if tried is None else 1 - min(rule.needed(tried) / trial.unrounded, 1e6)

    too_tight, enough = -1e-6 * endpoint.margin, -endpoint.margin
    if not spare_size(too_tight) < 0:
        return None
    for _ in range(40):
        spare = spare_size(enough)
        if spare >= 0:
            return endpoint.scale.shown(-root(spare_size, too_tight, enough, 1e-10 * enough))
        too_tight, enough = (too_tight, (too_tight + enough) / 2) if np.isnan(spare) else (enough, 1.5 * enough)
    return None


def _with_shortfall(trial: Trial, size: Size) -> Size:
    """What it would take, where the size falls short of its target or history limits the power."""
    endpoint, target = trial.endpoint, trial.rule.target
    if endpoint.retention and endpoint.effect <= endpoint.thresholds()[0]:
        size = replace(size, power_ceiling=endpoint.approximation().ceiling(trial.design.allocation))
    if target is None or size.power >= target:
        return size
    needed = Endpoint.solve(endpoint, target) if trial.rule.is_single_test else trial.rule.needed(endpoint)
    return replace(size, needed_for_target=_first_with_power(trial, round_up(needed)) if np.isfinite(needed) else None)


def _first_with_power(trial: Trial, by_formula: int) -> int | None:
    """The formula's size or, where its real power falls short, the next that has the target."""
    if by_formula > limits.PARTICIPANTS:
        return by_formula

    def has_power(size: int) -> bool:
        return bool(trial.rule.powers([trial.endpoint], size)[0] >= (trial.rule.target or 0))

    try:
        return first_size(has_power, max(by_formula, trial.size + 1), limits.PARTICIPANTS)
    except DesignError:  # past the limit of an exact test
        return None
