"""A difference in rates between two arms of clusters."""

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.random import RandomState

from reportgen.endpoints.binary.rate_difference import RateDifference
from reportgen.endpoints.clustered import ClusteredEndpoint
from reportgen.results.size import Analysis
from reportgen.stats import clusters
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num
from reportgen.stats.student import t_critical


@dataclass(frozen=True, kw_only=True)
class ClusteredRates(ClusteredEndpoint, RateDifference):
    """The intracluster correlation is that of the yes-or-no outcomes themselves, and not of their log odds."""

    cost_per_cluster: ClassVar[float] = 0.3

    def participant_variances(self) -> Arms:
        return Arms(*(np.maximum(rate * (1 - rate), 1e-12) for rate in self.rates))

    def draw_totals(self, arm: int, sizes: Array, stream: RandomState) -> Array:
        return clusters.draw_counts(float(self.rates[arm]), self.icc, sizes, stream)

    def effect_at(self, z: float, arms: Arms) -> Num:
        return super().effect_at(t_critical(z, sum(arms) - 2), arms)

    def describe_test(self, arms: Arms | None) -> Analysis:
        analysis = super().describe_test(arms)
        if arms is None:
            return analysis
        df = float(sum(arms) - 2)
        return replace(analysis, df=df, critical_value=float(t_critical(self.critical, df)))
