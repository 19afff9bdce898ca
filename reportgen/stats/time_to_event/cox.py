"""Simulated trials analysed by the proportional hazards model, with the arm as its one term (Cox 1972)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array
from reportgen.stats.streams import Estimates, Streams, blocks
from reportgen.stats.time_to_event.cohort import (
    IN_TEST_ARM,
    LAST_MONTH,
    PARTICIPANTS_PER_BLOCK,
    AtEvents,
    Cohort,
    events_among,
    gather_events,
    sort_by_time,
)
from reportgen.stats.time_to_event.projection import EventProjection

CONVERGED = 1e-4  # after a step this small, the estimate is good to float32 and its SE to 5 parts in 100,000
SPARSE = 0.4  # with a smaller share of events than this, it pays to drop the censored before fitting
STEP_LIMITS = 4 * 0.85 ** np.arange(50)  # they shrink, so that Newton's method cannot cycle


def simulate_cox(
    projection: EventProjection, sizes: Arms, analyses: AtEvents, streams: Streams, trials: int
) -> Estimates:
    """The log hazard ratio, test over control, and its Wald SE at each analysis."""
    test_size, size = int(sizes.test), int(sizes.test + sizes.control)
    estimates = Estimates.blank(len(analyses), trials)
    for block in blocks(trials, size, PARTICIPANTS_PER_BLOCK):
        cohort = Cohort.empty(block.stop - block.start, size)
        cohort.part(slice(test_size)).draw(projection.test, projection.follow_up, streams.test)
        cohort.part(slice(test_size, size)).draw(projection.control, projection.follow_up, streams.control)
        for look, month in enumerate(analyses.cutoffs(cohort)):
            estimates.record(look, block, fit_cox(*cohort.seen_at(month), test_size))
    return estimates


def simulate_completed_cox(
    projection: EventProjection, sizes: Sequence[Arms], streams: Streams, trials: int
) -> Estimates:
    """The same among each of these cumulative numbers of participants, once their fixed follow-up is over."""
    test_size, size = int(sizes[-1].test), int(sum(sizes[-1]))
    follow_up = projection.follow_up.all_at_once()
    estimates = Estimates.blank(len(sizes), trials)
    for block in blocks(trials, size, PARTICIPANTS_PER_BLOCK):
        # Each arm fills outwards from the middle, so that those in any analysis are side by side.
        cohort = Cohort.empty(block.stop - block.start, size)
        cohort.part(slice(test_size)).draw(projection.test, follow_up, streams.test)
        cohort.part(slice(test_size, size)).draw(projection.control, follow_up, streams.control)
        for look, arms in enumerate(sizes):
            analysed = cohort.part(slice(test_size - int(arms.test), test_size + int(arms.control)))
            estimates.record(look, block, fit_cox(*analysed.seen_at(LAST_MONTH), int(arms.test)))
    return estimates


class RiskSets(NamedTuple):
    """Those at risk at each of a trial's times, in order. Only the times marked as events count."""

    test: Array
    control: Array
    is_event: Array
    is_test: Array  # whether the time is a test participant's


def _risk_sets(keys: Array, test_size: int) -> RiskSets:
    is_event = events_among(keys)
    in_test_arm = keys & IN_TEST_ARM
    test_gone = np.cumsum(in_test_arm, axis=1, dtype=np.int32)
    if np.count_nonzero(is_event) < SPARSE * is_event.size:
        positions, at_risk, is_event = gather_events(is_event)
        in_test_arm, test_gone = in_test_arm.take(positions), test_gone.take(positions)
    else:
        at_risk = np.arange(keys.shape[1], 0, -1, dtype=np.float32)
    test_gone -= in_test_arm  # whoever leaves at a time is still at risk at it
    test_at_risk = (test_size - test_gone).astype(np.float32)
    return RiskSets(test_at_risk, at_risk - test_at_risk, is_event, in_test_arm != 0)


