"""Time to an event, under proportional hazards. Its size is a number of events."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.time_to_event.charts import events_chart, index_chart
from reportgen.inputs.scalars import squeezed
from reportgen.results.charts import Charts
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note
from reportgen.results.size import Assumed, Sensitivity, Size
from reportgen.results.values import finite
from reportgen.stats import index as indices
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num, round_up, upper_z
from reportgen.stats.retention import RatioTest
from reportgen.stats.survival import EventProjection


@dataclass(frozen=True, kw_only=True)
class TimeToEventEndpoint(Endpoint):
    """Events are shared between the arms in the allocation ratio, which gives Schoenfeld's variance."""

    median: float | None = None
    dropout: float = 0.0

    unit: ClassVar[Literal["n_control", "events"]] = "events"

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        endpoint = replace(self, median=given.control_median, dropout=given.dropout_per_year or 0.0)
        if given.retention is None:
            return replace(endpoint, effect=float(self.scale.benefit(given.hazard_ratio or 1.0)))
        if retaining := endpoint.assuming("retention", given.retention):
            return retaining
        raise self.design.error(
            "assumptions.retention", "stands for a hazard ratio of zero or less; write a smaller one"
        )

    def assuming(self, key: str, value: float) -> Self | None:
        if key == "retention":
            loss = self.scale.loss((1 - value) * self.scale.amount(self.needed_m1()))
            return replace(self, effect=-float(loss)) if abs(loss) < np.log(1e4) else None
        if key == "hazard_ratio":
            return replace(self, effect=float(self.scale.benefit(value)))
        return replace(self, median=value) if key == "control_median" else replace(self, dropout=value)

    def assumed_value(self, key: str) -> float | None:
        if key == "retention":
            return self.history.retained(-self.effect) if self.history else None
        return {"hazard_ratio": self.scale.shown(self.effect), "control_median": self.median}.get(key, self.dropout)

    def default_grids(self) -> dict[str, list[float]]:
        retention = self.design.assumptions.retention
        if retention is not None:
            return {"retention": round_grid(retention, 0.1, range(-3, 4))}
        ratio = float(self.scale.value(self.effect))
        return {"hazard_ratio": [x for x in round_grid(ratio, -self.margin * ratio / 5, range(-3, 4)) if x > 0]}

    def variances(self) -> Arms:
        return Arms(1.0, 1.0)

    def index_of(self, margin: Num) -> Num:
        with np.errstate(all="ignore"):
            return np.where(margin < 0, indices.hazard_index(-np.asarray(margin)), np.nan)[()]

    def margin_of(self, index: Num) -> Num:
        return -indices.hazard_margin(index)

    @property
    def projection(self) -> EventProjection | None:
        """How events accumulate, where the design says enough to tell."""
        size = self.design.size
        if self.median is None or size is None or size.accrual_months is None:
            return None
        return EventProjection(self.median, self.scale.value(self.effect), self.dropout, size.accrual_months)

    @property
    def event_chances(self) -> Arms:
        """Each arm's chance of an observed event by the planned end; NaN without a projection."""
        size = self.design.size
        if self.projection is None or size is None:
            return Arms(np.nan, np.nan)
        return self.projection.event_chances(self.projection.accrual + (size.followup_months or 0))

    @property
    def per_control(self) -> float:
        test, control = self.event_chances
        return float(control + self.design.allocation * test)

    def arms(self, size: Num, rounded: bool = False) -> Arms:
        return super().arms(size / (1 + self.design.allocation))

    def solve(self, power: float) -> float:
        if isinstance(self.retention, RatioTest) and self.design.size and self.design.size.formula == "published":
            information = self.retention.published_information(-self.effect, self.critical, -upper_z(power))
            return information * float(self.se(self.arms(1.0))) ** 2
        return super().solve(power)

    def whole_size(self, unrounded: float, power: float) -> int:
        return max(round_up(unrounded), 1)

    def month_of(self, participants: Arms, events: float) -> float | None:
        return self.projection.month_of(participants, events) if self.projection else None

    @property
    def quoted_method(self) -> str:
        return "cox"

    def charts(self, planned: Planned) -> Charts:
        yield from index_chart(self, planned)
        if self.projection and planned.size and planned.participants:
            yield "events-over-time", events_chart(self.projection, planned.size, planned.participants, planned.interim)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        typed = (self.design.origin.tree.get("analysis") or {}).get("method") or ""
        if squeezed(typed).startswith("logrank"):
            message = "The log-rank test has no margin. Against one, the trial is analysed by a Cox model,"
            yield note("log_rank_as_cox", f"{message} whose score test at a hazard ratio of 1 is the log-rank test.")

    def describe_size(self, size: Size, arms: Arms, participants: Arms | None) -> Size:
        if self.projection is None or participants is None:
            return size
        test, control = map(float, self.event_chances)
        months = finite(self.month_of(participants, float(sum(arms))))
        return replace(size, event_chance_control=control, event_chance_test=test, months=months)

    def describe_sweep(
        self, key: str, table: Sensitivity, varied: Sequence[Self | None], arms: Arms | None
    ) -> Sensitivity:
        return replace(table, effect=self.effects_of(varied)) if key == "retention" else table

    def describe_assumed(self) -> Assumed:
        return replace(super().describe_assumed(), retention=self.assumed_value("retention"))
