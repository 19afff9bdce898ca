"""The size of the trial: solved or given, calibrated, rounded once, and what it really delivers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from reportgen import formats, limits
from reportgen.errors import DesignError
from reportgen.spec.design import Design
from reportgen.stats.approximation import Arms, first_size
from reportgen.stats.binary.search import calibrate
from reportgen.stats.numeric import Array, root, round_up, upper_z
from reportgen.study.endpoints import model_of
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.model import Model
from reportgen.study.endpoints.survival import SurvivalModel
from reportgen.study.frozen import finite
from reportgen.study.parts import Size, Terms
from reportgen.study.plans import Joint, Plan, plan_of


@dataclass(frozen=True)
class Trial:
    """A design worked as far as its size, in the plan's unit. With no size to work out, that is 0."""

    design: Design
    model: Model
    plan: Plan
    unrounded: float = 0.0
    size: int = 0

    @property
    def arms(self) -> Arms:
        """The primary endpoint's information, arm by arm."""
        own = self.plan.unit(self.model) == self.model.unit
        return self.model.arms(self.size if own else self.size * self.model.per_control, rounded=True)

    @property
    def exact(self) -> bool:
        """Whether the power is a sum over the rejection region."""
        return isinstance(self.model, BinaryModel) and type(self.plan) is Plan

    def controls_for(self, model: Model, unrounded: float) -> float:
        """Unrounded evaluable controls, for an unrounded size; NaN where events cannot be turned into them."""
        return unrounded / model.per_control if self.plan.unit(model) == "events" else unrounded

    @property
    def participants(self) -> Arms | None:
        """Evaluable participants."""
        if given := self.design.given_participants:
            return Arms(*given)
        own = self.plan.unit(self.model) == "n_control"
        controls = self.size if own else self.controls_for(self.model, self.unrounded)
        if not np.isfinite(controls):
            return None
        return Arms(round_up(self.design.allocation * round_up(controls)), round_up(controls))


def size_trial(design: Design) -> Trial:
    """Settle the margin, the critical value and the size."""
    model = model_of(design)
    plan = plan_of(design, model)
    if design.size is None:
        return Trial(design, model, plan)
    if design.analysis.calibrate:
        assert isinstance(model, BinaryModel)
        model = _calibrated(design, model, plan, *design.analysis.calibrate)
    return _sized(design, model, plan)


def _sized(design: Design, model: Model, plan: Plan) -> Trial:
    given = design.size
    assert given is not None
    models = (model, *plan.others) if isinstance(plan, Joint) else (model,)
    for one in models if plan.target else ():
        _check_attainable(one, solving=given.solved)
    if not given.solved:
        unrounded = float(given.events or 0)
        if design.given_participants:
            controls = design.given_participants[1]
            unrounded = controls * model.per_control if plan.unit(model) == "events" else float(controls)
        trial = Trial(design, model, plan, unrounded, int(unrounded + 1e-9))
        people = trial.participants
        if trial.size < 1 or (people and min(people) < max(one.least for one in models)):
            raise design.error("size.n_total" if given.n_total else "size.n_control", "is too few to analyse; raise it")
    else:
        unrounded = plan.needed(model)
        trial = Trial(design, model, plan, unrounded, plan.whole(model, min(unrounded, 1e15)))
    largest = max(trial.size, *(trial.participants or (0,)))
    if largest > limits.PARTICIPANTS:
        needs = f"{largest:,}" if largest < 1e12 else "more than a trillion"
        problem = f"would take {needs} {'events' if largest == trial.size and model.unit == 'events' else 'in an arm'}"
        key = "margin" if given.solved and largest == trial.size else "size"
        advice = "widen the margin, or check the assumptions and the power"
        raise design.error(key, f"{problem}, past the limit of {limits.PARTICIPANTS:,}; {advice}")
    return trial


def in_null(model: Model) -> bool:
    """Whether the assumed truth is no better than the margin."""
    if model.retention:
        return bool(model.effect <= model.margin + 1e-12)
    sides = model.approximation()
    return any(side.gap <= 1e-12 for side in (*sides.lower, *sides.upper))


def _check_attainable(model: Model, solving: bool) -> None:
    design = model.design
    assert design.size is not None
    assert design.size.power is not None
    if in_null(model):
        raise _beyond_margin(model)
    if solving and model.retention and np.isinf(model.solve(design.size.power)):
        ceiling = model.approximation().ceiling(design.allocation)
        target = formats.share(design.size.power)
        problem = (
            f"no size reaches {target} power: with a history this uncertain the ceiling is {formats.percent(ceiling)}"
        )
        if ceiling > design.size.power:
            problem = f"the published formula has no solution for {target} power at this retention"
        raise design.error("size.power", f"{problem}; find stronger history, retain less, or assume more benefit")


def _beyond_margin(model: Model) -> DesignError:
    keys = model.design.assumptions.given(
        "test_rate", "difference", "ratio", "hazard_ratio", "retention", "control_rate"
    )
    effect = formats.effect(model.scale.shown(model.effect))
    problem = f"puts test versus control at {effect}, which is not inside the margin, so no size can give the power"
    key = f"assumptions.{keys[0]}" if keys else "margin"
    return model.design.error(key, f"{problem}; assume arms that differ less, or widen the margin")


