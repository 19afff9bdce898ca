"""How a whole trial gets its power: one test at the end, several that must all pass, or several looks."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.spec.design import Design
from reportgen.spec.extensions import Matrix
from reportgen.stats import sequential
from reportgen.stats.approximation import size_for
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import FAR, Array, Num, round_up
from reportgen.study.endpoints import model_of
from reportgen.study.endpoints.model import Model


@dataclass(frozen=True)
class Plan:
    """A single test at the end. Each method takes the primary endpoint's model, or variations on it."""

    target: float | None

    def unit(self, model: Model) -> Literal["n_control", "events"]:
        """What the size counts."""
        return model.unit

    def needed(self, model: Model) -> float:
        """The unrounded size that has the target power; infinite where none has, or there is no target."""
        return model.solve(self.target) if self.target else np.inf

    def whole(self, model: Model, unrounded: float) -> int:
        """The size to use."""
        return model.whole_size(unrounded, self.target or 0)

    def powers(self, models: Sequence[Model], size: int) -> Array:
        """The real power of each variation."""
        return models[0].powers(models, models[0].arms(size, rounded=True))

    def smooth_power(self, model: Model, size: float) -> Num:
        """The approximate power at any size, over arrays of truths too."""
        return model.approximation().power(model.arms(size))

    def type1_error(self, model: Model, size: int) -> float:
        """The real type I error."""
        return model.type1_error(model.arms(size, rounded=True))


@dataclass(frozen=True)
class Sequential(Plan):
    """Interim looks. `drift` is the expected z that gives the target power."""

    bounds: sequential.Boundaries
    inflation: float | None
    drift: float | None
    solved: bool

    def needed(self, model: Model) -> float:
        return super().needed(model) * (self.inflation or 1)

    def drift_at(self, model: Model, size: float) -> Num:
        """The expected z at the last look."""
        if self.solved and self.drift and np.ndim(model.approximation().lower[0].gap) == 0:
            needed = self.needed(model)
            if np.isfinite(needed):
                return self.drift * np.sqrt(size / needed)
        return np.clip(model.critical - model.approximation().window(model.arms(size))[0], -2 * FAR, 3 * FAR)

    def powers(self, models: Sequence[Model], size: int) -> Array:
        return np.array([self.bounds.power(self.drift_at(model, size)) for model in models])

    @cached_property
    def _probits(self) -> tuple[Array, Array]:
        drifts = np.linspace(-3, 10, 40)
        return drifts, ndtri(np.clip([self.bounds.power(drift) for drift in drifts], 1e-15, 1 - 1e-12))

    def smooth_power(self, model: Model, size: float) -> Num:
        return ndtr(np.interp(self.drift_at(model, size), *self._probits))

    def type1_error(self, model: Model, size: int) -> float:
        return model.design.alpha

    def bounds_reached(self, design: Design, information: Sequence[float], is_last: bool) -> tuple[float, float]:
        """The efficacy and futility bounds of the latest analysis, by the spending rules at the information reached.

        The last analysis spends all the error that is left, whatever its information.
        """
        assert design.interim is not None
        spending_times = np.minimum(information, 1.0)
        spending_times[-1] = 1.0 if is_last else spending_times[-1]
        alpha_spent = sequential.spent(design.interim.efficacy, design.alpha, spending_times)
        bounds = sequential.efficacy_bounds(information, alpha_spent)
        if is_last or design.interim.futility is None or self.target is None or self.drift is None:
            return bounds.efficacy[-1], -np.inf
        beta_spent = sequential.spent(design.interim.futility, 1 - self.target, spending_times)
        going_on = sequential.Boundaries((*bounds.looks, np.inf), bounds.efficacy)
        return bounds.efficacy[-1], sequential.with_futility(going_on, beta_spent, self.drift).futility[-1]


@dataclass(frozen=True)
class Joint(Plan):
    """Co-primary endpoints, which share the participants."""

    others: tuple[Model, ...]
    correlation: Array

    def unit(self, model: Model) -> Literal["n_control", "events"]:
        return "n_control"

    def windows(self, model: Model, size: float, rounded: bool) -> Array:
        """Each endpoint's window of success, as the rows low and high."""
        models = model, *self.others
        windows = [m.approximation().window(m.arms(size * m.per_control, rounded)) for m in models]
        return np.asarray(np.clip(np.array(windows, float).T, -1e3, 1e3))

    def needed(self, model: Model) -> float:
        return size_for(lambda size: self.smooth_power(model, size), self.target) if self.target else np.inf

    def whole(self, model: Model, unrounded: float) -> int:
        return max(round_up(unrounded), *(m.whole_size(1, 0) for m in (model, *self.others)))

    def powers(self, models: Sequence[Model], size: int) -> Array:
        return np.array([box_probability(self.windows(model, size, True), self.correlation) for model in models])

    def smooth_power(self, model: Model, size: float) -> Num:
        return box_probability(self.windows(model, size, False), self.correlation)

    def type1_error(self, model: Model, size: int) -> float:
        """At worst one endpoint lies on its margin and the others are certain to pass."""
        return max(m.type1_error(m.arms(size * m.per_control, rounded=True)) for m in (model, *self.others))


def correlation_matrix(given: float | Matrix, size: int) -> Array | None:
    """The matrix, or None if no variables could have it."""
    matrix = np.array(given) if isinstance(given, tuple) else np.where(np.eye(size), 1.0, given)
    return matrix if size <= 2 or np.linalg.eigvalsh(matrix).min() > 1e-6 else None


def further_endpoints(design: Design) -> tuple[tuple[Model, ...], Array]:
    """The other endpoints' models, and the correlation of all the test statistics."""
    key, group = design.endpoint_group
    assert group is not None
    models = tuple(map(model_of, design.further))
    matrix = correlation_matrix(group.correlation, len(models) + 1)
    if matrix is None:
        problem = "is not positive definite, so no distinct endpoints could have it"
        raise design.error(f"{key}.correlation", f"{problem}; move the correlations towards 0")
    return models, matrix


def plan_of(design: Design, model: Model) -> Plan:
    """The plan that a design describes."""
    target = design.size.power if design.size else None
    if design.coprimary:
        return Joint(target, *further_endpoints(design))
    if design.interim is None:
        return Plan(target)
    looks = design.interim.looks
    bounds = sequential.efficacy_bounds(looks, sequential.spent(design.interim.efficacy, design.alpha, np.array(looks)))
    if design.size is None or target is None:
        return Sequential(None, bounds, None, None, False)
    bounds, drift = sequential.solve_drift(bounds, target, design.interim.futility)
    inflation = float((drift / (model.critical + ndtri(target))) ** 2)
    return Sequential(target, bounds, inflation, drift, design.size.solved)
