"""What the rest of the study asks of an endpoint, with the answers that normal theory gives to all of them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self

import numpy as np

from reportgen import formats
from reportgen.errors import DesignError
from reportgen.spec import sections
from reportgen.spec.design import Design
from reportgen.stats.approximation import Approximation, Arms, Side
from reportgen.stats.numeric import Array, Num, round_up, upper_tail, upper_z
from reportgen.stats.retention import RetentionSide, Synthesis, across_trial_error
from reportgen.study.frozen import finite
from reportgen.study.history import Evidence, derive_history
from reportgen.study.parts import Analysis, Assumed, History, Margin, NearbyErrors
from reportgen.study.quoted import Quoted
from reportgen.study.scale import Scale


@dataclass(frozen=True)
class Inference:
    """An observed result, in benefits. `z` is the printed statistic; the `evidence` is its p-value's quantile."""

    method: str
    estimate: float
    se: float
    lower: float
    upper: float
    margin: float
    z: float
    evidence: float
    evidence_superior: float
    z_upper: float = np.inf
    evidence_upper: float = np.inf
    df: float | None = None
    quoted: Quoted | None = None  # for a result that was given as an estimate


@dataclass(frozen=True, kw_only=True)
class Model(ABC):
    """One endpoint with its margin, test and assumed truth. Margins and effects are benefits."""

    design: Design
    scale: Scale
    evidence: Evidence | None
    record: History | None
    critical: float  # on the z scale
    margin: float = np.nan  # negative; for a retention test, −M2
    upper: float | None = None  # the other equivalence limit
    retention: Synthesis | None = None
    effect: Num = 0.0

    unit: ClassVar[Literal["n_control", "events"]] = "n_control"
    least: ClassVar[int] = 1  # the smallest arm that can be analysed

    @classmethod
    def of(cls, design: Design) -> Self:
        """Build the model, deriving its margin."""
        scale = Scale.of(design)
        evidence, record = derive_history(design, scale)
        critical = design.analysis.critical_value or upper_z(design.alpha)
        model = cls(design=design, scale=scale, evidence=evidence, record=record, critical=critical)
        return model._with_truth()._with_margin()

    def _with_margin(self) -> Self:
        given = self.design.margin
        if self.design.superiority_only:
            return self.superiority()
        if given.lower is not None:
            lower, upper = sorted(float(self.scale.benefit(limit)) for limit in (given.lower, given.upper))
            return replace(self, margin=lower, upper=upper)
        if given.value is not None:
            return replace(self, margin=float(self.scale.benefit(given.value)))
        if given.index is not None:
            margin = float(self.margin_of(given.index))
            if np.isnan(margin):
                raise self.design.error(
                    "margin.index", f"no margin has the index {given.index:g}: {self.index_range()}"
                )
            return replace(self, margin=margin)
        m1 = self.needed_m1()
        assert self.evidence is not None
        retention = self.evidence.retention_test() if self.design.tests_retention else None
        return replace(self, margin=-float(self.evidence.allowed(m1)), retention=retention)

    def with_margin(self, value: float) -> Self | None:
        """The same test against another margin, or for equivalence a symmetric pair; None where that cannot be."""
        typed: dict[str, float | None] = {"value": value, "index": None}
        if self.design.equivalence:
            mirrored = float(self.scale.value(-self.scale.benefit(value)))
            typed = {"lower": min(value, mirrored), "upper": max(value, mirrored)}
        design = self.design.model_copy(update={"margin": self.design.margin.model_copy(update=typed)})
        try:
            return replace(self, design=design)._with_margin()
        except DesignError:
            return None

    def needed_m1(self) -> float:
        """M1, for a design that cannot do without it."""
        assert self.evidence is not None
        assert self.record is not None
        if self.evidence.m1 is None:
            cause = f"placebo versus control may be {formats.effect(self.record.limit)}"
            if self.evidence.effect > self.evidence.caution:
                cause = "its discount takes away the whole effect"
            elif self.evidence.given.hartung_knapp:
                cause += f", by hartung_knapp's t limit on {self.record.df} degrees of freedom"
            advice = "check its direction against endpoint.better, give stronger evidence, or justify a margin.value"
            raise self.design.error("history", f"does not show that the control works ({cause}); {advice}")
        return self.evidence.m1

    # What each endpoint type must answer.

    @abstractmethod
    def _with_truth(self) -> Self:
        """The model under the design's assumptions."""

    @abstractmethod
    def assuming(self, key: str, value: float) -> Self | None:
        """The same margin and test under one other assumption; None where that is impossible."""

    @abstractmethod
    def assumed_value(self, key: str) -> float | None:
        """An assumption, whether given or implied."""

    @abstractmethod
    def default_grids(self) -> dict[str, list[float]]:
        """The assumptions most worth doubting, with values to try."""

    @abstractmethod
    def variances(self) -> Arms:
        """One participant's, or one event's, contribution to the variance of the estimated benefit."""

    @abstractmethod
    def index_of(self, margin: Num) -> Num:
        """The inferiority index of a margin; NaN where there is none."""

    @abstractmethod
    def margin_of(self, index: Num) -> Num:
        """The inverse."""

    # What holds for any normal estimate, and is replaced where a type knows better.

    def index_range(self) -> str:
        """Why an index has no margin."""
        return "write a smaller one"

    @property
    def per_control(self) -> float:
        """Units of size for each control participant."""
        return 1.0

    def arms(self, size: Num, rounded: bool = False) -> Arms:
        """Both arms, for a size in this model's unit."""
        given = self.design.given_participants
        if rounded and given and size == given[1]:
            return Arms(*given)
        test = self.design.allocation * size
        return Arms(round_up(test), int(size)) if rounded else Arms(test, size)

    def sides(self, null: Arms | None = None) -> Approximation:
        """The tests of a normal estimate."""
        true = self.variances()
        if self.retention:
            return Approximation((RetentionSide(self.effect, true, true, self.critical, test=self.retention),))
        upper = () if self.upper is None else (Side(self.upper - self.effect, true, true, self.critical),)
        return Approximation((Side(self.effect - self.margin, null or true, true, self.critical),), upper)

    def approximation(self) -> Approximation:
        """The tests, for sizing."""
        return self.sides()

    def solve(self, power: float) -> float:
        """The unrounded size that has this power; infinite where none has."""
        return self.approximation().size(power, self.design.allocation) / float(self.arms(1.0).control)

    def whole_size(self, unrounded: float, power: float) -> int:
        """The size to use."""
        return max(round_up(unrounded), self.least, int((self.least - 1) / self.design.allocation) + 1)

    def se(self, arms: Arms) -> Num:
        """The standard error of the estimated benefit."""
        return np.sqrt(self.variances().per(arms))

    def powers(self, models: Sequence[Self], arms: Arms) -> Array:
        """The real power of each variation on this model."""
        return np.array([model.approximation().power(arms) for model in models])

    def type1_error(self, arms: Arms) -> float:
        """For a retention test, across trials: with history repeated too, and its discounted effect true."""
        if self.retention is None:
            return self.nominal_alpha(self.critical)
        test, se = self.retention, self.se(arms)

        def critical_loss(effect: Num) -> Num:
            return replace(test, effect=effect).critical_loss(se, self.critical)

        return float(across_trial_error(critical_loss, test.effect, test.se, -self.margin, se))

    def nearby_errors(self, arms: Arms, tabulated: Sequence[float] = ()) -> NearbyErrors:
        """The type I error near the assumed control rate, where it depends on that. It covers `tabulated` rates."""
        return NearbyErrors()

    def possible_effects(self) -> tuple[Num, Num]:
        """The least and the greatest benefit that could be true."""
        return -np.inf, np.inf

    def possible_nuisance(self) -> tuple[float, float]:
        """The range of the control rate or SD over which the assumed effect could be true."""
        return 0.0, np.inf

    def effect_at(self, z: float, arms: Arms) -> Num:
        """The observed benefit at which the test statistic would be z."""
        if self.retention:
            return -self.retention.critical_loss(self.se(arms), z)
        return self.margin + z * np.sqrt(self.approximation().lower[0].null.per(arms))

    def thresholds(self) -> list[Num]:
        """The true benefits at which the power of an endless trial jumps."""
        if self.retention:
            return [-self.retention.critical_loss(0.0, self.critical)]
        return [self.margin] if self.upper is None else [self.margin, self.upper]

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        """The model over arrays of true benefits, and of control rates or SDs."""
        return self if effect is None else replace(self, effect=effect)

    def superiority(self) -> Self:
        """The test of no difference."""
        return replace(self, margin=0.0, retention=None)

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        """Analyse an observed result."""
        assert result.test_vs_control is not None
        method = "cox" if self.unit == "events" else "z"
        quoted = Quoted.read(result.test_vs_control, self.scale)
        z, superior = quoted.z_against(self.margin), quoted.z_against(0.0)
        z_upper = np.inf if self.upper is None else -quoted.z_against(self.upper)
        estimate, se, (lower, upper) = quoted.estimate, quoted.se, quoted.limits(critical)
        return Inference(
            method, estimate, se, lower, upper, self.margin, z, z, superior, z_upper, z_upper, None, quoted
        )

    def normal_inference(self, method: str, estimate: float, se: float, critical: float) -> Inference:
        """The z test and interval of an estimate."""
        with np.errstate(all="ignore"):
            upper = np.inf if self.upper is None else self.upper
            z, above, below = (np.array([estimate - self.margin, estimate, upper - estimate]) / se).tolist()
        limits = estimate - critical * se, estimate + critical * se
        return Inference(method, estimate, se, *limits, self.margin, z, z, above, below, below)

    # The model's part of the results.

    def nominal_alpha(self, critical: float) -> float:
        """The one-sided level that a critical value stands for."""
        return self.design.alpha if critical == upper_z(self.design.alpha) else upper_tail(critical)

    def describe_assumed(self) -> Assumed:
        """The assumptions, with those that were implied filled in."""
        return Assumed(self.scale.shown(self.effect))

    def describe_history(self) -> History | None:
        """The history, with the index of each margin that it gives."""
        if self.record is None or self.evidence is None or self.evidence.m1 is None or self.evidence.m2 is None:
            return self.record
        m1_index, m2_index = (finite(self.index_of(-loss)) for loss in (self.evidence.m1, self.evidence.m2))
        return replace(self.record, m1_index=m1_index, m2_index=m2_index)

    def describe_margin(self) -> Margin:
        """The margin in the user's terms."""
        given = self.design.margin
        if self.retention or self.design.superiority_only:
            return Margin("retention" if self.retention else "superiority", given.shape, None, None)
        retained = self.evidence.retained(-self.margin) if self.evidence else None
        if self.upper is not None:
            return Margin("limits", given.shape, None, None, lower=given.lower, upper=given.upper, retained=retained)
        source: Any = "value" if given.value else "index" if given.index else "history"
        index = given.index or finite(self.index_of(self.margin))
        return Margin(source, given.shape, given.value or self.scale.shown(self.margin), index, retained=retained)

    def describe_test(self, arms: Arms | None) -> Analysis:
        """The test and, at a size, the estimates that would just succeed."""
        tail = self.nominal_alpha(self.critical)
        analysis = Analysis(self.design.method, self.design.alpha, self.critical, tail, 1 - 2 * tail)
        if arms is None:
            return analysis
        edge = self.effect_at(self.critical, arms)
        if self.upper is None:
            return replace(analysis, critical_effect=self.scale.shown(edge))
        low, high = (self.scale.shown(x) for x in (edge, self.upper - (edge - self.margin))[:: self.scale.sign])
        return replace(analysis, critical_effect=low, critical_effect_upper=high)


def round_grid(centre: float, step: float, multiples: range) -> list[float]:
    """Values about `centre`, a round step apart that is near `step`."""
    power = 10.0 ** np.floor(np.log10(step))
    step = min((m * power for m in (1, 2, 2.5, 5, 10)), key=lambda round_step: abs(np.log(round_step / step)))
    return [float(f"{centre + i * step:.10g}") if abs(centre + i * step) > step * 1e-9 else 0.0 for i in multiples]
