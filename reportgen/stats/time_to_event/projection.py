"""Expected events under Weibull times, piecewise uniform accrual and exponential dropout (Lachin and Foulkes 1986).

A `time` is counted from a participant's entry, and a `month` from the start of the trial. Both are in months.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.special import exprel, gamma, gammainc

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num, panels, root

EXHAUSTED = 40.0  # the cumulative hazard beyond which survival (4e-18) is lost to rounding
HALVINGS = 0.5 ** np.arange(1, 37)
GRADED_EDGES = np.concatenate([[0.0, 1.0], HALVINGS, 1 - HALVINGS[1:]])  # panels that narrow toward 0 and toward 1
NODES_PER_PANEL = 12


@dataclass(frozen=True)
class SurvivalCurve:
    """The Weibull curve S(t) = exp(−rate · t^shape), which is exponential when the shape is 1."""

    rate: float
    shape: float = 1.0

    @classmethod
    def from_median(cls, median: float, shape: float = 1.0) -> Self:
        """The curve with this median."""
        return cls(math.log(2) / median**shape, shape)

    @classmethod
    def from_survival(cls, survival: float, time: float, shape: float = 1.0) -> Self:
        """The curve with this survival at this time."""
        return cls(-math.log(survival) / time**shape, shape)

    def times(self, hazard_ratio: float) -> "SurvivalCurve":
        """The curve whose hazard is always this multiple of this one's."""
        return SurvivalCurve(self.rate * hazard_ratio, self.shape)

    def cumulative_hazard(self, time: Num) -> Num:
        """−log S(t)."""
        return self.rate * time**self.shape

    def time_at(self, cumulative_hazard: Num) -> Num:
        """When the cumulative hazard reaches this value."""
        scaled = cumulative_hazard / self.rate
        return scaled if self.shape == 1 else scaled ** (1 / self.shape)

    def survival(self, time: Num) -> Num:
        """The share with no event by this time."""
        return np.exp(-self.cumulative_hazard(time))

    def hazard(self, time: Num) -> Num:
        """Events per month at risk; infinite at time 0 for a shape below 1."""
        with np.errstate(divide="ignore"):
            return self.rate * self.shape * np.power(time, self.shape - 1.0)

    @property
    def median(self) -> float:
        """The time by which half have had an event."""
        return float(self.time_at(math.log(2)))

    def restricted_mean(self, tau: Num) -> Num:
        """The area under the curve up to `tau`."""
        mean = self.time_at(1.0) * gamma(1 + 1 / self.shape)
        return mean * gammainc(1 / self.shape, self.cumulative_hazard(tau))


class Stretch(NamedTuple):
    """A part of accrual at one pace, in which `share` of the participants enter."""

    start: float
    months: float
    share: float


class Window(NamedTuple):
    """A share of the participants, whose possible follow-up is uniform from `shortest` to `shortest + spread`."""

    share: Num
    shortest: Num
    spread: Num


@dataclass(frozen=True)
class FollowUp:
    """When participants enter, and for how long they are watched."""

    accrual: float = 0.0  # with none, everyone enters at month 0
    ramp_up: tuple[tuple[float, float], ...] = ()  # the first stretches of accrual: (months, share of the full pace)
    dropout_per_year: float = 0.0
    fixed: float | None = None  # nobody is followed for longer than this

    @property
    def dropout_hazard(self) -> float:
        """Dropouts per month at risk."""
        return -math.log1p(-self.dropout_per_year) / 12

    @property
    def longest(self) -> float:
        """The longest that anyone can be followed."""
        return math.inf if self.fixed is None else self.fixed

    def all_at_once(self) -> "FollowUp":
        """The same follow-up, with everyone entering at month 0."""
        return FollowUp(dropout_per_year=self.dropout_per_year, fixed=self.fixed)

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        """The whole of accrual, in order; empty where everyone enters at once."""
        at_full_pace = self.accrual - sum(months for months, _ in self.ramp_up)
        paces = [(months, pace) for months, pace in (*self.ramp_up, (at_full_pace, 1.0)) if months > 0]
        total = sum(months * pace for months, pace in paces)
        stretches, start = [], 0.0
        for months, pace in paces:
            stretches.append(Stretch(start, months, months * pace / total))
            start += months
        return tuple(stretches)

    def entered(self, month: Num) -> Num:
        """The share of the planned participants who have entered by this month."""
        if not self.stretches:
            return np.heaviside(month, 1.0)
        return sum(share * np.clip((month - start) / months, 0, 1) for start, months, share in self.stretches)

    def watched(self, time: Num, month: Num) -> Num:
        """G(t): the share who, but for an event, are still watched at `time` in an analysis at `month`."""
        return self.entered(month - time) * np.exp(-self.dropout_hazard * time) * (time <= self.longest)

    def windows(self, month: Num) -> list[Window]:
        """How long those who have entered by this month can have been followed, dropout aside."""
        if not self.stretches:
            return [Window(1.0, np.minimum(month, self.longest), 0.0)]
        windows = []
        for start, months, share in self.stretches:
            elapsed = np.maximum(month - start, 0) if start else month
            recruiting = np.minimum(elapsed, months)
            unfinished = recruiting
            if self.fixed is not None:
                finished = np.clip(elapsed - self.fixed, 0, months)
                unfinished = recruiting - finished
                windows.append(Window(share * finished / months, self.fixed, 0.0))
            windows.append(Window(share * unfinished / months, elapsed - recruiting, unfinished))
        return windows


