"""Means and geometric means in crossover, paired and cluster randomized trials."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from numpy.random import RandomState

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.clustered import ClusteredEndpoint
from reportgen.endpoints.continuous.bioequivalence import level_findings, result_findings, unbalanced_findings
from reportgen.endpoints.continuous.model import ContinuousEndpoint, sd_of_logs
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.layouts import sequences_of
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.endpoints.within import WithinEndpoint
from reportgen.results.charts import Charts
from reportgen.results.margin import Margin
from reportgen.results.observed import Observed
from reportgen.results.review import Finding
from reportgen.stats import clusters
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.crossover import Crossover, CrossoverStudent
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import Streams
from reportgen.stats.student import t_critical

# Each way to give the spread: the parallel trial's key for it, and its size as a multiple of that one.
_SPREADS = {"sd_within": ("sd", 1.0), "cv_within": ("cv", 1.0), "sd_difference": ("sd", 2**0.5)}
_SPREAD_LABELS = {"sd_within": "SD", "cv_within": "CV", "sd_difference": "SD of the differences"}


class _Means(ContinuousEndpoint):
    """Without what describes two independent samples of individuals: Welch's test, and the inferiority index."""

    @property
    def welch(self) -> bool:
        return False

    def index_of(self, margin: Num) -> Num:
        return Endpoint.index_of(self, margin)

    def describe_margin(self) -> Margin:
        return Endpoint.describe_margin(self)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        return iter(())


@dataclass(frozen=True, kw_only=True)
class WithinMeans(WithinEndpoint, _Means):
    """`sds` are within participants."""

    @cached_property
    def crossover(self) -> Crossover:
        """The sequences."""
        return sequences_of(self.design)

    @property
    def _spread_key(self) -> str:
        return next(iter(self.design.assumptions.given(*_SPREADS)), "sd_within")

    def as_assumed(self) -> Self:
        endpoint, spread = super().as_assumed(), getattr(self.design.assumptions, self._spread_key)
        return (spread and endpoint.assuming(self._spread_key, spread)) or endpoint

    def assuming(self, key: str, value: float) -> Self | None:
        key, multiple = _SPREADS.get(key, (key, 1.0))
        return super().assuming(key, value / multiple)

    def assumed_value(self, key: str) -> float | None:
        key, multiple = _SPREADS.get(key, (key, 1.0))
        value = super().assumed_value(key)
        return None if value is None else value * multiple

    def default_grids(self) -> dict[str, list[float]]:
        spread = self.assumed_value(self._spread_key) or 0.0
        effects = {key: grid for key, grid in super().default_grids().items() if key != "sd"}
        return {self._spread_key: round_grid(spread, spread / 10, range(-2, 5))} | effects

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        name = super().assumption_name(design, key)
        return f"{name} on the log scale" if design.is_ratio and key in ("sd_within", "sd_difference") else name

    def arms(self, size: Num, rounded: bool = False) -> Arms:
        """The participants; and how many, in equal sequences, would be as precise. The variance is of the latter."""
        if not rounded:
            return Arms(size, size)
        factor = self.crossover.variance_factor(self.crossover.whole_sizes(int(size)))
        return Arms(int(size), float(self.crossover.unit_variance / factor))

    def variances(self) -> Arms:
        return Arms(0.0, self.crossover.unit_variance * self.sds.control**2)

    def approximation(self) -> Approximation:
        sides = self.sides()
        return CrossoverStudent(sides.lower, sides.upper, crossover=self.crossover)

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        sizes = [self.crossover.whole_sizes(arms.test) for arms in enrolment.sizes]
        error, se, df = self.crossover.draw_fits(sizes, streams.test, trials)
        return self.statistics_of(self.effect + self.sds.control * error, self.sds.control * se, df)

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        given = result.within
        if given is None:
            return super().infer(result, critical)
        sd = given.sd or sd_of_logs(given.cv or 0.0)
        se = sd * float(np.sqrt(self.crossover.variance_factor(given.per_sequence)))
        benefit, df = float(self.scale.benefit(given.estimate)), self.crossover.degrees_of_freedom(given.per_sequence)
        return Inference.normal("t", benefit, se, self.margins, t_critical(critical, df)).with_t_tails(float(df))

    def information_in(self, result: sections.Observed, arms: Arms) -> float:
        if result.within is None:
            return super().information_in(result, arms)
        factor = self.crossover.variance_factor(result.within.per_sequence)
        return float(self.crossover.unit_variance / factor / arms.control)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        yield from level_findings(self.design)
        for given, judged in observed:
            yield from result_findings(self.design, given, judged)
            yield from unbalanced_findings(self.design, self.crossover, given, judged)

    def charts(self, planned: Planned) -> Charts:
        key = self._spread_key
        spread, show = self.assumed_value(key) or 0.0, f.share if key == "cv_within" else f.plain
        values = round_grid(spread, spread / 5, range(-1, 3)) if planned.size else []
        values.sort(key=lambda value: abs(value - spread) > 1e-9 * spread)
        varied = {f"{_SPREAD_LABELS[key]} {show(value)}": self.assuming(key, value) or self for value in values}
        return self.power_by_effect(planned, varied)


@dataclass(frozen=True, kw_only=True)
class ClusteredMeans(ClusteredEndpoint, _Means):
    """`sds` are in all, between clusters and within them."""

    cost_per_cluster: ClassVar[float] = 0.1

    def participant_variances(self) -> Arms:
        return Arms(self.sds.test**2, self.sds.control**2)

    def draw_totals(self, arm: int, sizes: Array, stream: RandomState) -> Array:
        return clusters.draw_normal_totals((self.effect, 0.0)[arm], self.sds[arm], self.icc, sizes, stream)
