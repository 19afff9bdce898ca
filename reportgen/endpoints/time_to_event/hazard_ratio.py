"""The hazard ratio, in a trial that waits for its events or in one that follows everyone for a fixed time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Literal, Self

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.endpoints.time_to_event.charts import index_chart, progress_chart, progress_to_planned_time
from reportgen.endpoints.time_to_event.curves import last_month
from reportgen.endpoints.time_to_event.model import TimeToEventEndpoint
from reportgen.inputs.scalars import squeezed
from reportgen.results.charts import Charts
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note
from reportgen.results.size import Assumed, Size
from reportgen.results.values import finite
from reportgen.stats import index as indices
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.numeric import Num, round_up, upper_z
from reportgen.stats.retention import RatioTest
from reportgen.stats.streams import Streams
from reportgen.stats.time_to_event.cohort import AtEvents
from reportgen.stats.time_to_event.cox import simulate_completed_cox, simulate_cox, simulate_rare_events
from reportgen.stats.time_to_event.lachin_foulkes import alternative_variances, null_variances


@dataclass(frozen=True, kw_only=True)
class HazardRatioEndpoint(TimeToEventEndpoint):
    """The variance is Schoenfeld's, which shares the events in the allocation ratio, or else Lachin and Foulkes's."""

    def hazard_ratio_at(self, benefit: float) -> float:
        return float(self.scale.value(benefit))

    def with_hazard_ratio(self, ratio: float) -> Self:
        return replace(self, effect=float(self.scale.benefit(ratio)))

    def as_assumed(self) -> Self:
        endpoint, retention = super().as_assumed(), self.design.assumptions.retention
        if retention is None:
            return endpoint
        if retaining := endpoint.assuming("retention", retention):
            return retaining
        raise self.design.error(
            "assumptions.retention", "stands for a hazard ratio of zero or less; write a smaller one"
        )

    def assuming(self, key: str, value: float) -> Self | None:
        if key != "retention":
            return super().assuming(key, value)
        loss = self.scale.loss((1 - value) * self.scale.amount(self.needed_m1()))
        return replace(self, effect=-float(loss)) if abs(loss) < np.log(1e4) else None

    def assumed_value(self, key: str) -> float | None:
        if key == "retention":
            return self.history.retained(-self.effect) if self.history else None
        return super().assumed_value(key)

    def default_grids(self) -> dict[str, list[float]]:
        retention = self.design.assumptions.retention
        return super().default_grids() if retention is None else {"retention": round_grid(retention, 0.1, range(-3, 4))}

    @property
    def events_per_control(self) -> float:
        """The events expected in both arms, for each control participant."""
        test, control = self.event_chances
        return float(control + self.design.allocation * test)

    @property
    def by_lachin_foulkes(self) -> bool:
        """Whether each arm's variance follows its own chance of an event."""
        return bool(self.design.size and self.design.size.formula == "lachin_foulkes" and not self.retention)

    def _per_unit(self, per_participant: Arms) -> Arms:
        """From one participant's variance to that of one unit of this endpoint's size."""
        units_each = self.per_control * float(self.arms(1.0).control)
        return Arms(*(variance * units_each for variance in per_participant))

    def _true_variances(self) -> Arms:
        assert self.projection is not None
        if self.by_lachin_foulkes:
            return self._per_unit(alternative_variances(self.projection, last_month(self.design)))
        participants_per_event = (1 + self.design.allocation) / self.events_per_control
        return self._per_unit(Arms(participants_per_event, participants_per_event))

    def _null_variances(self, limit: float) -> Arms:
        assert self.projection is not None
        month, ratio = last_month(self.design), self.hazard_ratio_at(limit)
        return self._per_unit(null_variances(self.projection, month, ratio, self.design.allocation))

    @cached_property
    def _variances(self) -> Arms:
        return self.over_effects(HazardRatioEndpoint._true_variances)

    def variances(self) -> Arms:
        return self._variances

    @cached_property
    def _lachin_foulkes_tests(self) -> Approximation:
        tests = self.sides(self.over_effects(lambda one: one._null_variances(self.margin)))
        if not tests.upper:
            return tests
        upper_null = self.over_effects(lambda one: one._null_variances(self.margins[1]))
        return replace(tests, upper=(replace(tests.upper[0], null=upper_null),))

    def approximation(self) -> Approximation:
        return self._lachin_foulkes_tests if self.by_lachin_foulkes else self.sides()

    def effect_at(self, z: float, arms: Arms) -> Num:
        """The Wald test takes its standard error from the data, whichever formula gave the size."""
        return super().effect_at(z, arms) if self.retention else self.margin + z * self.se(arms)

    def index_of(self, margin: Num) -> Num:
        with np.errstate(all="ignore"):
            return np.where(margin < 0, indices.hazard_index(-np.asarray(margin)), np.nan)[()]

    def margin_of(self, index: Num) -> Num:
        return -indices.hazard_margin(index)

    def solve(self, power: float) -> float:
        if isinstance(self.retention, RatioTest) and self.design.size and self.design.size.formula == "published":
            information = self.retention.published_information(-self.effect, self.critical, -upper_z(power))
            return information * float(self.se(self.arms(1.0))) ** 2
        return super().solve(power)

    @property
    def quoted_method(self) -> str:
        return "cox"

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        yield from super().findings(observed)
        typed = (self.design.origin.tree.get("analysis") or {}).get("method") or ""
        if squeezed(typed).startswith("logrank"):
            message = "The log-rank test has no margin. Against one, the trial is analysed by a Cox model,"
            yield note("log_rank_as_cox", f"{message} whose score test at a hazard ratio of 1 is the log-rank test.")

    def describe_assumed(self) -> Assumed:
        return replace(super().describe_assumed(), retention=self.assumed_value("retention"))


