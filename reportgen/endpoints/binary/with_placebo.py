"""Rates under test, control and placebo (Kieser and Friede 2007)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np
from numpy.random import RandomState

from reportgen.endpoints.binary.rate_difference import RateDifference
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment
from reportgen.endpoints.with_placebo import Hypothesis, Summaries, WithPlacebo
from reportgen.results.charts import Charts
from reportgen.results.values import finite
from reportgen.stats.inversion import lower_limit
from reportgen.stats.numeric import Num
from reportgen.stats.three_arm import ThreeArms, binomial_variances, contrast_value, covariance, rates_power, rates_z

_EDGE = 1 - 1e-9  # of a contrast of rates


def _summaries(counts: Sequence[Num], sizes: ThreeArms) -> Summaries:
    rates = ThreeArms(*(count / size for count, size in zip(counts, sizes, strict=True)))
    return Summaries(rates, binomial_variances(rates), sizes)


@dataclass(frozen=True, kw_only=True)
class ThreeArmRates(WithPlacebo, RateDifference):
    """When the control rate is varied, the other arms keep their differences from it."""

    placebo_key: ClassVar[str] = "placebo_rate"

    @property
    def _wald(self) -> bool:
        return self.design.method == "wald"

    def as_assumed(self) -> Self:
        endpoint = super().as_assumed()
        placebo = self.scale.rate(self.design.assumptions.placebo_rate or np.nan)
        return endpoint.with_placebo_at(placebo - endpoint.control_rate)

    def assuming(self, key: str, value: float) -> Self | None:
        if key == "placebo_rate":
            varied: Self | None = self.with_placebo_at(self.scale.rate(value) - self.control_rate)
        else:
            varied = super().assuming(key, value)
        return varied if varied and 1e-9 < varied.arm_means.placebo < varied.control_rate else None

    def assumed_value(self, key: str) -> float | None:
        if key == "placebo_rate":
            return finite(np.round(self.scale.rate(self.arm_means.placebo), 12))
        return super().assumed_value(key)

    def default_grids(self) -> dict[str, list[float]]:
        """The protocol prints the first. A fixed margin's test takes no account of the placebo rate."""
        placebo = {self.placebo_key: [rate for rate in self.placebo_grid() if 0 < rate < 1]}
        return placebo | super().default_grids() if self.given.retention else super().default_grids() | placebo

    @property
    def arm_means(self) -> ThreeArms:
        return ThreeArms(*self.rates, self.control_rate + self.placebo_effect)

    @property
    def arm_variances(self) -> ThreeArms:
        return binomial_variances(self.arm_means)

    def power_of(self, test: Hypothesis, sizes: ThreeArms) -> Num:
        return rates_power(test.contrast, self.arm_means, sizes, self.critical, wald=self._wald, null=test.null)

    def p_value_z(self, test: Hypothesis, data: Summaries) -> Num:
        return rates_z(test.contrast, data.means, data.sizes, wald=self._wald, null=test.null)

    def analyse(self, test: Hypothesis, data: Summaries, critical: float) -> Inference:
        """The limits invert the test."""

        def z(null: float) -> float:
            return float(self.p_value_z(Hypothesis(test.contrast, null), data))

        lower = lower_limit(lambda x: z(x) - critical, -_EDGE, _EDGE, (test.null, 0))
        upper = -lower_limit(lambda x: -z(-x) - critical, -_EDGE, _EDGE, (0,))
        estimate = contrast_value(test.contrast, data.means)
        se = float(np.sqrt(covariance(test.contrast, test.contrast, data.variances, data.sizes)))
        return Inference(self.design.method, estimate, se, lower, upper, test.null, z(test.null), z(test.null), z(0))

    def draw(self, sizes: ThreeArms, stream: RandomState, trials: int) -> Summaries:
        arms = zip(self.arm_means, sizes, strict=True)
        return _summaries([stream.binomial(n, rate, trials) for rate, n in arms], sizes)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return 0.7 if self._wald else 12.0

    def read(self, cells: Sequence[Any]) -> Summaries:
        counts = [self.scale.count(cell.count, cell.n) for cell in cells]
        return _summaries(counts, ThreeArms(*(cell.n for cell in cells)))

    def charts(self, planned: Planned) -> Charts:
        return iter(())
