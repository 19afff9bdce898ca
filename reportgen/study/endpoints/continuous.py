"""A normal outcome: a difference in means, a ratio of geometric means, or a standardized difference."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from reportgen.spec import sections
from reportgen.stats import index as indices
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.numeric import Array, Num, upper_z
from reportgen.stats.student import Student, degrees_of_freedom, t_critical, t_tail
from reportgen.study.endpoints.model import Inference, Model, round_grid
from reportgen.study.frozen import finite
from reportgen.study.parts import Analysis, Assumed, Margin


def _sd_of_logs(cv: float) -> float:
    return float(np.sqrt(np.log1p(cv**2)))


@dataclass(frozen=True, kw_only=True)
class ContinuousModel(Model):
    """`sds` are the true SDs. Chi and Li's margin is a fixed number of control SDs, whatever the SD turns out to be."""

    sds: Arms = Arms(np.nan, np.nan)  # noqa: RUF009
    planned_sd: float = np.nan

    least: ClassVar[int] = 2

    def _with_truth(self) -> Self:
        given = self.design.assumptions
        sd = given.sd or (_sd_of_logs(given.cv) if given.cv else np.nan)
        model = replace(self, sds=Arms(given.sd_test or sd, sd), planned_sd=sd)
        if given.ratio:
            return model._with_difference(np.log(given.ratio))
        return model._with_difference(given.difference) if given.difference else model

    @property
    def _standardized(self) -> bool:
        return self.scale.name == "standardized" or self.design.method == "chi_li"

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
        model = replace(self, sds=Arms(sd_test, sd))
        return replace(model, effect=self.effect / self._per_unit * model._per_unit)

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
        difference = self.scale.sign * self.effect / self._per_unit
        return finite(
            np.exp(difference)
            if key == "ratio"
            else {"sd": self.sds.control, "sd_test": self.sds.test}.get(key, difference)
        )

    def default_grids(self) -> dict[str, list[float]]:
        given = self.design.assumptions
        spread, effect = (
            "cv" if given.cv else "sd",
            "ratio" if self.scale.is_ratio and not given.difference else "difference",
        )
        sd, centre = (self.assumed_value(key) or 0.0 for key in (spread, effect))
        step = -self.margin / self._per_unit / 4 * (centre if effect == "ratio" else 1)
        effects = [value for value in round_grid(centre, step, range(-3, 4)) if effect != "ratio" or value > 0]
        return {spread: round_grid(sd, sd / 10, range(-2, 5)), effect: effects}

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
        model = self if nuisance is None else self._with_sd(nuisance, nuisance * self._sd_ratio)
        return model if effect is None else replace(model, effect=effect)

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
            return self.normal_inference("z", estimate, np.sqrt(variances.per(sizes)), critical)
        df = float(degrees_of_freedom(variances, sizes, self.welch))
        if not self.welch:
            variances = Arms(*[((sizes.test - 1) * variances.test + (sizes.control - 1) * variances.control) / df] * 2)
        method = "welch" if self.welch else "t"
        t = self.normal_inference(method, estimate, np.sqrt(variances.per(sizes)), t_critical(critical, df))
        z, superior, upper = (upper_z(t_tail(x, df)) for x in (t.z, t.evidence_superior, t.z_upper))
        return replace(t, evidence=z, evidence_superior=superior, evidence_upper=upper, df=df)

    def _infer_standardized(self, difference: float, variances: Arms, sizes: Arms, critical: float) -> Inference:
        """On the difference scale, the margin in force is the planned number of observed control SDs."""
        sd = np.sqrt(variances.control)
        se = np.sqrt(self._variances(np.sqrt(variances.test) / sd, self.margin).per(sizes))
        stretch = 1.0 if self.scale.name == "standardized" else sd / self._control_sd
        model = replace(self, margin=self.margin * stretch)
        return model.normal_inference("chi_li", difference / sd * self._control_sd * stretch, se * stretch, critical)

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