def _calibrated(design: Design, model: BinaryModel, plan: Plan, low: float, high: float) -> BinaryModel:
    rates = model.scale.rate(np.union1d(np.round(np.arange(low, high, 0.01), 10), [high]))

    @cache
    def trial_at(critical: float) -> tuple[BinaryModel, Arms]:
        tried = replace(model, critical=critical)
        return tried, _sized(design, tried, plan).arms

    def errors_at(critical: float, control: Array) -> Array:
        tried, arms = trial_at(critical)
        return tried.rule.type1_error(tried.rule.region(arms, control), control)

    if np.isnan(errors_at(model.critical, rates)).all():
        raise design.error(
            "analysis.calibrate", "covers no control rate at which the margin is possible; move the range"
        )
    critical = calibrate(errors_at, rates, design.alpha, model.critical, model.critical + 2)
    if critical is None:
        problem = f"no critical value up to {model.critical + 2:.2f} holds the level over this range"
        raise design.error("analysis.calibrate", f"{problem}; narrow it, or use the score test")
    return replace(model, critical=critical)


def _terms(trial: Trial) -> Terms:
    model, target, arms = trial.model, trial.plan.target, trial.arms
    sides, unit = model.approximation(), model.arms(1.0)
    side = min(sides.lower, key=lambda side: float(side.reach(arms)))
    return Terms(
        gap=float(side.gap),
        gap_upper=float(sides.upper[0].gap) if sides.upper else None,
        null_variance=float(side.null.per(unit)),
        true_variance=float(side.true.per(unit)),
        critical_z=model.critical,
        z_power=-upper_z(target) if target else None,
        se=float(np.sqrt(side.true.per(arms))),
        formula_size=finite(model.solve(target)) if target else None,
        formula_power=float(sides.power(arms)),
    )


def describe_size(trial: Trial) -> Size:
    """The size's part of the results."""
    model, plan, given = trial.model, trial.plan, trial.design.size
    assert given is not None
    power, error = plan.powers([model], trial.size)[0], plan.type1_error(model, trial.size)
    size = Size(plan.unit(model), plan.target, float(power), finite(error), trial.exact, _terms(trial))
    if people := trial.participants:
        test, control = (round_up(n / given.share_evaluable) for n in people)
        size = replace(
            size,
            n_control_unrounded=float(
                people.control if trial.design.given_participants else trial.controls_for(model, trial.unrounded)
            ),
            n_control=people.control,
            n_test=people.test,
            n_total=sum(people),
            randomized_control=control,
            randomized_test=test,
            randomized_total=test + control,
        )
    if isinstance(model, SurvivalModel):
        size = _with_events(trial, model, size)
    size = replace(size, **vars(model.nearby_errors(trial.arms, tabulated_rates(trial))))
    return _with_shortfall(trial, replace(size, tightest_margin=_tightest_margin(trial)))


def tabulated_rates(trial: Trial) -> Sequence[float]:
    """The control rates whose type I error the documents print."""
    chosen = trial.design.sensitivity.control_rate if trial.design.sensitivity else None
    return chosen or trial.model.default_grids().get("control_rate", ())


def _tightest_margin(trial: Trial) -> float | None:
    """At a given size, the margin for which the size formula gives just that size."""
    model, plan, given = trial.model, trial.plan, trial.design.size
    if given is None or given.solved or plan.target is None or model.retention:
        return None

    def spare_size(loss: float) -> float:
        """Positive where the margin needs no more than the given size; NaN where there is no such margin."""
        tried = model.with_margin(float(model.scale.value(-loss)))
        return np.nan if tried is None else 1 - min(plan.needed(tried) / trial.unrounded, 1e6)

    too_tight, enough = -1e-6 * model.margin, -model.margin
    if not spare_size(too_tight) < 0:
        return None
    for _ in range(40):
        spare = spare_size(enough)
        if spare >= 0:
            return model.scale.shown(-root(spare_size, too_tight, enough, 1e-10 * enough))
        too_tight, enough = (too_tight, (too_tight + enough) / 2) if np.isnan(spare) else (enough, 1.5 * enough)
    return None


def _with_events(trial: Trial, model: SurvivalModel, size: Size) -> Size:
    events = float(sum(trial.arms))
    unrounded = trial.unrounded if size.unit == "events" else events
    size = replace(size, events_unrounded=unrounded, events=int(events + 1e-6))
    if model.course is None or trial.participants is None:
        return size
    test, control = map(float, model.event_chances)
    months = finite(model.course.month_of(trial.participants, events))
    return replace(size, event_chance_control=control, event_chance_test=test, months=months)


def _with_shortfall(trial: Trial, size: Size) -> Size:
    """What it would take, where the size falls short of its target or history limits the power."""
    model, target = trial.model, trial.plan.target
    if model.retention and model.effect <= model.thresholds()[0]:
        size = replace(size, power_ceiling=model.approximation().ceiling(trial.design.allocation))
    if target is None or size.power >= target:
        return size
    needed = Model.solve(model, target) if type(trial.plan) is Plan else trial.plan.needed(model)
    return replace(size, needed_for_target=_first_with_power(trial, round_up(needed)) if np.isfinite(needed) else None)


def _first_with_power(trial: Trial, by_formula: int) -> int | None:
    """The formula's size or, where its real power falls short, the next that has the target."""
    if by_formula > limits.PARTICIPANTS:
        return by_formula

    def has_power(size: int) -> bool:
        return bool(trial.plan.powers([trial.model], size)[0] >= (trial.plan.target or 0))

    try:
        return first_size(has_power, max(by_formula, trial.size + 1), limits.PARTICIPANTS)
    except DesignError:  # past the limit of an exact test
        return None
