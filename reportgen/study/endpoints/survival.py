"""Time to an event, under proportional hazards. Its size is a number of events."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal, Self

import numpy as np

from reportgen.stats import index as indices
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num, round_up, upper_z
from reportgen.stats.retention import RatioTest
from reportgen.stats.survival import Course
from reportgen.study.endpoints.model import Model, round_grid
from reportgen.study.parts import Assumed


@dataclass(frozen=True, kw_only=True)
class SurvivalModel(Model):
    """Events are shared between the arms in the allocation ratio, which gives Schoenfeld's variance."""

    median: float | None = None
    dropout: float = 0.0

    unit: ClassVar[Literal["n_control", "events"]] = "events"

    def _with_truth(self) -> Self:
        given = self.design.assumptions
        model = replace(self, median=given.control_median, dropout=given.dropout_per_year or 0.0)
        if given.retention is None:
            return replace(model, effect=float(self.scale.benefit(given.hazard_ratio or 1.0)))
        if retaining := model.assuming("retention", given.retention):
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
            return self.evidence.retained(-self.effect) if self.evidence else None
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
    def course(self) -> Course | None:
        """How events accumulate, where the design says enough to tell."""
        size = self.design.size
        if self.median is None or size is None or size.accrual_months is None:
            return None
        return Course(self.median, self.scale.value(self.effect), self.dropout, size.accrual_months)

    @property
    def event_chances(self) -> Arms:
        """Each arm's chance of an observed event by the planned end; NaN without a course."""
        size = self.design.size
        if self.course is None or size is None:
            return Arms(np.nan, np.nan)
        return self.course.event_chances(self.course.accrual + (size.followup_months or 0))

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

    def describe_assumed(self) -> Assumed:
        return replace(super().describe_assumed(), retention=self.assumed_value("retention"))