def hazard_quadrature(curve: SurvivalCurve, follow_up: FollowUp, until: Num, month: Num) -> tuple[Array, Array]:
    """Times and weights, along a new last axis, for ∫ f(t) h(t) dt up to `until`, where f involves G(t).

    The rule is in the cumulative hazard, which absorbs an infinite h(0). Its panels break at the corners of G, and
    narrow toward time 0, where a Weibull curve is not smooth, and toward the end, where G may nearly vanish.
    """
    last_time = np.asarray(until, dtype=float)[..., None]
    last = np.minimum(curve.cumulative_hazard(last_time), EXHAUSTED)
    changes_of_pace = np.array([start + months for start, months, _ in follow_up.stretches])
    corner_times = np.maximum(np.asarray(month)[..., None] - changes_of_pace, 0)
    corners = np.minimum(curve.cumulative_hazard(corner_times), last)
    edges = np.sort(np.concatenate([last * GRADED_EDGES, corners], axis=-1))
    cumulative_hazards, weights = panels(edges, NODES_PER_PANEL)
    return np.minimum(curve.time_at(cumulative_hazards), last_time), weights


@dataclass(frozen=True)
class EventProjection:
    """How events accumulate in two arms with proportional hazards."""

    control: SurvivalCurve
    hazard_ratio: float
    follow_up: FollowUp

    @cached_property
    def test(self) -> SurvivalCurve:
        """The test arm's curve."""
        return self.control.times(self.hazard_ratio)

    def event_chances(self, month: Num) -> Arms:
        """The share of each arm's planned participants with an observed event by this month."""
        if self.control.shape != 1:
            return Arms(self._weibull_chance(self.test, month), self._weibull_chance(self.control, month))
        windows = self.follow_up.windows(month)
        return Arms(self._exponential_chance(self.test, windows), self._exponential_chance(self.control, windows))

    def _exponential_chance(self, curve: SurvivalCurve, windows: list[Window]) -> Num:
        leaving = curve.rate + self.follow_up.dropout_hazard
        left = 0.0
        for share, shortest, spread in windows:
            staying = np.exp(-leaving * shortest) * exprel(-leaving * spread)
            left = left + share * (1 - staying)
        return curve.rate / leaving * left

    def _weibull_chance(self, curve: SurvivalCurve, month: Num) -> Num:
        times, weights = hazard_quadrature(curve, self.follow_up, np.minimum(month, self.follow_up.longest), month)
        at_risk = curve.survival(times) * self.follow_up.watched(times, np.asarray(month)[..., None])
        return np.sum(weights * at_risk, axis=-1)

    def events(self, sizes: Arms, month: Num) -> Num:
        """The expected number of events by this month."""
        chances = self.event_chances(month)
        return sizes.test * chances.test + sizes.control * chances.control

    def month_of(self, sizes: Arms, events: float) -> float:
        """When this many events are expected; infinite if dropout or fixed follow-up never lets them occur."""
        slower = self.test if self.hazard_ratio < 1 else self.control
        horizon = self.follow_up.accrual + min(slower.time_at(200 * math.log(2)), self.follow_up.longest)
        most = self.events(sizes, horizon)
        if self.follow_up.fixed is not None and math.isclose(most, events, rel_tol=1e-12):
            return float(horizon)
        if most <= events:
            return math.inf
        return float(root(lambda month: self.events(sizes, month) - events, 0.0, horizon, 1e-9))
