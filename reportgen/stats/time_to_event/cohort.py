"""Simulated participants, and what an analysis sees of them. Arrays are float32, with a row for each trial."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array, Num
from reportgen.stats.time_to_event.projection import FollowUp, SurvivalCurve

PARTICIPANTS_PER_BLOCK = 2**16
LAST_MONTH = np.finfo(np.float32).max  # after every event, yet before the infinite month of one that is never seen
IN_TEST_ARM, CENSORED = 1, 2  # the two lowest bits of a sort key


class Cohort(NamedTuple):
    """Participants followed until they leave, by an event, by dropout or at the end of fixed follow-up."""

    entry_month: Array
    exit_time: Array
    event_month: Array  # infinite for those who leave with no event

    @classmethod
    def empty(cls, trials: int, size: int) -> "Cohort":
        """Room for participants who are yet to be drawn."""
        return cls(*np.empty((3, trials, size), dtype=np.float32))

    def part(self, participants: slice) -> "Cohort":
        """A view of some of the participants, in every trial."""
        return Cohort(*(values[:, participants] for values in self))

    def draw(self, curve: SurvivalCurve, follow_up: FollowUp, stream: RandomState) -> None:
        """Fill the cohort from the stream. Each trial takes the next run of bits, however trials are put in blocks."""
        trials, size = self.exit_time.shape
        # Random bits are the largest cost. An event time takes two 16-bit words; entry and dropout take one each.
        words_each = 2 + bool(follow_up.stretches) + bool(follow_up.dropout_per_year)
        draws = stream.randint(0, 2**64, (trials, -(-words_each * size // 4)), dtype=np.uint64)
        words = draws.view(np.uint16)

        curve = SurvivalCurve(float(curve.rate), float(curve.shape))  # a NumPy scalar would widen the arrays
        event_bits = (draws.view(np.uint32)[:, :size] >> 9).view(np.int32)
        with np.errstate(over="ignore"):
            event_time = curve.time_at(_exponential(event_bits, 23))
        self.entry_month[:] = _entry_month(follow_up, words[:, 2 * size : 3 * size])
        np.add(self.entry_month, event_time, out=self.event_month)
        if not follow_up.dropout_per_year and follow_up.fixed is None:
            self.exit_time[:] = event_time
            return

        censoring_time: Num = np.float32(follow_up.longest)
        if follow_up.dropout_per_year:
            dropout_time = _exponential(words[:, (words_each - 1) * size : words_each * size], 16)
            dropout_time /= np.float32(follow_up.dropout_hazard)
            censoring_time = dropout_time if follow_up.fixed is None else np.minimum(dropout_time, censoring_time)
        np.minimum(event_time, censoring_time, out=self.exit_time)
        with np.errstate(divide="ignore"):  # dividing by False gives infinity, far faster than a masked assignment
            np.divide(self.event_month, event_time <= censoring_time, out=self.event_month)

    def seen_at(self, month: Num) -> tuple[Array, Array]:
        """Each participant's time at risk, which is negative before entry, and whether it is censored."""
        time = month - self.entry_month
        return np.minimum(time, self.exit_time, out=time), self.event_month > month


def _uniform(integers: Array, bits: int) -> Array:
    """The midpoints of 2^bits equal steps, so never 0 or 1."""
    uniform = integers.astype(np.float32)
    uniform += 0.5
    uniform *= 0.5**bits
    return uniform


def _exponential(integers: Array, bits: int) -> Array:
    values = _uniform(integers, bits)
    np.log(values, out=values)
    values *= -1
    return values


def _entry_month(follow_up: FollowUp, words: Array) -> Num:
    """The inverse of `follow_up.entered`, at a uniform share."""
    if not follow_up.stretches:
        return 0.0
    place_in_line = _uniform(words, 16)
    if len(follow_up.stretches) == 1:
        place_in_line *= np.float32(follow_up.accrual)
        return place_in_line
    month, earlier = np.zeros_like(place_in_line), 0.0
    for _, months, share in follow_up.stretches:
        if share:
            waited = (place_in_line - np.float32(earlier)) * np.float32(months / share)
            month += waited.clip(0, np.float32(months), out=waited)
        else:
            month += (place_in_line > earlier) * np.float32(months)
        earlier += share
    return month


@dataclass(frozen=True)
class AtEvents:
    """Analyses when both arms together have had this many events, or else when everyone has left."""

    events: Sequence[int]

    def __len__(self) -> int:
        return len(self.events)

    def cutoffs(self, cohort: Cohort) -> list[Num]:
        """The month of each analysis, as a column with a row for each trial."""
        last = min(max(self.events), cohort.event_month.shape[1])
        earliest = np.partition(cohort.event_month, last - 1)[:, :last]
        if len(self) > 1:
            earliest.sort()
        return [
            np.minimum(earliest[:, count - 1 : count], LAST_MONTH) if count <= last else LAST_MONTH
            for count in self.events
        ]


def sort_by_time(time: Array, censored: Array, test_size: int = 0) -> Array:
    """Each trial's keys in order: a time's bits, with CENSORED and IN_TEST_ARM as the lowest two, so one sort suffices.

    `time` is overwritten, and its first `test_size` columns are the test arm. Positive floats sort as their bits do.
    Negative ones sort before them all, and so are in no risk set.
    """
    flags = censored.view(np.uint8) * np.uint8(CENSORED)
    flags[:, :test_size] |= IN_TEST_ARM
    keys = time.view(np.int32)
    keys &= ~(CENSORED | IN_TEST_ARM)
    keys |= flags
    keys.sort()
    return keys


def events_among(keys: Array) -> Array:
    """Which keys are of events."""
    is_event: Array = (keys.astype(np.uint8) & CENSORED) == 0
    return is_event


class EventSlots(NamedTuple):
    """Each trial's events in order of time, padded to the width of the trial that has most."""

    positions: Array  # in the flattened keys
    at_risk: Array  # just before each event
    filled: Array  # false in the padding


def gather_events(is_event: Array) -> EventSlots:
    """Where the events are among the sorted keys."""
    trials, size = is_event.shape
    found = np.flatnonzero(is_event)
    row_starts = size * np.arange(trials + 1)[:, None]
    bounds = np.searchsorted(found, row_starts)
    counts = bounds[1:] - bounds[:-1]
    columns = np.arange(max(counts.max(), 1))
    positions = found.take(bounds[:-1] + columns, mode="clip") if len(found) else row_starts[:-1]
    return EventSlots(positions, (row_starts[1:] - positions).astype(np.float32), columns < counts)
