"""The fields of the results. `results.py` adds the ways to show them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from reportgen.results.arms import ArmComparison, Multiplicity, PlaceboArm
from reportgen.results.charts import Chart
from reportgen.results.interim import Interim, Reestimation
from reportgen.results.margin import Constancy, History, IndexTable, Margin
from reportgen.results.multiplicity import Coprimary, EndpointPower, Hierarchy
from reportgen.results.observed import Observed, Verdict
from reportgen.results.review import Finding, Published
from reportgen.results.simulation import Simulation
from reportgen.results.size import Analysis, Assumed, Assurance, Checked, Sensitivity, Size
from reportgen.results.values import Curve, FrozenMap
from reportgen.spec.design import Design

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Parts:
    """docs/results.md describes each."""

    format: int = FORMAT
    label: str | None = None
    assumed: Assumed
    history: History | None
    margin: Margin
    analysis: Analysis
    size: Size | None
    simulation: Simulation | None = None
    sensitivity: Mapping[str, Sensitivity] = field(default_factory=FrozenMap)
    interim: Interim | None = None
    reestimation: Reestimation | None = None
    coprimary: Coprimary | None = None
    hierarchy: Hierarchy | None = None
    comparisons: tuple[ArmComparison, ...] = ()
    multiplicity: Multiplicity | None = None
    placebo_arm: PlaceboArm | None = None
    assurance: Assurance | None = None
    constancy: Constancy | None = None
    index_table: IndexTable | None = None
    observed: tuple[Observed, ...] = ()
    verdict: Verdict | None = None
    scenarios: Mapping[str, Self] = field(default_factory=FrozenMap)
    published: tuple[Published, ...] = ()
    findings: tuple[Finding, ...] = ()
    design: Design = field(compare=False, repr=False)
    curves: Mapping[str, Curve] = field(default_factory=FrozenMap, compare=False, repr=False)
    checked: Checked | None = field(default=None, compare=False, repr=False)
    own_charts: Mapping[str, Chart] = field(default_factory=FrozenMap, compare=False, repr=False)

    @property
    def leading_design(self) -> Design:
        """The design; with several test arms, as it stands for the one that `assumed` describes."""
        return self.design.test_arms[self.multiplicity.leading] if self.multiplicity else self.design

    @property
    def endpoints(self) -> tuple[EndpointPower, ...]:
        """Every endpoint, for a trial with co-primary endpoints or a hierarchy."""
        group = self.hierarchy or self.coprimary
        return group.endpoints if group else ()