@dataclass(frozen=True, kw_only=True)
class EventDrivenEndpoint(HazardRatioEndpoint):
    """The size is a number of events, and each analysis waits for its share of them."""

    unit: ClassVar[Literal["n_control", "events"]] = "events"

    def variances(self) -> Arms:
        return super().variances() if self.by_lachin_foulkes else Arms(1.0, 1.0)

    @property
    def per_control(self) -> float:
        return self.events_per_control

    def arms(self, size: Num, rounded: bool = False) -> Arms:
        return super().arms(size / (1 + self.design.allocation))

    def whole_size(self, unrounded: float, power: float) -> int:
        return max(round_up(unrounded), 1)

    def month_of(self, participants: Arms, events: float) -> float | None:
        return self.projection.month_of(participants, events) if self.projection else None

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        events = [round(sum(size)) for size in enrolment.sizes]
        if self.projection and enrolment.participants:
            log_ratio, se = simulate_cox(self.projection, enrolment.participants, AtEvents(events), streams, trials)
        else:
            log_ratio, se = simulate_rare_events(self.hazard_ratio, self.design.allocation, events, streams, trials)
        return self.statistics_of(self.scale.sign * log_ratio, se)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        looks = len(enrolment.sizes)
        if enrolment.participants is None:
            return 0.3 * looks
        return float(sum(enrolment.participants)) * (0.012 + 0.018 * looks)

    def at_analyses(self, arms: Arms, fractions: Sequence[float]) -> tuple[Arms, ...]:
        events = int(sum(arms) + 1e-6)
        return tuple(self.arms(round_up(fraction * events)) for fraction in fractions)

    def charts(self, planned: Planned) -> Charts:
        yield from index_chart(self, planned)
        if self.projection and planned.size and planned.participants:
            size, interim = planned.size, planned.interim
            analyses: Sequence[tuple[float | None, float | None]] = [(size.months, size.events)]
            if interim and interim.months and interim.sizes:
                analyses = list(zip(interim.months, interim.sizes, strict=True))
            yield "events-over-time", progress_chart(self.projection, size, planned.participants, analyses)

    def describe_size(self, size: Size, arms: Arms, participants: Arms | None) -> Size:
        months = self.month_of(participants, float(sum(arms))) if participants else None
        return replace(super().describe_size(size, arms, participants), months=finite(months))


@dataclass(frozen=True, kw_only=True)
class FixedFollowUpEndpoint(HazardRatioEndpoint):
    """The size is a number of participants, who give whatever events they give."""

    def default_grids(self) -> dict[str, list[float]]:
        return super().default_grids() | self.control_grid()

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        assert self.projection is not None
        log_ratio, se = simulate_completed_cox(self.projection, enrolment.sizes, streams, trials)
        return self.statistics_of(self.scale.sign * log_ratio, se)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return 0.008 * float(sum(enrolment.sizes[-1])) + 0.016 * float(np.sum(enrolment.sizes))

    def charts(self, planned: Planned) -> Charts:
        yield from index_chart(self, planned)
        if self.projection:
            yield from progress_to_planned_time(self.projection, planned, self.projection.follow_up.longest)

    def describe_size(self, size: Size, arms: Arms, participants: Arms | None) -> Size:
        """The events are those expected."""
        expected = float(np.dot(arms, self.event_chances))
        unrounded = (size.n_control_unrounded or 0) * self.events_per_control
        size = super().describe_size(size, arms, participants)
        return replace(size, events_unrounded=unrounded, events=round(expected))
