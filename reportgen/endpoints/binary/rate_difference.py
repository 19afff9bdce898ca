"""The assumptions behind a difference in rates, for the layouts that have no exact sums."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.binary.keys import overall_rates
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.model import Endpoint
from reportgen.results.size import Assumed
from reportgen.results.values import finite
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num


@dataclass(frozen=True, kw_only=True)
class RateDifference(Endpoint):
    """`control_rate` is of the good outcome, and the test arm's is `effect` more."""

    control_rate: Num = np.nan

    @property
    def rates(self) -> Arms:
        """Of the good outcome."""
        return Arms(self.control_rate + self.effect, self.control_rate)

    def as_assumed(self) -> Self:
        if self.design.assumptions.control_rate is None:
            return self
        test, control = map(self.scale.rate, overall_rates(self.design))
        return replace(self, control_rate=control, effect=test - control)

    def assuming(self, key: str, value: float) -> Self | None:
        rate = self.scale.rate(value)
        varied = replace(self, control_rate=rate) if key == "control_rate" else self.under(rate - self.control_rate)
        return varied if 1e-9 < varied.rates.test < 1 - 1e-9 else None

    def assumed_value(self, key: str) -> float | None:
        return finite(np.round(self.scale.rate(self.control_rate if key == "control_rate" else self.rates.test), 12))

    def default_grids(self) -> dict[str, list[float]]:
        room = min(self.control_rate, 1 - self.control_rate)
        steps = {"control_rate": min(0.05, room / 4), "test_rate": -self.margin / 4}
        grids = {key: round_grid(self.assumed_value(key) or 0.5, step, range(-3, 4)) for key, step in steps.items()}
        return {key: [rate for rate in grid if 0 < rate < 1] for key, grid in grids.items()}

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        endpoint = self if nuisance is None else replace(self, control_rate=self.scale.rate(nuisance))
        return endpoint if effect is None else replace(endpoint, effect=effect)

    def possible_effects(self) -> tuple[Num, Num]:
        return -self.control_rate, 1 - self.control_rate

    def possible_nuisance(self) -> tuple[float, float]:
        difference = self.scale.sign * self.effect
        return max(0.0, -difference), min(1.0, 1 - difference)

    def check_margin(self) -> None:
        for edge in (self.control_rate + null for null in self.margins if np.isfinite(null)):
            if edge <= 0 or edge >= 1:
                problem = f"puts the test rate at {f.effect(self.scale.rate(edge))}, which cannot be"
                raise self.design.error("margin", f"{problem}; narrow it, or check control_rate")

    def describe_assumed(self) -> Assumed:
        control, test = map(self.assumed_value, ("control_rate", "test_rate"))
        return replace(super().describe_assumed(), control_rate=control, test_rate=test)
