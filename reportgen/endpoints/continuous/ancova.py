"""A mean that is adjusted for baseline covariates, and its analysis of covariance."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.endpoints.continuous.adjustment import EXPLAINED, covariate_count, fewest_in_all
from reportgen.endpoints.continuous.model import ContinuousEndpoint
from reportgen.endpoints.continuous.reestimation import review_by_variance
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.reestimation import BlindedReview, FinalSizes
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.size import Assumed
from reportgen.results.values import finite
from reportgen.stats import ancova
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.numeric import round_up
from reportgen.stats.streams import Streams


@dataclass(frozen=True, kw_only=True)
class AdjustedAssumed(Assumed):
    r_squared: float
    residual_sd: float | None  # in the control arm
    covariates: int
    repeated_measures: bool = False


@dataclass(frozen=True, kw_only=True)
class AdjustedEndpoint(ContinuousEndpoint):
    """`sds` stay those of the outcome itself, of whose variance the covariates explain `r_squared`."""

    r_squared: float = 0.0

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        return replace(super().as_assumed(), r_squared=given.r_squared or (given.baseline_correlation or 0.0) ** 2)

    @property
    def covariates(self) -> int:
        """The model's terms, besides the intercept and treatment."""
        return covariate_count(self.design)

    @property
    def residual_sds(self) -> Arms:
        """What the covariates leave of each arm's SD."""
        return Arms(*(sd * np.sqrt(1 - self.r_squared) for sd in self.sds))

    def variances(self) -> Arms:
        return Arms(*(sd**2 for sd in self.residual_sds))

    def assuming(self, key: str, value: float) -> Self | None:
        if key in EXPLAINED and self.covariates:
            return replace(self, r_squared=value if key == "r_squared" else value**2)
        return super().assuming(key, value)

    def assumed_value(self, key: str) -> float | None:
        if key == "baseline_correlation":
            return float(np.copysign(np.sqrt(self.r_squared), self.design.assumptions.baseline_correlation or 1))
        return self.r_squared if key == "r_squared" else super().assumed_value(key)

    def default_grids(self) -> dict[str, list[float]]:
        if not self.covariates:
            return super().default_grids()
        key = next(iter(self.design.assumptions.given(*EXPLAINED)), "r_squared")
        assumed = self.assumed_value(key) or 0.0
        sign = -1 if assumed < 0 else 1
        values = round_grid(assumed, 0.1, range(-3, 4) if assumed else range(6))
        return super().default_grids() | {key: [value for value in values if 0 <= sign * value <= 0.99]}

    def whole_size(self, unrounded: float, power: float) -> int:
        fewest_controls = round_up(fewest_in_all(self.design) / (1 + self.design.allocation))
        return max(super().whole_size(unrounded, power), fewest_controls)

    def describe_assumed(self) -> AdjustedAssumed:
        return AdjustedAssumed(
            **vars(super().describe_assumed()),
            r_squared=self.r_squared,
            residual_sd=finite(self.residual_sds.control),
            covariates=self.covariates,
        )


@dataclass(frozen=True, kw_only=True)
class AncovaEndpoint(AdjustedEndpoint):
    """Least squares on one measurement of each participant, with covariates that are random and normal."""

    def approximation(self) -> Approximation:
        sides = self.sides()
        return ancova.Ancova(sides.lower, sides.upper, covariates=self.covariates)

    @property
    def is_exact(self) -> bool:
        """Unless the size is re-estimated, for those figures are approximate."""
        return getattr(self.design, "reestimation", None) is None

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        sd = self.residual_sds.control
        return self.statistics_of(*ancova.simulate(self.effect, sd, self.covariates, enrolment.sizes, streams, trials))

    def simulation_cost(self, enrolment: Enrolment) -> float:
        width = self.covariates + 3
        return (0.8 + 0.03 * width**2 + 0.002 * width**3) * len(enrolment.sizes)

    def blinded_review(self, sizes: FinalSizes, power: float) -> BlindedReview:
        fewest = 2 * self.design.kind.least_pilot_arm + self.covariates
        if sum(sizes.pilot) < fewest:
            problem = f"must be at least {fewest}, to estimate the variance that the covariates leave"
            raise self.design.error("reestimation.pilot_total", f"{problem}; raise it")
        return review_by_variance(self, sizes, power, self.covariates)
