"""A yes-or-no outcome, on any scale and with any shape of margin. Its power and type I error are exact."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from reportgen import formats, limits
from reportgen.endpoints import sections
from reportgen.endpoints.binary.charts import binary_charts
from reportgen.endpoints.binary.keys import overall_rates
from reportgen.endpoints.binary.margin import on_every_scale
from reportgen.endpoints.binary.methods import METHODS
from reportgen.endpoints.binary.null_boundary import NullBoundary, benefit_of, level_boundary
from reportgen.endpoints.binary.observed import analyse_counts
from reportgen.endpoints.binary.reestimation import review_by_rate
from reportgen.endpoints.binary.simulation import draw_counts, statistics_of_counts
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.reestimation import BlindedReview, FinalSizes
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.results.charts import Charts
from reportgen.results.margin import Margin
from reportgen.results.size import INFLATED, NEARBY, Analysis, Assumed, Counts, NearbyErrors, Sensitivity
from reportgen.results.values import column
from reportgen.stats import index as indices
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.binary.chan import exact_critical
from reportgen.stats.binary.chi_2013 import frozen_variance
from reportgen.stats.binary.region import Region
from reportgen.stats.binary.rule import Rule
from reportgen.stats.binary.search import exact_size
from reportgen.stats.numeric import Array, Num, root, round_up, upper_tail
from reportgen.stats.streams import Streams

# Within the last step of 0.01 before a rate of 0 or 1, the error can change faster than over all the rest.
_NEAR_AN_END = np.array([0.0001, 0.0002, 0.0005, *np.arange(1, 10) / 1000])


@dataclass(frozen=True, kw_only=True)
class BinaryEndpoint(Endpoint):
    """`rates` are the true rates of the good outcome."""

    sums_exactly: ClassVar[bool] = True

    rates: Arms = Arms(np.nan, np.nan)  # noqa: RUF009
    anchor: Num = np.nan
    # Rules and regions do not depend on the true rates, so every variation on an endpoint shares them.
    _rules: dict[tuple[float, float | None, float, float], Rule] = field(default_factory=dict)
    _regions: dict[tuple[Rule, Arms], Region] = field(default_factory=dict)

    def as_assumed(self) -> Self:
        test, control = (rate or np.nan for rate in overall_rates(self.design))
        endpoint = replace(self, anchor=self.scale.rate(self.design.margin.anchor or control))
        return endpoint._with_rates(Arms(self.scale.rate(test), self.scale.rate(control)))

    def _with_rates(self, rates: Arms) -> Self:
        return replace(self, rates=rates, effect=benefit_of(self.scale, rates))

    def check_margin(self) -> None:
        given, null = self.design.margin, self.null
        for benefit in (self.margin, self.upper):
            edge = np.nan if benefit is None else level_boundary(self.scale, benefit).at(self.anchor)
            if edge <= 1e-12 or edge >= 1 - 1e-12:
                rates = map(formats.effect, (self.scale.rate(self.anchor), self.scale.rate(edge)))
                problem = "at a control rate of {} the margin puts the test rate at {}".format(*rates)
                raise self.design.error("margin", f"{problem}, which cannot be; narrow it, or check control_rate")
        if given.shape == "curve" and null.index >= 0.5:
            advice = "narrow the margin, or use the hybrid shape"
            raise self.design.error("margin.shape", f"no curve of index {null.index:.3f} spans all rates; {advice}")
        if given.shape != "fixed" and not all(slope > -0.99 for *_, slope in null.tangents):
            raise self.design.error("margin", f"has no tangent at an index of {null.index:.3f}; narrow the margin")
        if self.design.size and np.isnan(self.rule.null_rates(np.array(self.rates.control))[0]):
            raise self.design.error("margin", "leaves no inferior test rate at the assumed control_rate; narrow it")

    @cached_property
    def null(self) -> NullBoundary:
        """The null hypothesis of inferiority."""
        borrowed = (self.retention.share * self.retention.se) ** 2 if self.retention else 0.0
        return NullBoundary(self.design, self.scale, self.margin, self.anchor, borrowed)

    @property
    def rule(self) -> Rule:
        """The decision rule."""
        key = self.margin, self.upper, self.anchor, self.critical
        if key not in self._rules:
            upper = (
                NullBoundary(self.design, self.scale.reversed(), -self.upper, 1 - self.anchor).test()
                if self.upper
                else None
            )
            self._rules[key] = Rule(self.null.test(), upper, self.critical)
        return self._rules[key]

    def region(self, arms: Arms) -> Region:
        """The whole rejection region."""
        if (self.rule, arms) not in self._regions:
            self._check_size(arms)
            self._regions[self.rule, arms] = self.rule.region(arms)
        return self._regions[self.rule, arms]

    def _check_size(self, arms: Arms) -> None:
        if self.design.method == "exact" and max(arms) > limits.CHAN_PARTICIPANTS:
            problem = f"{max(arms):,} in an arm is past the limit of {limits.CHAN_PARTICIPANTS:,} for Chan's test"
            raise self.design.error("analysis.method", f"{problem}; at this size use score, which differs little")

    def assuming(self, key: str, value: float) -> Self | None:
        rate, (test, control) = self.scale.rate(value), self.rates
        rates = Arms(rate + (test - control), rate) if key == "control_rate" else Arms(rate, control)
        return self._with_rates(rates) if 1e-9 < rates.test < 1 - 1e-9 else None

    def assumed_value(self, key: str) -> float | None:
        test, control = overall_rates(self.design)
        rate: float | None = control if key == "control_rate" else test
        return rate

    def default_grids(self) -> dict[str, list[float]]:
        control, test = (self.assumed_value(key) or 0.5 for key in ("control_rate", "test_rate"))
        steps = {"control_rate": (control, min(0.05, self._room_for_control_rate / 4))}
        chosen = set(self.design.sensitivity.given()) - {"margin"} if self.design.sensitivity else set()
        if self.design.equivalence or not chosen or "test_rate" in chosen:
            steps["test_rate"] = test, -self.null.difference / 4
        return {key: [x for x in round_grid(*step, range(-3, 4)) if 0 < x < 1] for key, step in steps.items()}

    @property
    def _room_for_control_rate(self) -> float:
        """How far it can move in either direction."""
        control = self.assumed_value("control_rate") or 0.5
        return min(control, 1 - control)

    def variances(self) -> Arms:
        variances = level_boundary(self.scale, self.effect).contrast(self.rates)[1]
        unit = self.rates.control * (1 - self.rates.control) if self.scale.name == "standardized" else 1
        return Arms(variances.test / unit, variances.control / unit)

    def approximation(self) -> Approximation:
        return self.rule.approximation(self.rates, self.design.allocation)

    def whole_size(self, unrounded: float, power: float) -> int:
        size = super().whole_size(unrounded, power)
        most = limits.CHAN_PARTICIPANTS if self.design.method == "exact" else limits.PARTICIPANTS
        if self.design.size is None or self.design.size.formula != "exact" or max(self.arms(size)) > most:
            return size

        def power_at(n: int) -> float:
            return float(self.rule.region(self.arms(n, True), self.rates.control).chance(self.rates)[0])

        return exact_size(power_at, power, size)

    def powers(self, endpoints: Sequence[Self], arms: Arms) -> Array:
        if any(endpoint.rule is not self.rule for endpoint in endpoints):
            return np.array([endpoint.power_alone(arms) for endpoint in endpoints])
        return self.region(arms).chance(Arms(*np.array([endpoint.rates for endpoint in endpoints]).T))

    def power_alone(self, arms: Arms) -> float:
        """The exact power, from no more of the rejection region than the assumed rates can reach."""
        self._check_size(arms)
        return float(self.rule.region(arms, self.rates.control).chance(self.rates)[0])

    def type1_errors(self, control: Array, arms: Arms) -> Array:
        """The exact type I error at these control rates of the good outcome."""
        return self.rule.type1_error(self.region(arms), control)

    def type1_errors_at(self, control_rates: Array, arms: Arms) -> Array:
        control = self.scale.rate(control_rates)
        return self.rule.type1_error(self.rule.region(arms, control), control)

    def type1_error(self, arms: Arms) -> float:
        if self.retention:
            return super().type1_error(arms)
        return float(self.type1_errors(np.array([self.rates.control]), arms)[0])

    def nearby_errors(self, arms: Arms, tabulated: Sequence[float] = ()) -> NearbyErrors:
        if self.retention:
            return NearbyErrors()
        steps = self.rates.control + np.linspace(-NEARBY, NEARBY, 21)
        candidates = np.array([*steps, *_NEAR_AN_END, *(1 - _NEAR_AN_END), *self.scale.rate(np.array(tabulated))])
        good = candidates[np.unique(np.round(candidates, 10), return_index=True)[1]]
        good = good[(good > 1e-9) & (good < 1 - 1e-9) & (np.abs(good - self.rates.control) < NEARBY + 1e-9)]
        errors = np.nan_to_num(self.type1_errors(good, arms))
        rates = [round(float(rate), 10) for rate in self.scale.rate(good)]
        too_high = errors > INFLATED * self.design.alpha
        runs = np.flatnonzero(np.diff(too_high, prepend=False, append=False)).reshape(-1, 2)
        ends = [(rates[start], rates[stop - 1]) for start, stop in runs]
        return NearbyErrors(
            worst_type1_error=float(errors.max()),
            worst_type1_rate=rates[errors.argmax()],
            inflated_rates=tuple(sorted((min(pair), max(pair)) for pair in ends)),
        )

    def possible_effects(self) -> tuple[Num, Num]:
        lowest, highest = (benefit_of(self.scale, Arms(test, self.rates.control)) for test in (0.0, 1.0))
        return lowest, highest

    def possible_nuisance(self) -> tuple[float, float]:
        difference = self.scale.sign * (self.rates.test - self.rates.control)
        return max(0.0, -difference), min(1.0, 1 - difference)

    def margin_at(self, control: Num) -> Num:
        """The margin in force, as a benefit."""
        if self.null.moves and self.scale.name == "difference":
            return self.rule.lower.boundary.at(control) - control
        return np.full(np.shape(control), self.margin)[()]

    def effect_at(self, z: float, arms: Arms) -> Num:
        control, test = self.rates.control, self.rule.lower

        def excess(rate: float) -> Num:
            return test.z(Arms(rate * arms.test, control * arms.control), arms) - z

        low, high = min(0.5 / arms.test, 0.25), max(1 - 0.5 / arms.test, 0.75)
        reached = excess(low) < 0 < excess(high)
        return benefit_of(self.scale, Arms(root(excess, low, high, 1e-10), control)) if reached else np.nan

    def thresholds(self) -> list[Num]:
        return super().thresholds() if self.retention or self.upper else [self.margin_at(self.rates.control)]

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        control = self.rates.control if nuisance is None else self.scale.rate(nuisance)
        difference = self.rates.test - self.rates.control
        test = control + difference if effect is None else level_boundary(self.scale, effect).at(control)
        return self._with_rates(Arms(np.clip(test, 1e-9, 1 - 1e-9), control))

    def index_of(self, margin: Num) -> Num:
        control = self.anchor
        with np.errstate(all="ignore"):
            difference = level_boundary(self.scale, margin).at(control) - control
            return np.where(difference < 0, indices.binary_index(difference, control), np.nan)[()]

    def margin_of(self, index: Num) -> Num:
        control = self.anchor
        return benefit_of(self.scale, Arms(control + indices.binary_margin(index, control), control))

    def at_control_rates(self, rates: Sequence[float]) -> Self:
        return replace(self, anchor=self.scale.rate(np.array(rates)))

    @property
    def margin_follows_control_rate(self) -> bool:
        return self.null.moves

    def index_range(self) -> str:
        most = indices.binary_ceiling(self.anchor)
        rate = self.scale.rate(self.anchor)
        return f"at a control rate of {rate:g} every index is below {most:.3f}; write a smaller one"

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        if result.test_vs_control:
            return super().infer(result, critical)
        return analyse_counts(replace(self.null, borrowed=0.0), result, self.upper, critical)

    @property
    def is_exact(self) -> bool:
        return self.retention is None

    def on_each_margin(self) -> list[Self]:
        tests = self.rule.null_rates(np.array(self.rates.control))
        return [self._with_rates(Arms(float(test), self.rates.control)) for test in tests if not np.isnan(test)]

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        return statistics_of_counts(self, draw_counts(self.rates, enrolment, streams, trials), enrolment)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return self.null.method.cost * len(enrolment.sizes) * (3 if self.design.margin.shape == "curve" else 1)

    def blinded_review(self, sizes: FinalSizes, power: float) -> BlindedReview:
        return review_by_rate(self, sizes, power)

    def charts(self, planned: Planned) -> Charts:
        return binary_charts(self, planned)

    def level_remedies(self) -> list[str]:
        name, label = self.null.method.more_exact
        other, fixed = METHODS[name], self.design.margin.shape == "fixed"
        can_serve = self.scale.name in other.scales and (fixed or "sloped_margin" in other.goes_with)
        return (
            [f"use {label}"] if can_serve and (not self.design.given("interim") or "interim" in other.goes_with) else []
        )

    def describe_sweep(
        self, key: str, table: Sensitivity, varied: Sequence[Self | None], arms: Arms | None
    ) -> Sensitivity:
        effect_drifts = self.scale.name != "difference" and abs(self.effect) > 1e-12
        if key == "test_rate" or effect_drifts:
            table = replace(table, effect=self.effects_of(varied))
        control_rates = table.values if key == "control_rate" else [overall_rates(self.design).control] * len(varied)
        control, blank = self.scale.rate(np.array(control_rates)), (None,) * len(varied)
        has_one_margin = self.upper is None and self.retention is None
        margins = column(self.scale.value(self.margin_at(control))) if has_one_margin else blank
        errors = column(self.type1_errors(control, arms)) if arms and not self.retention else blank
        table = replace(table, margin=margins, type1_error=errors)
        if self.design.margin.shape == "fixed":
            return table
        on_the_curve = self.at_control_rates(control_rates).margin_of(self.null.index)
        return replace(table, curve=column(self.scale.value(on_the_curve)))

    def describe_assumed(self) -> Assumed:
        control, test = (self.assumed_value(key) for key in ("control_rate", "test_rate"))
        return replace(super().describe_assumed(), control_rate=control, test_rate=test)

    def describe_margin(self) -> Margin:
        margin = super().describe_margin()
        if margin.value is None or np.isnan(self.anchor):
            return margin if margin.value is None else replace(margin, slope=0.0)
        return on_every_scale(margin, self.null)

    def describe_test(self, arms: Arms | None) -> Analysis:
        analysis = super().describe_test(None if self.upper else arms)
        if self.design.method == "chi_2013":
            analysis = replace(analysis, frozen_variance=frozen_variance(self.anchor, self.margin))
        if arms is None:
            return analysis
        if self.design.method == "exact" and self.upper is None:
            # Rounded up as it will be printed, for rounding down would let in the tables that break the level.
            critical = round_up(1e6 * exact_critical(self.rule.lower.boundary, arms, upper_tail(self.critical))) / 1e6
            analysis = replace(
                analysis, critical_value=critical, critical_effect=self.scale.shown(self.effect_at(critical, arms))
            )
        centre = round(self.scale.rate(self.rates.control) * arms.control)
        step = max(1, round(np.sqrt(arms.control * self.rates.control * (1 - self.rates.control))))
        shown = [centre + i * step for i in range(-3, 4) if 0 <= centre + i * step <= arms.control]
        counts = tuple(self._counts(control, arms) for control in shown)
        return replace(analysis, counts=counts, example=counts[shown.index(centre)])

    def _counts(self, control: int, arms: Arms) -> Counts:
        """The test counts that succeed beside this control count, all in the user's own outcome."""
        run = self.region(arms).run(self.scale.count(control, arms.control))
        least, most = sorted(self.scale.count(count, arms.test) for count in run) if run else (None, None)
        return Counts(control, least, most)
