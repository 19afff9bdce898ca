"""A stratified or adjusted comparison of rates. With no strata assumed, it is sized as the unstratified test."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from reportgen.endpoints import sections
from reportgen.endpoints.binary.methods import METHODS
from reportgen.endpoints.binary.model import BinaryEndpoint
from reportgen.endpoints.binary.observed import tables_of
from reportgen.endpoints.binary.strata_charts import observed_strata
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.results.charts import Charts
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, warning
from reportgen.results.size import Analysis, NearbyErrors, Sensitivity
from reportgen.stats.approximation import Arms


@dataclass(frozen=True, kw_only=True)
class AdjustedEndpoint(BinaryEndpoint):
    """The sums that it inherits are over a single table, so they are never called exact for this analysis."""

    sums_exactly: ClassVar[bool] = False

    @property
    def is_exact(self) -> bool:
        return False

    @property
    def _unstratified_method(self) -> str:
        """The method that this one comes to with a single table."""
        return "wald" if self.null.method.estimators else self.design.method

    @property
    def _unstratified_name(self) -> str:
        kind = "unadjusted" if "analysis.covariates" in self.null.method.own_keys else "unstratified"
        return f"{kind} {METHODS[self._unstratified_method].label}"

    @property
    def stand_in(self) -> str | None:
        return self._unstratified_name

    def nearby_errors(self, arms: Arms, tabulated: Sequence[float] = ()) -> NearbyErrors:
        return NearbyErrors()

    def describe_test(self, arms: Arms | None) -> Analysis:
        """The totals do not decide this analysis, so there is no rule in counts."""
        return Endpoint.describe_test(self, None if self.upper else arms)

    def describe_sweep(
        self, key: str, table: Sensitivity, varied: Sequence[Self | None], arms: Arms | None
    ) -> Sensitivity:
        return replace(super().describe_sweep(key, table, varied, None), type1_error=None)

    def level_remedies(self) -> list[str]:
        can_change = self.null.method.estimators and not (self.scale.is_ratio or self.design.analysis.covariates)
        return super().level_remedies() if can_change else []

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        estimator = self.null.method.estimators.get(self.scale.name)
        if not (result.strata and estimator):
            found = super().infer(result, critical)
            return replace(found, method=self._unstratified_method) if result.test else found
        estimate, se = map(float, estimator(*tables_of(result.strata)))
        found = Inference.normal(self.design.method, self.scale.sign * estimate, se, self.margins, critical)
        if np.isfinite(se):
            return found
        above = np.inf if self.upper is None else 0.0
        return replace(found, estimate=np.nan, z_upper=above, p_value_z_upper=above)

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        analysis = self.design.analysis
        for given, judged in observed:
            if given.test:
                problem = f"{given.name} is given as totals, so it is judged by the {self._unstratified_name}"
                forms = (
                    "the fitted estimate" if analysis.covariates else "each stratum’s counts, or the fitted estimate"
                )
                yield warning("result_not_adjusted", f"{problem}, which is not the primary analysis. Give {forms}.")
            elif given.strata and judged.se is None:
                problem = f"The {self.design.comparison.label} of {given.name} has no finite estimate"
                cause = "for too many of its cells are empty, and none is corrected"
                yield warning("estimate_undefined", f"{problem}, {cause}. Compare the arms by their difference.")

    def charts(self, planned: Planned) -> Charts:
        yield from super().charts(planned)
        yield from observed_strata(self, planned)