def fit_cox(time: Array, censored: Array, test_size: int) -> Estimates:
    """Fit each row of untied float32 times, which are overwritten. The test arm's participants come first."""
    at_risk = _risk_sets(sort_by_time(time, censored, test_size), test_size)

    # An event says nothing about the hazard ratio unless both arms are at risk.
    informative = at_risk.is_event & (at_risk.test > 0) & (at_risk.control > 0)
    test_events = _count(informative & at_risk.is_test)
    control_events = _count(informative) - test_events
    at_risk_ratio = at_risk.test * informative
    at_risk_ratio /= at_risk.control.clip(1, np.inf)

    exists = (test_events > 0) & (control_events > 0)
    if exists.all():
        return _maximize(at_risk_ratio, test_events, control_events)
    estimate, se = np.zeros(len(time)), np.full(len(time), np.inf)
    estimate[exists], se[exists] = _maximize(at_risk_ratio[exists], test_events[exists], control_events[exists])
    return Estimates(estimate, se)


def _count(flags: Array) -> Array:
    """How many are true in each row; quicker than adding them one by one."""
    counts: Array = np.bitwise_count(np.packbits(flags, axis=1)).sum(axis=1, dtype=np.int64)
    return counts


def _row_sums(values: Array) -> Array:
    """Thrice as quick as `sum`. Unless asked to optimize, einsum uses no BLAS."""
    sums: Array = np.einsum("ij->i", values).astype(float)
    return sums


def _maximize(at_risk_ratio: Array, test_events: Array, control_events: Array) -> Estimates:
    """The partial likelihood's maximum, where the test arm's expected events equal its observed events.

    Newton's method works on the log odds of an event being in the test arm. That is linear in the log hazard ratio if
    the ratio at risk is constant, so a far hazard ratio takes hardly more steps than a near one.
    """
    events = test_events + control_events
    observed_log_odds = np.log(test_events / control_events)
    estimate = observed_log_odds - np.log(_row_sums(at_risk_ratio) / events)
    test_chance, control_chance = np.empty_like(at_risk_ratio), np.empty_like(at_risk_ratio)
    for limit in STEP_LIMITS:
        # In each risk set the chances of the arms are as ratio : 1/HR.
        inverse_hazard_ratio = np.exp(-estimate).astype(np.float32)[:, None]
        np.add(at_risk_ratio, inverse_hazard_ratio, out=test_chance)
        np.divide(at_risk_ratio, test_chance, out=test_chance)
        np.subtract(1, test_chance, out=control_chance)
        expected_test = _row_sums(test_chance)
        information = np.einsum("ij,ij->i", test_chance, control_chance).astype(float)
        expected_control = np.maximum(events - expected_test, information)  # true anyway, but for rounding
        slope = information / expected_test + information / expected_control
        step = (observed_log_odds - np.log(expected_test / expected_control)) / slope
        estimate += step.clip(-limit, limit)
        if np.all(np.abs(step) < CONVERGED):
            break
    return Estimates(estimate, information**-0.5)


def simulate_rare_events(
    hazard_ratio: float, ratio: float, events: Sequence[int], streams: Streams, trials: int
) -> Estimates:
    """The Cox model's limit when events are too rare to change the ratio at risk: each event's arm is a coin toss.

    `events` are cumulative, and `ratio` is test over control. The tosses all come from the test stream.
    """
    odds = ratio * hazard_ratio
    new_test_events = streams.test.binomial(np.diff(events, prepend=0), odds / (1 + odds), (trials, len(events)))
    test_events = np.cumsum(new_test_events.T, axis=0)
    control_events = np.asarray(events)[:, None] - test_events
    with np.errstate(divide="ignore", invalid="ignore"):
        estimate = np.log(test_events / control_events / ratio)
        se = np.sqrt(1 / test_events + 1 / control_events)
    return Estimates.where(np.isfinite(se), estimate, se)
