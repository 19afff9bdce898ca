"""A stratified difference in rates, with each stratum's share and rates assumed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.endpoints.binary.adjusted import AdjustedEndpoint
from reportgen.endpoints.binary.strata_charts import size_by_spread
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.charts import Charts
from reportgen.stats.approximation import Approximation, Arms, Side
from reportgen.stats.binary import strata, stratified_score
from reportgen.stats.numeric import FAR, Array, Num
from reportgen.stats.streams import Streams

_EDGE = 1e-9  # how near a rate may come to 0 or 1


@dataclass(frozen=True, kw_only=True)
class StratifiedEndpoint(AdjustedEndpoint):
    """`rates` are over all the strata, and each stratum keeps its `offsets` from them when they are varied."""

    offsets: Arms = Arms(0.0, 0.0)  # noqa: RUF009

    def as_assumed(self) -> Self:
        endpoint = super().as_assumed()
        typed = np.array([stratum.rates for stratum in self.design.assumptions.strata])
        return replace(endpoint, offsets=Arms(*(self.scale.rate(typed) - endpoint.rates).T))

    @property
    def shares(self) -> Array:
        """Of each arm, stratum by stratum."""
        shares = np.array([stratum.share for stratum in self.design.assumptions.strata])
        return np.asarray(shares / shares.sum())

    @property
    def stratum_rates(self) -> Arms:
        """The rates of the good outcome, with the strata along a new last axis."""
        pairs = zip(self.rates, self.offsets, strict=True)
        return Arms(*(np.clip(np.asarray(rate)[..., None] + offsets, _EDGE, 1 - _EDGE) for rate, offsets in pairs))

    @property
    def stand_in(self) -> str | None:
        return None

    @property
    def _room_for_control_rate(self) -> float:
        rates = np.array(self.stratum_rates)
        return float(min(rates.min(), 1 - rates.max()))

    def assuming(self, key: str, value: float) -> Self | None:
        varied = super().assuming(key, value)
        return varied if varied and varied._room_for_control_rate > 2 * _EDGE else None

    def possible_nuisance(self) -> tuple[float, float]:
        above_control = self.scale.sign * (np.array(self.stratum_rates) - self.rates.control)
        return float(-above_control.min()), float(1 - above_control.max())

    def variances(self) -> Arms:
        return strata.unit_variances(self.shares, self.stratum_rates)

    def approximation(self) -> Approximation:
        if self.null.method.estimators:
            return self.sides()

        def side(distance: Num, margin: float) -> tuple[Side]:
            null = stratified_score.null_variances(margin, self.shares, self.stratum_rates, self.design.allocation)
            return (Side(distance, null, self.variances(), self.critical),)

        upper = () if self.upper is None else side(self.upper - self.effect, self.upper)
        return Approximation(side(self.effect - self.margin, self.margin), upper)

    # No sum over a single table applies, so these are normal theory's again.

    def powers(self, endpoints: Sequence[Self], arms: Arms) -> Array:
        return Endpoint.powers(self, endpoints, arms)

    def type1_error(self, arms: Arms) -> float:
        return Endpoint.type1_error(self, arms)

    def effect_at(self, z: float, arms: Arms) -> Num:
        return Endpoint.effect_at(self, z, arms)

    def on_each_margin(self) -> list[Self]:
        """The difference is the margin in every stratum. Where one has no room for it, the others make it up."""

        def with_one_difference(null: Self) -> Self:
            tests = strata.shifted_to(null.rates.test, self.shares, self.stratum_rates.control)
            return replace(null, offsets=Arms(tests - null.rates.test, self.offsets.control))

        return [with_one_difference(null) for null in super().on_each_margin()]

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        counts, sizes = strata.simulate(self.shares, self.stratum_rates, enrolment.sizes, streams, trials)
        if estimator := self.null.method.estimators.get(self.scale.name):
            return self.statistics_of(*estimator(counts, sizes))

        def z(null: float) -> Array:
            return np.asarray(np.nan_to_num(stratified_score.z(null, counts, sizes), posinf=FAR, neginf=-FAR))

        upper = None if self.upper is None else -z(self.upper)
        return Statistics(z(self.margin), upper, z(0.0) if self.design.claims_superiority else None)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return self.null.method.stratum_cost * len(self.shares) * len(enrolment.sizes)

    def charts(self, planned: Planned) -> Charts:
        yield from super().charts(planned)
        yield from size_by_spread(self, planned)
