"""A difference between the arms' Kaplan–Meier curves: in survival or risk at a time τ, or in their areas up to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from reportgen import formats
from reportgen.endpoints.design import in_months
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.endpoints.time_to_event.charts import curves_chart, progress_to_planned_time
from reportgen.endpoints.time_to_event.curves import HAZARD_RATIOS, MEASURES, Measure, last_month
from reportgen.endpoints.time_to_event.model import TimeToEventEndpoint
from reportgen.results.charts import Charts
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Num
from reportgen.stats.streams import Streams
from reportgen.stats.time_to_event.kaplan_meier import simulate_difference

_LEAST_SURVIVAL = 1e-9  # at τ, below which a curve is taken to have ended


@dataclass(frozen=True, kw_only=True)
class AbsoluteEndpoint(TimeToEventEndpoint):
    """The size is a number of participants, with those lost to follow-up censored and so allowed for."""

    least: ClassVar[int] = 2

    @property
    def tau(self) -> float:
        """The time of the comparison."""
        assert self.design.endpoint.at_months is not None
        return self.design.endpoint.at_months

    @property
    def measure(self) -> Measure:
        """What is compared."""
        return MEASURES[self.scale.name]

    def hazard_ratio_at(self, benefit: float) -> float:
        if self.control is None:
            return np.nan
        return self.measure.hazard_ratio(self.control, self.tau, self.scale.value(benefit))

    def with_hazard_ratio(self, ratio: float) -> Self:
        assert self.control is not None
        return replace(self, effect=float(self.scale.benefit(self.measure.difference(self.control, self.tau, ratio))))

    def possible_effects(self) -> tuple[Num, Num]:
        assert self.control is not None
        ending = -np.log(_LEAST_SURVIVAL) / self.control.cumulative_hazard(self.tau)
        ratios = 1.001 * HAZARD_RATIOS[0], min(ending, 0.999 * HAZARD_RATIOS[1])
        low, high = sorted(self.with_hazard_ratio(ratio).effect for ratio in ratios)
        return low, high

    def _is_possible(self, benefit: float) -> bool:
        low, high = self.possible_effects()
        return bool(low < benefit < high)

    def as_assumed(self) -> Self:
        endpoint = super().as_assumed()
        if endpoint.control and not endpoint._is_possible(endpoint.effect):
            key = self.design.assumptions.given(*self.design.kind.effect_keys)[0]
            problem = f"gives next to everyone in the test arm an event by {in_months(self.tau)}"
            raise self.design.error(f"assumptions.{key}", f"{problem}; check it and endpoint.at_months")
        return endpoint

    def assuming(self, key: str, value: float) -> Self | None:
        varied = super().assuming(key, value)
        return varied if varied and varied._is_possible(varied.effect) else None

    def check_margin(self) -> None:
        if self.control is None or any(map(self._is_possible, self.margins)):
            return
        margin, control = self.scale.value(self.margin), self.measure.of(self.control, self.tau)
        problem = f"{formats.effect(margin)} added to the control arm's {formats.effect(control)} is a value"
        key = next((f"margin.{key}" for key in self.design.margin.given("value", "lower")), "history")
        raise self.design.error(key, f"{problem} that no survival curve can have; narrow the margin, or check its unit")

    def on_each_margin(self) -> list[Self]:
        return [replace(self, effect=null) for null in self.margins if self._is_possible(null)]

    def default_grids(self) -> dict[str, list[float]]:
        return super().default_grids() | self.control_grid()

    def _true_variances(self) -> Arms:
        assert self.projection is not None
        return self.measure.variances(self.projection, self.tau, last_month(self.design))

    @cached_property
    def _variances(self) -> Arms:
        return self.over_effects(AbsoluteEndpoint._true_variances)

    def variances(self) -> Arms:
        return self._variances

    @property
    def quoted_method(self) -> str:
        return self.design.method

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        assert self.projection is not None
        difference, se = simulate_difference(
            self.measure.estimate, self.projection, enrolment.sizes, self.tau, last_month(self.design), streams, trials
        )
        return self.statistics_of(self.scale.benefit(self.measure.sign * difference), se)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        assert self.control is not None
        risk = 1 - float(self.control.survival(self.tau))
        return 0.008 * float(sum(enrolment.sizes[-1])) + (0.008 + 0.04 * risk) * float(np.sum(enrolment.sizes))

    def charts(self, planned: Planned) -> Charts:
        if self.projection:
            limits = [ratio for ratio in map(self.hazard_ratio_at, self.margins) if np.isfinite(ratio)]
            as_risk = self.measure.sign < 0
            yield "assumed-curves", curves_chart(self.projection, self.tau, limits, as_risk, self.design.equivalence)
            yield from progress_to_planned_time(self.projection, planned, self.tau)
