"""Counts with the variance μ + kμ², compared by Wald's test of the log rate ratio (Zhu and Lakkis 2014)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.count.charts import size_by_exposure
from reportgen.endpoints.count.keys import CountAssumptions
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.results.charts import Charts
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note
from reportgen.results.size import Assumed
from reportgen.results.values import finite
from reportgen.stats import pooling
from reportgen.stats.approximation import Arms


@dataclass(frozen=True)
class AssumedCounts(Assumed):
    control_events_per_year: float | None = None
    test_events_per_year: float | None = None
    dispersion: float | None = None
    exposure_years: float | None = None


@dataclass(frozen=True, kw_only=True)
class CountEndpoint(Endpoint):
    """The fields are the assumptions of the same names. Poisson counts have no dispersion."""

    control_events_per_year: float = np.nan
    dispersion: float = 0.0
    exposure_years: float = 1.0

    def as_assumed(self) -> Self:
        given: CountAssumptions = self.design.assumptions
        return replace(
            self,
            effect=float(self.scale.benefit(given.rate_ratio or 1.0)),
            control_events_per_year=given.control_events_per_year or np.nan,
            dispersion=given.dispersion or 0.0,
            exposure_years=given.exposure_years or 1.0,
        )

    def assuming(self, key: str, value: float) -> Self:
        change: dict[str, Any] = {"effect": float(self.scale.benefit(value))} if key == "rate_ratio" else {key: value}
        return replace(self, **change)

    def assumed_value(self, key: str) -> float | None:
        return self.scale.shown(self.effect) if key == "rate_ratio" else finite(getattr(self, key))

    def default_grids(self) -> dict[str, list[float]]:
        rate, ratio = self.control_events_per_year, float(self.scale.value(self.effect))
        grids = {"control_events_per_year": round_grid(rate, rate / 8, range(-4, 3))}
        if self.design.method != "poisson":
            dispersions = round_grid(self.dispersion, self.dispersion / 4 or 0.1, range(-2, 5))
            grids["dispersion"] = [value for value in dispersions if value >= 0]
        ratios = round_grid(ratio, -self.margin * ratio / 5, range(-3, 4))
        return grids | {"rate_ratio": [value for value in ratios if value > 0]}

    @property
    def means(self) -> Arms:
        """One participant's expected count."""
        control = self.control_events_per_year * self.exposure_years
        return Arms(control * self.scale.value(self.effect), control)

    def variances(self) -> Arms:
        return Arms(*(1 / mean + self.dispersion for mean in self.means))

    def _from_totals(self, result: sections.Observed) -> tuple[float, float]:
        """The Poisson estimate of the benefit, and its standard error."""
        test, control = result.test, result.control
        log_ratio, variance = pooling.contrast("rate_ratio", test.count, test.time, control.count, control.time)
        return self.scale.sign * log_ratio, float(np.sqrt(variance))

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        if result.test_vs_control:
            return super().infer(result, critical)
        return Inference.normal("poisson", *self._from_totals(result), self.margins, critical)

    @property
    def quoted_method(self) -> str:
        return self.design.method

    def information_in(self, result: sections.Observed, arms: Arms) -> float:
        if result.test_vs_control:
            return super().information_in(result, arms)
        return float(self.se(arms) / self._from_totals(result)[1]) ** 2

    def charts(self, planned: Planned) -> Charts:
        if planned.size and planned.size.target_power:
            yield "size-by-exposure", size_by_exposure(self, planned, planned.size)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        if self.design.method == "poisson":
            message = "The Poisson model takes every participant to have the same rate. If rates vary, the type I error"
            yield note("overdispersion_ignored", f"{message} is above its level. Prefer the negative binomial model.")
        trials = self.design.history.trials if self.design.history else None
        if any(trial.estimate is None for trial in trials or ()):
            message = "Historical totals of events in person-time are taken to be Poisson, so M1 may be overstated."
            yield note("history_taken_as_poisson", f"{message} Give each trial’s fitted rate ratio, or discount.")

    def describe_assumed(self) -> Assumed:
        return AssumedCounts(
            self.scale.shown(self.effect),
            control_events_per_year=finite(self.control_events_per_year),
            test_events_per_year=finite(self.means.test / self.exposure_years),
            dispersion=self.dispersion,
            exposure_years=self.exposure_years,
        )
