"""What every endpoint of a cluster randomized trial has in common: a Wald test of participants' means, against t."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from numpy.random import RandomState

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.layout_keys import LayoutSection
from reportgen.endpoints.layouts import TOO_FEW_CLUSTERS
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.rows import Feature, Method
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.charts import Chart, Charts, Line, Panel
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, warning
from reportgen.results.size import Unit
from reportgen.results.values import curve
from reportgen.stats import clusters
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.numeric import Array
from reportgen.stats.streams import Estimates, Streams, blocks
from reportgen.stats.student import Student, t_critical

_CELLS_PER_BLOCK = 2**15


def cluster_method(*scales: str) -> Method:
    """The row of that test."""
    reasons: dict[Feature, str] = {
        "interim": "while clusters are still recruiting, the information is not in proportion to the participants, "
        "and it rests on an intracluster correlation that is not yet known",
        "reestimation": "the size rests on the intracluster correlation, which blinded data mix with the effect",
        "exact_size": "participants in a cluster are not independent, so binomial sums do not apply",
        "calibrate": "participants in a cluster are not independent, so binomial sums do not apply",
    }
    return Method(
        label="cluster-robust t test",
        scales=scales,
        goes_with=frozenset(["equivalence", "unequal_arms", "superiority"]),
        reasons=reasons,
    )


@dataclass(frozen=True, kw_only=True)
class ClusteredEndpoint(Endpoint):
    """Sizes count clusters. It comes before the outcome's own model, whose variances are those of one participant."""

    unit: ClassVar[Unit] = "clusters_control"
    least: ClassVar[int] = 2
    cost_per_cluster: ClassVar[float]  # microseconds

    @abstractmethod
    def participant_variances(self) -> Arms:
        """Those of one participant's outcome."""

    @abstractmethod
    def draw_totals(self, arm: int, sizes: Array, stream: RandomState) -> Array:
        """Each cluster's sum of outcomes, as benefits, in the test arm (0) or the control arm (1)."""

    @property
    def icc(self) -> float:
        """The intracluster correlation, which a design with no size lacks."""
        return np.nan if self.design.layout.icc is None else self.design.layout.icc

    @property
    def mean_size(self) -> float:
        """Of a cluster, likewise."""
        return self.design.layout.cluster_size or np.nan

    def with_layout(self, **changes: float) -> Self:
        """The same endpoint, in other clusters."""
        layout = self.design.layout.model_copy(update=changes)
        return replace(self, design=self.design.model_copy(update={"layout": layout}))

    def assuming(self, key: str, value: float) -> Self | None:
        if key in self.design.layout_row.varied_keys:
            return self.with_layout(**{key: value})
        return super().assuming(key, value)  # type: ignore[safe-super]

    def assumed_value(self, key: str) -> float | None:
        if key in self.design.layout_row.varied_keys:
            return float(getattr(self.design.layout, key))
        return super().assumed_value(key)  # type: ignore[safe-super]

    def _iccs(self, multiples: tuple[float, ...]) -> list[float]:
        """The assumed one, and then others about it."""
        others = (float(f"{multiple * (self.icc or 0.01):.6g}") for multiple in multiples)
        return list(dict.fromkeys([self.icc, *(icc for icc in others if icc < 1)]))

    def default_grids(self) -> dict[str, list[float]]:
        sizes = {self.mean_size, *(max(round(multiple * self.mean_size), 2) for multiple in (0.5, 0.75, 1.5, 2))}
        own = {"icc": sorted(self._iccs((0, 0.5, 1.5, 2, 3))), "cluster_size": sorted(sizes)}
        return own | super().default_grids()  # type: ignore[safe-super]

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        if key in design.layout_row.varied_keys:
            return str(LayoutSection.model_fields[key].title)
        return super().assumption_name(design, key)

    def variances(self) -> Arms:
        inflation = clusters.design_effect(self.mean_size, self.design.layout.size_cv, self.icc)
        return Arms(*(variance * inflation / self.mean_size for variance in self.participant_variances()))

    def approximation(self) -> Approximation:
        sides = self.sides()
        return Student(sides.lower, sides.upper)

    @property
    def is_exact(self) -> bool:
        return False

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        (arms,) = enrolment.sizes
        found = Estimates.blank(1, trials)

        def draw_arm(arm: int, count: int) -> tuple[Array, Array]:
            sizes = clusters.draw_sizes(self.mean_size, self.design.layout.size_cv, (count, arms[arm]), streams[arm])
            return clusters.mean_and_variance(self.draw_totals(arm, sizes, streams[arm]), sizes)

        for block in blocks(trials, sum(arms), _CELLS_PER_BLOCK):
            (test, test_variance), (control, variance) = (draw_arm(arm, block.stop - block.start) for arm in (0, 1))
            found.record(0, block, Estimates(test - control, np.sqrt(test_variance + variance)))
        return self.statistics_of(*found, sum(arms) - 2)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return float(1.0 + self.cost_per_cluster * sum(enrolment.sizes[-1]))

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        given = result.clustered
        if given is None:
            return super().infer(result, critical)
        benefit, df = float(self.scale.benefit(given.estimate)), given.clusters - 2
        found = Inference.normal(self.design.method, benefit, given.se, self.margins, t_critical(critical, df))
        return found.with_t_tails(df)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        for given, judged in observed:
            if given.clustered and given.clustered.clusters < 2 * TOO_FEW_CLUSTERS:
                message = f"{judged.label} rests on only {given.clustered.clusters} clusters, from which the standard"
                yield warning("few_clusters", f"{message} error is poorly estimated. Treat its verdict with caution.")

    def charts(self, planned: Planned) -> Charts:
        if planned.size is None or planned.size.target_power is None:
            return
        target, sizes = planned.size.target_power, np.geomspace(max(self.mean_size / 4, 2), 3 * self.mean_size, 17)
        lines = []
        for style, icc in enumerate(self._iccs((0.5, 2))):
            needed = [self.with_layout(icc=icc, cluster_size=size).solve(target) for size in sizes]
            lines.append(Line(f"ICC {f.plain(icc)}", curve(sizes, needed), style))
        mark = self.mean_size, self.solve(target)
        panel = Panel("Mean cluster size", "Clusters in the control arm", tuple(lines), (mark,), y_kind="from_zero")
        alt = "Clusters needed against their mean size, for several intracluster correlations."
        yield "clusters-by-size", Chart(alt, (panel,))
