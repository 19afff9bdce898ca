"""What the trial asks of an endpoint, with the answers that normal theory gives for every type."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from reportgen import formats
from reportgen.endpoints import sections
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.historical_effect import HistoricalEffect
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.reestimation import BlindedReview, FinalSizes
from reportgen.endpoints.scale import Scale
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.charts import Charts
from reportgen.results.margin import History, Margin
from reportgen.results.observed import Observed
from reportgen.results.review import Finding
from reportgen.results.size import Analysis, Assumed, NearbyErrors, Sensitivity, Size, Unit
from reportgen.results.values import Column, column, finite
from reportgen.stats.approximation import Approximation, Arms, Side
from reportgen.stats.numeric import FAR, Array, Num, round_up, upper_tail, upper_z
from reportgen.stats.retention import RetentionSide, Synthesis, across_trial_error
from reportgen.stats.streams import Streams
from reportgen.stats.student import t_as_z


@dataclass(frozen=True, kw_only=True)
class Endpoint(ABC):
    """One endpoint with its margin, test and assumed truth. Margins and effects are benefits."""

    design: EndpointDesign
    scale: Scale
    history: HistoricalEffect | None
    history_record: History | None
    critical: float  # on the z scale
    margin: float = np.nan  # negative; for a retention test, −M2
    upper: float | None = None  # the other equivalence limit
    retention: Synthesis | None = None
    effect: Num = 0.0

    unit: ClassVar[Unit] = "n_control"
    least: ClassVar[int] = 1  # the smallest arm that can be analysed
    sums_exactly: ClassVar[bool] = False  # whether power and type I error are sums over the rejection region

    @property
    def margins(self) -> tuple[float, float]:
        """Both null values, of which the upper is infinite unless the trial is of equivalence."""
        return self.margin, np.inf if self.upper is None else self.upper

    def needed_m1(self) -> float:
        """M1, for a design that cannot do without it."""
        assert self.history is not None
        assert self.history_record is not None
        if self.history.m1 is None:
            cause = f"placebo versus control may be {formats.effect(self.history_record.limit)}"
            if self.history.effect > self.history.half_width:
                cause = "its discount takes away the whole effect"
            elif self.history.given.hartung_knapp:
                cause += f", by hartung_knapp's t limit on {self.history_record.df} degrees of freedom"
            advice = "check its direction against endpoint.better, give stronger evidence, or justify a margin.value"
            raise self.design.error("history", f"does not show that the control works ({cause}); {advice}")
        return self.history.m1

    # What each endpoint type must answer.

    @abstractmethod
    def as_assumed(self) -> Self:
        """The endpoint under the design's assumptions."""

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
    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        """Draw these trials under this endpoint's truth, and analyse each by its own test."""

    @abstractmethod
    def simulation_cost(self, enrolment: Enrolment) -> float:
        """About how many microseconds one such trial takes. It sets the number of trials, so it must not be timed."""

    @abstractmethod
    def charts(self, planned: Planned) -> Charts:
        """The figures that only this type has."""

    # What holds for any normal estimate, and is replaced where a type knows better.

    def check_margin(self) -> None:
        """Raise `DesignError` for a margin that the endpoint cannot have."""
        return

    def index_of(self, margin: Num) -> Num:
        """The inferiority index of a margin; NaN where there is none."""
        return np.full(np.shape(margin), np.nan)[()]

    def margin_of(self, index: Num) -> Num:
        """The inverse."""
        return np.full(np.shape(index), np.nan)[()]

    def at_control_rates(self, rates: Sequence[float]) -> Self:
        """The endpoint whose indices are those at each of these control rates."""
        return self

    @property
    def margin_follows_control_rate(self) -> bool:
        """Whether an observed result meets a margin other than the designed one, and so has no index."""
        return False

    def index_range(self) -> str:
        """Why an index has no margin."""
        return "write a smaller one"

    @property
    def per_control(self) -> float:
        """Units of size for each control participant."""
        return 1.0

    def arms(self, size: Num, rounded: bool = False) -> Arms:
        """Both arms, for a size in this endpoint's unit."""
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

    def powers(self, endpoints: Sequence[Self], arms: Arms) -> Array:
        """The real power of each variation on this endpoint."""
        return np.array([endpoint.approximation().power(arms) for endpoint in endpoints])

    def type1_error(self, arms: Arms) -> float:
        """For a retention test, across trials: with history repeated too, and its discounted effect true."""
        if self.retention is None:
            return self.nominal_alpha(self.critical)
        test, se = self.retention, self.se(arms)

        def critical_loss(effect: Num) -> Num:
            return replace(test, effect=effect).critical_loss(se, self.critical)

        return float(across_trial_error(critical_loss, test.effect, test.sampling_se, -self.margin, se))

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
        """The true benefits at which the power jumps as n → ∞."""
        if self.retention:
            return [-self.retention.critical_loss(0.0, self.critical)]
        return [self.margin] if self.upper is None else [self.margin, self.upper]

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        """The endpoint over arrays of true benefits, and of control rates or SDs."""
        return self if effect is None else replace(self, effect=effect)

    def superiority(self) -> Self:
        """The test of no difference."""
        return replace(self, margin=0.0, retention=None)

    @property
    def is_exact(self) -> bool:
        """Whether the power and the type I error of one such test are exact, and so need no simulation."""
        return False

    @property
    def stand_in(self) -> str | None:
        """The simpler test whose exact power and type I error are given, where the analysis's own cannot be."""
        return None

    def at_analyses(self, arms: Arms, fractions: Sequence[float]) -> tuple[Arms, ...]:
        """The whole sizes at which these shares of the information are reached."""
        return tuple(Arms(*(round_up(fraction * size) for size in arms)) for fraction in fractions)

    def on_each_margin(self) -> list[Self]:
        """The endpoint with the truth at each null value that it could have."""
        return [self.under(effect=np.array(null)) for null in self.margins if np.isfinite(null)]

    def statistics_of(self, benefit: Array, se: Array, df: Num | None = None) -> Statistics:
        """The tests of simulated estimates. A trial with no estimate, or no standard error, rejects nothing."""

        def quantile(statistic: Array) -> Array:
            statistic = np.nan_to_num(statistic, nan=0.0, posinf=FAR, neginf=-FAR)
            return np.asarray(statistic if df is None else t_as_z(statistic, df))

        with np.errstate(all="ignore"):
            lower = self.retention.z(-benefit, se) if self.retention else (benefit - self.margin) / se
            upper = None if self.upper is None else quantile((self.upper - benefit) / se)
            superiority = quantile(benefit / se) if self.design.claims_superiority else None
        return Statistics(quantile(lower), upper, superiority)

    def month_of(self, participants: Arms, events: float) -> float | None:
        """When this many events are expected, for an endpoint that waits for them."""
        return None

    def timetable(self, fractions: Sequence[float]) -> tuple[Array, Array] | None:
        """For analyses that wait for follow-up: the month of each, and the share who are randomized by then."""
        return None

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        """Analyse an observed result."""
        assert result.test_vs_control is not None
        quoted = Quoted.read(result.test_vs_control, self.scale)
        return Inference.from_quoted(self.quoted_method, quoted, self.margins, critical)

    @property
    def quoted_method(self) -> str:
        """What the analysis of a result that is given as an estimate is called."""
        return "z"

    def information_in(self, result: sections.Observed, arms: Arms) -> float:
        """The share of the information planned for these arms that a result holds."""
        if result.test_vs_control:
            return float(self.se(arms) / Quoted.read(result.test_vs_control, self.scale).se) ** 2
        return float(sum(cell.n for _, cell in result.cells()) / sum(arms))

    # What a type must answer only if one of its methods declares the feature.

    def type1_errors_at(self, control_rates: Array, arms: Arms) -> Array:
        """For `calibrate`: the exact type I error at each of these control rates."""
        raise NotImplementedError

    def blinded_review(self, sizes: FinalSizes, power: float) -> BlindedReview:
        """For `reestimation`: what re-estimating the size for this power does."""
        raise NotImplementedError

    # The endpoint's part of the results.

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        """What an assumption is called."""
        return design.kind.assumptions.model_fields[key].title or key

    def describe_size(self, size: Size, arms: Arms, participants: Arms | None) -> Size:
        """The size, with what only this type can say of it."""
        return size

    def describe_result(self, given: sections.Observed, result: Observed) -> Observed:
        """A result as it has been judged, with what only this type can say of it."""
        return result

    def describe_sweep(
        self, key: str, table: Sensitivity, varied: Sequence[Self | None], arms: Arms | None
    ) -> Sensitivity:
        """A sensitivity table, with this type's own columns. `arms` are given where a single test decides the trial."""
        return table

    def effects_of(self, varied: Sequence[Self | None]) -> Column:
        """Test versus control under each variation."""
        return column(one and self.scale.value(one.effect) for one in varied)

    def level_remedies(self) -> list[str]:
        """Tests to try if the type I error is too high."""
        return []

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        """What a reviewer would raise about this type alone, given each result as typed and as judged."""
        return iter(())

    def nominal_alpha(self, critical: float) -> float:
        """The one-sided level that a critical value stands for."""
        return self.design.alpha if critical == upper_z(self.design.alpha) else upper_tail(critical)

    def describe_assumed(self) -> Assumed:
        """The assumptions, with those that were implied filled in."""
        return Assumed(self.scale.shown(self.effect))

    def describe_history(self) -> History | None:
        """The history, with the index of each margin that it gives."""
        if self.history_record is None or self.history is None or self.history.m1 is None or self.history.m2 is None:
            return self.history_record
        m1_index, m2_index = (finite(self.index_of(-loss)) for loss in (self.history.m1, self.history.m2))
        return replace(self.history_record, m1_index=m1_index, m2_index=m2_index)

    def describe_margin(self) -> Margin:
        """The margin in the user's terms."""
        given = self.design.margin
        if self.retention or self.design.superiority_only:
            return Margin("retention" if self.retention else "superiority", given.shape, None, None)
        retained = self.history.retained(-self.margin) if self.history else None
        if self.upper is not None:
            return Margin("limits", given.shape, None, None, lower=given.lower, upper=given.upper, retained=retained)
        source: Any = next(iter(given.given("value", "index")), "history")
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
