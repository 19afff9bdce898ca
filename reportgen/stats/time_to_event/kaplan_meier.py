"""Survival at a fixed time, by the product-limit estimate (Kaplan and Meier 1958) with Greenwood's variance."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import Estimates, Streams, blocks
from reportgen.stats.time_to_event.cohort import (
    LAST_MONTH,
    PARTICIPANTS_PER_BLOCK,
    Cohort,
    events_among,
    gather_events,
    sort_by_time,
)
from reportgen.stats.time_to_event.projection import EventProjection, SurvivalCurve, hazard_quadrature


def survival_variances(projection: EventProjection, tau: float, month: float) -> Arms:
    """One participant's variance for the survival at `tau`, in an analysis at `month`."""
    return unit_variances(projection, tau, month, lambda curve, _: curve.survival(tau))


def unit_variances(
    projection: EventProjection, tau: float, month: float, weight: Callable[[SurvivalCurve, Array], Num]
) -> Arms:
    """∫ w(t)² h(t) / (S(t) G(t)) dt up to `tau`, for each arm's curve; infinite if nobody is followed to `tau`."""
    follow_up = projection.follow_up
    if follow_up.watched(tau, month) <= 0:
        return Arms(np.inf, np.inf)

    def variance(curve: SurvivalCurve) -> float:
        times, hazards = hazard_quadrature(curve, follow_up, tau, month)
        at_risk = curve.survival(times) * follow_up.watched(times, month)
        return float(np.sum(weight(curve, times) ** 2 * hazards / at_risk))

    return Arms(variance(projection.test), variance(projection.control))


class KaplanMeier(NamedTuple):
    """One arm's steps before `tau`, with a row for each trial. Rows are padded with steps at `tau` of no height."""

    tau: float
    times: Array
    survived: Array  # the share of those at risk who survive each step
    greenwood: Array  # each step's term in Greenwood's sum
    reaches_tau: Array  # whether anyone is followed that long


def fit_kaplan_meier(time: Array, censored: Array, tau: float) -> KaplanMeier:
    """Fit each row of untied float32 times, which are overwritten."""
    at_risk_at_tau = time >= np.float32(tau)
    keys = sort_by_time(time, censored | at_risk_at_tau)
    events = gather_events(events_among(keys))
    at_risk = events.at_risk.astype(float).clip(2, np.inf)  # changes no step of a curve that reaches tau
    hazard = events.filled / at_risk
    times = keys.view(np.float32).take(events.positions).astype(float)
    times[~events.filled] = tau
    return KaplanMeier(tau, times, 1 - hazard, hazard / (at_risk - 1), np.asarray(at_risk_at_tau.any(axis=1)))


def survival_at_tau(curve: KaplanMeier) -> Estimates:
    """The height at which each trial's curve ends."""
    survival = curve.survived.prod(axis=1)
    return Estimates.where(curve.reaches_tau, survival, survival * np.sqrt(curve.greenwood.sum(axis=1)))


def simulate_difference(
    summary: Callable[[KaplanMeier], Estimates],
    projection: EventProjection,
    sizes: Sequence[Arms],
    tau: float,
    month: float,
    streams: Streams,
    trials: int,
) -> Estimates:
    """Test minus control in a summary of their curves at `month`, at each of these cumulative sizes.

    There is no estimate unless both curves reach `tau`.
    """
    follow_up = replace(projection.follow_up, fixed=min(tau, projection.follow_up.longest))
    if month >= follow_up.accrual + tau:  # nobody's entry matters, so it need not be drawn
        follow_up, month = follow_up.all_at_once(), np.inf
    cutoff = np.float32(min(month, float(LAST_MONTH)))

    def simulate_arm(curve: SurvivalCurve, arm_sizes: Sequence[int], stream: np.random.RandomState) -> Estimates:
        estimates = Estimates.blank(len(sizes), trials)
        for block in blocks(trials, arm_sizes[-1], PARTICIPANTS_PER_BLOCK):
            cohort = Cohort.empty(block.stop - block.start, arm_sizes[-1])
            cohort.draw(curve, follow_up, stream)
            for look, size in enumerate(arm_sizes):
                estimates.record(look, block, summary(fit_kaplan_meier(*cohort.part(slice(size)).seen_at(cutoff), tau)))
        return estimates

    test = simulate_arm(projection.test, [int(arms.test) for arms in sizes], streams.test)
    control = simulate_arm(projection.control, [int(arms.control) for arms in sizes], streams.control)
    se = np.hypot(test.se, control.se)
    return Estimates.where(np.isfinite(se), test.estimate - control.estimate, se)
