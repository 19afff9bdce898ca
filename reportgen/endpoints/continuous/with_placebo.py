"""Means under test, control and placebo (Pigeot and others 2003)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.random import RandomState

from reportgen.endpoints.continuous.model import ContinuousEndpoint
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.simulated import Enrolment
from reportgen.endpoints.with_placebo import Hypothesis, Summaries, WithPlacebo
from reportgen.results.values import finite
from reportgen.stats.normal_samples import draw_summaries
from reportgen.stats.numeric import Num
from reportgen.stats.student import t_as_z, t_critical
from reportgen.stats.three_arm import ThreeArms, contrast_value, means_error, means_power


@dataclass(frozen=True, kw_only=True)
class ThreeArmMeans(WithPlacebo, ContinuousEndpoint):
    """Means are measured from the control's. With no `sd_placebo`, that arm has the control's SD."""

    sd_placebo: float | None = None

    placebo_key: ClassVar[str] = "placebo_difference"

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        endpoint = replace(super().as_assumed(), sd_placebo=given.sd_placebo)
        difference = np.nan if given.placebo_difference is None else given.placebo_difference
        return endpoint.with_placebo_at(self.scale.benefit(difference))

    def assuming(self, key: str, value: float) -> Self | None:
        if key == "placebo_difference":
            return self.with_placebo_at(self.scale.benefit(value)) if self.scale.benefit(value) < 0 else None
        return replace(self, sd_placebo=value) if key == "sd_placebo" else super().assuming(key, value)

    def assumed_value(self, key: str) -> float | None:
        if key == "placebo_difference":
            return self.scale.shown(self.placebo_effect)
        return finite(self.sd_placebo or self.sds.control) if key == "sd_placebo" else super().assumed_value(key)

    def default_grids(self) -> dict[str, list[float]]:
        return super().default_grids() | {self.placebo_key: self.placebo_grid()}

    @property
    def welch(self) -> bool:
        return super().welch or self.sd_placebo not in (None, self.sds.control)

    @property
    def arm_means(self) -> ThreeArms:
        return ThreeArms(self.effect, 0.0, self.placebo_effect)

    @property
    def arm_variances(self) -> ThreeArms:
        return ThreeArms(self.sds.test**2, self.sds.control**2, (self.sd_placebo or self.sds.control) ** 2)

    def power_of(self, test: Hypothesis, sizes: ThreeArms) -> Num:
        truth = self.arm_means, self.arm_variances
        return means_power(test.contrast, *truth, sizes, self.critical, welch=self.welch, null=test.null)

    def p_value_z(self, test: Hypothesis, data: Summaries) -> Num:
        se, df = means_error(test.contrast, data.variances, data.sizes, welch=self.welch)
        return t_as_z((contrast_value(test.contrast, data.means) - test.null) / se, df)

    def analyse(self, test: Hypothesis, data: Summaries, critical: float) -> Inference:
        se, df = map(float, means_error(test.contrast, data.variances, data.sizes, welch=self.welch))
        estimate, method = contrast_value(test.contrast, data.means), "welch" if self.welch else "t"
        return Inference.normal(method, estimate, se, (test.null, np.inf), t_critical(critical, df)).with_t_tails(df)

    def draw(self, sizes: ThreeArms, stream: RandomState, trials: int) -> Summaries:
        arms = zip(self.arm_means, np.sqrt(self.arm_variances), sizes, strict=True)
        means, variances = zip(*(draw_summaries(mean, sd, [n], stream, trials) for mean, sd, n in arms), strict=True)
        return Summaries(ThreeArms(*np.concatenate(means)), ThreeArms(*np.concatenate(variances)), sizes)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return 3.0

    def read(self, cells: Sequence[Any]) -> Summaries:
        arms = [(self.scale.benefit(cell.mean), cell.sd**2, cell.n) for cell in cells]
        return Summaries(*(ThreeArms(*quantity) for quantity in zip(*arms, strict=True)))
