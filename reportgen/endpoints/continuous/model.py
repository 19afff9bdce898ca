"""A normal outcome: a difference in means, a ratio of geometric means, or a standardized difference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.continuous.charts import continuous_charts
from reportgen.endpoints.continuous.keys import OF_THE_LOGS
from reportgen.endpoints.continuous.reestimation import review_by_variance
from reportgen.endpoints.continuous.visits import DROPOUT
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.reestimation import BlindedReview, FinalSizes
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.charts import Charts
from reportgen.results.margin import Margin
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note
from reportgen.results.size import Analysis, Assumed
from reportgen.results.values import finite
from reportgen.stats import index as indices
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.normal_samples import draw_summaries
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import Streams
from reportgen.stats.student import Student, degrees_of_freedom, t_critical


def sd_of_logs(cv: float) -> float:
    """Of a log-normal outcome with this coefficient of variation."""
    return float(np.sqrt(np.log1p(cv**2)))


class _Fit(NamedTuple):
    benefit: Num
    se: Num
    df: Num | None = None  # of a t test


@dataclass(frozen=True, kw_only=True)
class ContinuousEndpoint(Endpoint):
    """`sds` are the true SDs. Chi and Li's margin is a fixed number of control SDs, whatever the SD turns out to be."""

    sds: Arms = Arms(np.nan, np.nan)  # noqa: RUF009
    planned_sd: float = np.nan

    least: ClassVar[int] = 2

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        sd = given.sd or (sd_of_logs(given.cv) if given.cv else np.nan)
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
        if key not in ("sd", "cv"):  # another method's, when this is a scenario drawn on that design's axes
            return None
        sd = sd_of_logs(value) if key == "cv" else value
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

    def _df(self, arms: Arms) -> float | None:
        """The planned degrees of freedom, where the power is that of a t test."""
        tests = self.approximation()
        return float(tests.df(arms)) if isinstance(tests, Student) else None

    def effect_at(self, z: float, arms: Arms) -> Num:
        df = self._df(arms)
        return super().effect_at(z if df is None else t_critical(z, df), arms)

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
        fit = self._fit(self.scale.sign * (test - control), variances, sizes)
        if fit.df is not None:
            method, df = "welch" if self.welch else "t", float(fit.df)
            return Inference.normal(method, fit.benefit, fit.se, self.margins, t_critical(critical, df)).with_t_tails(
                df
            )
        if not self._standardized:
            return Inference.normal("z", fit.benefit, fit.se, self.margins, critical)
        # On the difference scale, the margin in force is the planned number of observed control SDs.
        stretch = 1.0 if self.scale.name == "standardized" else np.sqrt(variances.control) / self._control_sd
        margins = self.margin * stretch, np.inf
        return Inference.normal("chi_li", fit.benefit * stretch, fit.se * stretch, margins, critical)

    def _fit(self, difference: Num, variances: Arms, sizes: Arms) -> _Fit:
        """From the arms' summaries, in one trial or in many."""
        if self._standardized:
            sd = np.sqrt(variances.control)
            se = np.sqrt(self._variances(np.sqrt(variances.test) / sd, self.margin).per(sizes))
            return _Fit(difference / sd * self._control_sd, se)
        if self.design.method != "t":
            return _Fit(difference, np.sqrt(variances.per(sizes)))
        df = degrees_of_freedom(variances, sizes, self.welch)
        if not self.welch:
            pooled = ((sizes.test - 1) * variances.test + (sizes.control - 1) * variances.control) / df
            variances = Arms(pooled, pooled)
        return _Fit(difference, np.sqrt(variances.per(sizes)), df)

    @property
    def is_exact(self) -> bool:
        return self.design.method == "t" and not self.welch

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        test_sizes, control_sizes = zip(*enrolment.sizes, strict=True)
        test = draw_summaries(self.effect / self._per_unit, self.sds.test, test_sizes, streams.test, trials)
        control = draw_summaries(0.0, self.sds.control, control_sizes, streams.control, trials)
        return self.statistics_of(*self._fit(test[0] - control[0], Arms(test[1], control[1]), enrolment.by_look))

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return (1.5 if self.design.method == "t" else 0.4) * len(enrolment.sizes)

    def blinded_review(self, sizes: FinalSizes, power: float) -> BlindedReview:
        return review_by_variance(self, sizes, power)

    def charts(self, planned: Planned) -> Charts:
        return continuous_charts(self.scale, planned.margin)

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        if key == DROPOUT:
            return "dropout by the last visit"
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
        df = None if arms is None else self._df(arms)
        if df is None:
            return analysis
        return replace(analysis, df=df, critical_value=float(t_critical(self.critical, df)))
