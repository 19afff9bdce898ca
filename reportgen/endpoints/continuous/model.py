"""A normal outcome: a difference in means, a ratio of geometric means, or a standardized difference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np
from scipy.special import ndtri

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.continuous.charts import continuous_charts
from reportgen.endpoints.continuous.keys import OF_THE_LOGS
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.reestimation import BlindedReview, FinalSizes, ReviewOutcome
from reportgen.results.charts import Charts
from reportgen.results.margin import Margin
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note
from reportgen.results.size import Analysis, Assumed
from reportgen.results.values import finite
from reportgen.stats import index as indices
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.blinded_variance import VarianceReview
from reportgen.stats.numeric import Array, Num
from reportgen.stats.student import Student, degrees_of_freedom, t_critical


def _sd_of_logs(cv: float) -> float:
    return float(np.sqrt(np.log1p(cv**2)))


@dataclass(frozen=True, kw_only=True)
class ContinuousEndpoint(Endpoint):
    """`sds` are the true SDs. Chi and Li's margin is a fixed number of control SDs, whatever the SD turns out to be."""

    sds: Arms = Arms(np.nan, np.nan)  # noqa: RUF009
    planned_sd: float = np.nan

    least: ClassVar[int] = 2

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        sd = given.sd or (_sd_of_logs(given.cv) if given.cv else np.nan)
        endpoint = replace(self, sds=Arms(given.sd_test or sd, sd), planned_sd=sd)
        if given.ratio:
            return endpoint._with_difference(np.log(given.ratio))
        return endpoint._with_difference(given.difference) if given.difference else endpoint

    @property
    def _standardized(self) -> bool:
        return self.scale.name == "standardized" or self.design.test.standardizes_margin

    @property
    def _control_sd(self) -> float:
        """One control SD, in the margin's unit."""
        return 1.0 if self.scale.name == "standardized" else self.planned_sd

    @property
    def _per_unit(self) -> Num:
        """Benefit for each unit of the outcome."""
        return self._control_sd / self.sds.control if self._standardized else 1.0

    @property
    def _sd_ratio(self) -> Num:
        return np.nan_to_num(self.sds.test / self.sds.control, nan=1.0)

    @property
    def welch(self) -> bool:
        """Whether the t test leaves the variances unpooled."""
        return self.design.method == "t" and bool(self.design.analysis.welch or np.any(self._sd_ratio != 1))

    def _with_difference(self, difference: float) -> Self:
        return replace(self, effect=self.scale.sign * difference * self._per_unit)

    def _with_sd(self, sd: Num, sd_test: Num) -> Self:
        endpoint = replace(self, sds=Arms(sd_test, sd))
        return replace(endpoint, effect=self.effect / self._per_unit * endpoint._per_unit)

    def assuming(self, key: str, value: float) -> Self | None:
        if key in ("difference", "ratio"):
            return self._with_difference(np.log(value) if key == "ratio" else value)
        if key == "sd_test":
            return self._with_sd(self.sds.control, value)
        sd = _sd_of_logs(value) if key == "cv" else value
        return self._with_sd(sd, self.design.assumptions.sd_test or sd)

    def assumed_value(self, key: str) -> float | None:
        if key == "cv":
            return float(np.sqrt(np.expm1(self.sds.control**2)))
        if key in ("sd", "sd_test"):
            return finite(self.sds.control if key == "sd" else self.sds.test)
        difference = self.scale.sign * self.effect / self._per_unit
        return finite(np.exp(difference) if key == "ratio" else difference)

    def default_grids(self) -> dict[str, list[float]]:
        given = self.design.assumptions
        spread_key = "cv" if given.cv else "sd"
        spread = self.assumed_value(spread_key) or 0.0
        grids = {spread_key: round_grid(spread, spread / 10, range(-2, 5))}
        step = -self.margin / self._per_unit / 4
        if self.scale.is_ratio and not given.difference:
            ratio = self.assumed_value("ratio") or 1.0
            return grids | {"ratio": [value for value in round_grid(ratio, step * ratio, range(-3, 4)) if value > 0]}
        return grids | {"difference": round_grid(self.assumed_value("difference") or 0.0, step, range(-3, 4))}

    def _variances(self, sd_ratio: Num, benefit: Num) -> Arms:
        """Chi and Li's: estimating the control SD adds half the squared shift."""
        return Arms((sd_ratio * self._control_sd) ** 2, self._control_sd**2 + benefit**2 / 2)

    def variances(self) -> Arms:
        if self._standardized:
            return self._variances(self._sd_ratio, self.effect)
        return Arms(self.sds.test**2, self.sds.control**2)

    def approximation(self) -> Approximation:
        sides = self.sides(self._variances(self._sd_ratio, self.margin) if self._standardized else None)
        return Student(sides.lower, sides.upper, self.welch) if self.design.method == "t" else sides

    def _df(self, arms: Arms) -> float:
        return float(degrees_of_freedom(self.variances(), arms, self.welch))

    def effect_at(self, z: float, arms: Arms) -> Num:
        return super().effect_at(t_critical(z, self._df(arms)) if self.design.method == "t" else z, arms)

    def index_of(self, margin: Num) -> Num:
        return indices.normal_index(margin / self._control_sd, self._sd_ratio)

    def margin_of(self, index: Num) -> Num:
        return indices.normal_margin(index, self._sd_ratio) * self._control_sd

    def index_range(self) -> str:
        least = indices.normal_index(0.0, self._sd_ratio)
        return f"the unequal SDs alone give an index of {least:.4f}; write a larger one"

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        endpoint = self if nuisance is None else self._with_sd(nuisance, nuisance * self._sd_ratio)
        return endpoint if effect is None else replace(endpoint, effect=effect)

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        if result.test is None or result.control is None:
            return super().infer(result, critical)
        cells = result.test, result.control
        sizes, variances = Arms(*(cell.n for cell in cells)), Arms(*((cell.sd or 0) ** 2 for cell in cells))
        test, control = (np.log(cell.geometric_mean) if cell.geometric_mean else cell.mean or 0.0 for cell in cells)
        estimate = self.scale.sign * (test - control)
        if self._standardized:
            return self._infer_standardized(estimate, variances, sizes, critical)
        if self.design.method != "t":
            return Inference.normal("z", estimate, np.sqrt(variances.per(sizes)), self.margins, critical)
        df = float(degrees_of_freedom(variances, sizes, self.welch))
        if not self.welch:
            variances = Arms(*[((sizes.test - 1) * variances.test + (sizes.control - 1) * variances.control) / df] * 2)
        method = "welch" if self.welch else "t"
        se = np.sqrt(variances.per(sizes))
        return Inference.normal(method, estimate, se, self.margins, t_critical(critical, df)).with_t_tails(df)

    def _infer_standardized(self, difference: float, variances: Arms, sizes: Arms, critical: float) -> Inference:
        """On the difference scale, the margin in force is the planned number of observed control SDs."""
        sd = np.sqrt(variances.control)
        se = np.sqrt(self._variances(np.sqrt(variances.test) / sd, self.margin).per(sizes))
        stretch = 1.0 if self.scale.name == "standardized" else sd / self._control_sd
        estimate = difference / sd * self._control_sd * stretch
        return Inference.normal("chi_li", estimate, se * stretch, (self.margin * stretch, np.inf), critical)

    def blinded_review(self, sizes: FinalSizes, power: float) -> BlindedReview:
        key, ratio = next(iter(self.default_grids())), sizes.ratio
        controls_per_variance = (1 + 1 / ratio) * ((self.critical + ndtri(power)) / (self.effect - self.margin)) ** 2
        controls = np.arange(sizes.pilot.control, sizes.most.control)
        totals = np.array([*(sum(sizes.final(n - 0.5)) for n in controls), sum(sizes.most)])
        balance = ratio / (1 + ratio) ** 2
        review = VarianceReview(sum(sizes.pilot), totals, controls / controls_per_variance, balance, self.critical)

        def outcome(value: float) -> ReviewOutcome:
            sd = (self.assuming(key, value) or self).sds.control
            error, power = (review.chance(effect, self.margin, sd) for effect in (self.margin, self.effect))
            return ReviewOutcome(error, power, totals, review.size_chances(self.effect, sd))

        return BlindedReview(key, outcome)

    def charts(self, planned: Planned) -> Charts:
        return continuous_charts(self.scale, planned.margin)

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        name = super().assumption_name(design, key)
        if key == "sd" and design.assumptions.sd_test is not None:
            name = f"control {name}"
        return f"{name} of the logs" if design.is_ratio and key in OF_THE_LOGS else name

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        for given, judged in observed:
            sds = [cell.sd for _, cell in given.cells()]
            if judged.method == "t" and max(sds) > 1.5 * min(sds):
                message = f"In {judged.name} the SDs, {f.series(map(f.plain, sds))}, differ, but the t test pools them."
                yield note("observed_sds_differ", f"{message} Check the verdict with Welch’s test.")

    def describe_assumed(self) -> Assumed:
        return replace(super().describe_assumed(), sd=finite(self.sds.control), sd_test=finite(self.sds.test))

    def describe_margin(self) -> Margin:
        margin = super().describe_margin()
        if margin.value is None:
            return margin
        standardized = self.scale.sign * self.margin / self._control_sd
        return replace(
            margin,
            standardized=finite(standardized),
            as_difference=finite(standardized * self.planned_sd),
            variance_ratio=float(self._sd_ratio**2),
        )

    def describe_test(self, arms: Arms | None) -> Analysis:
        analysis = replace(super().describe_test(arms), welch=self.welch)
        if arms is None or self.design.method != "t":
            return analysis
        return replace(analysis, df=self._df(arms), critical_value=float(t_critical(self.critical, self._df(arms))))
