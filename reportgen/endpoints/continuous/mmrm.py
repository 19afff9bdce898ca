"""A mean at the last of several visits, analysed by a mixed model for repeated measures."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.endpoints.continuous.ancova import AdjustedAssumed, AdjustedEndpoint, AncovaEndpoint
from reportgen.endpoints.continuous.visits import DROPOUT, Visits
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.values import floats
from reportgen.stats import mmrm
from reportgen.stats.approximation import Arms
from reportgen.stats.streams import Streams


@dataclass(frozen=True, kw_only=True)
class VisitsAssumed(AdjustedAssumed):
    inflation_test: float  # of the variance of the arm's last mean, by dropout
    inflation_control: float
    correlation_with_last: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class CompletersEndpoint(AncovaEndpoint):
    """With no assumptions about the visits, ANCOVA of those who complete stands in, and has no more power."""

    @property
    def is_exact(self) -> bool:
        return False

    def describe_assumed(self) -> AdjustedAssumed:
        return replace(super().describe_assumed(), repeated_measures=True)


@dataclass(frozen=True, kw_only=True)
class MmrmEndpoint(AdjustedEndpoint):
    """Sizes count those randomized, of whom each arm's `observed` shares are still seen at each visit."""

    observed: Arms = Arms((), ())  # noqa: RUF009

    @property
    def _visits(self) -> Visits:
        visits: Visits = self.design.assumptions.visits
        return visits

    def as_assumed(self) -> Self:
        return replace(super().as_assumed(), observed=self._visits.shares)

    @property
    def _inflation(self) -> Arms:
        return Arms(*mmrm.variance_inflation(self._visits.matrix, self.observed))

    def variances(self) -> Arms:
        complete, inflation = super().variances(), self._inflation
        return Arms(complete.test * inflation.test, complete.control * inflation.control)

    @property
    def _dropout(self) -> float:
        """By the last visit, in the arm that loses more."""
        return round(1 - float(min(shares[-1] for shares in self.observed)), 12)

    def assuming(self, key: str, value: float) -> Self | None:
        if key != DROPOUT:
            return super().assuming(key, value)
        evenly = np.linspace(0, 1, len(self._visits.times) + 1)[1:]
        patterns = ((1 - shares) / self._dropout if self._dropout else evenly for shares in self.observed)
        return replace(self, observed=Arms(*(1 - value * pattern for pattern in patterns)))

    def assumed_value(self, key: str) -> float | None:
        return self._dropout if key == DROPOUT else super().assumed_value(key)

    def default_grids(self) -> dict[str, list[float]]:
        values = round_grid(self._dropout, 0.05, range(-3, 5))
        return super().default_grids() | {DROPOUT: [value for value in values if 0 <= value <= 0.99]}

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        model = self.residual_sds, self._visits.matrix, self.observed, self.covariates
        return self.statistics_of(*mmrm.simulate(self.effect, *model, enrolment.sizes, streams, trials))

    def simulation_cost(self, enrolment: Enrolment) -> float:
        widths = self.covariates + 3 + np.arange(len(self._visits.times))
        return float(np.sum(0.5 + 0.03 * widths**2 + 0.003 * widths**3)) * len(enrolment.sizes)

    def describe_assumed(self) -> VisitsAssumed:
        return VisitsAssumed(
            **vars(replace(super().describe_assumed(), repeated_measures=True)),
            inflation_test=float(self._inflation.test),
            inflation_control=float(self._inflation.control),
            correlation_with_last=floats(self._visits.matrix[-1]),
        )
