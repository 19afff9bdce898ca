"""Time to an event, under proportional hazards: what holds on every scale."""

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.design import EndpointDesign, in_months
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.time_to_event.curves import (
    CONTROL_FORMS,
    TEST_FORMS,
    StatedCurve,
    analysis_months,
    follow_up_of,
    last_month,
)
from reportgen.endpoints.time_to_event.keys import typed_hazard_ratio
from reportgen.endpoints.time_to_event.results import AssumedCurves, CurveAtTime, RestatedLimit, RestatedMargin
from reportgen.results.margin import Margin
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, warning
from reportgen.results.size import Assumed, Sensitivity, Size
from reportgen.results.values import finite
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array
from reportgen.stats.time_to_event.projection import EventProjection, SurvivalCurve

_STEPS = range(-3, 4)


@dataclass(frozen=True, kw_only=True)
class TimeToEventEndpoint(Endpoint):
    """The control arm's curve is kept as it was stated, and the test arm's follows from the effect."""

    stated_control: StatedCurve | None = None
    shape: float = 1.0
    dropout: float = 0.0

    @abstractmethod
    def hazard_ratio_at(self, benefit: float) -> float:
        """The hazard ratio that gives this benefit; NaN where none does."""

    @abstractmethod
    def with_hazard_ratio(self, ratio: float) -> Self:
        """The endpoint whose truth is this hazard ratio."""

    @cached_property
    def hazard_ratio(self) -> float:
        """The true one."""
        return self.hazard_ratio_at(float(self.effect))

    @cached_property
    def control(self) -> SurvivalCurve | None:
        """The control arm's curve, where the design states one."""
        return self.stated_control.curve(self.shape) if self.stated_control else None

    @cached_property
    def projection(self) -> EventProjection | None:
        """How events accumulate, where the design says enough to tell."""
        follow_up = follow_up_of(self.design, self.dropout)
        return EventProjection(self.control, self.hazard_ratio, follow_up) if self.control and follow_up else None

    @cached_property
    def event_chances(self) -> Arms:
        """Each arm's chance of an observed event by the planned end; NaN without a projection."""
        return self.projection.event_chances(last_month(self.design)) if self.projection else Arms(np.nan, np.nan)

    def timetable(self, fractions: Sequence[float]) -> tuple[Array, Array] | None:
        size = self.design.size
        if self.unit == "events" or self.projection is None or size is None or size.accrual_months is None:
            return None
        follow_up = self.projection.follow_up
        wait = follow_up.longest if self.design.is_ratio else self.design.endpoint.at_months
        months = analysis_months(follow_up, fractions, wait or 0.0, last_month(self.design))
        return months, np.asarray(follow_up.entered(months))

    def over_effects(self, quantity: Callable[[Self], Arms]) -> Arms:
        """A quantity that needs a single truth, for each of the effects if there are several."""
        if np.ndim(self.effect) == 0:
            return quantity(self)
        found = np.array([quantity(replace(self, effect=effect)) for effect in self.effect.flat])
        return Arms(*(values.reshape(self.effect.shape) for values in found.T))

    def as_assumed(self) -> Self:
        given, typed = self.design.assumptions, typed_hazard_ratio(self.design)
        endpoint = replace(
            self,
            stated_control=StatedCurve.of(self.design, CONTROL_FORMS),
            shape=given.weibull_shape or 1.0,
            dropout=given.dropout_per_year or 0.0,
        )
        return endpoint.with_hazard_ratio(typed.value) if typed else endpoint

    def assuming(self, key: str, value: float) -> Self | None:
        """Whatever else is varied, the hazard ratio stays."""
        if key == "hazard_ratio":
            return self.with_hazard_ratio(value)
        if key == "dropout_per_year":
            return replace(self, dropout=value)
        control, test = self.stated_control, StatedCurve.of(self.design, TEST_FORMS)
        if control and key == "weibull_shape":
            return replace(self, shape=value).with_hazard_ratio(self.hazard_ratio)
        if control and key == control.key:
            return replace(self, stated_control=replace(control, value=value)).with_hazard_ratio(self.hazard_ratio)
        if self.control and test and key == test.key:
            return self.with_hazard_ratio(replace(test, value=value).hazard_ratio_to(self.control))
        return None  # a scenario need not state its curves as the main design does

    def assumed_value(self, key: str) -> float | None:
        if key in (*CONTROL_FORMS, *TEST_FORMS):
            stated = StatedCurve.of(self.design, (key,))
            return stated.value if stated else None
        return {"hazard_ratio": self.hazard_ratio, "weibull_shape": self.shape}.get(key, self.dropout)

    def default_grids(self) -> dict[str, list[float]]:
        """The effect, in the form that it was given in, in steps of about a fifth of the margin."""
        on_margin = self.hazard_ratio_at(self.margin)
        log_margin = abs(np.log(on_margin)) if np.isfinite(on_margin) else 1.0
        test = StatedCurve.of(self.design, TEST_FORMS)
        if test is None:
            ratios = round_grid(self.hazard_ratio, log_margin * self.hazard_ratio / 5, _STEPS)
            return {"hazard_ratio": [ratio for ratio in ratios if ratio > 0]}
        survival = test.as_stated(test.value)
        shares = round_grid(test.value, (survival - survival ** np.exp(log_margin)) / 5, _STEPS)
        return {test.key: [share for share in shares if 0 < share < 1]}

    def control_grid(self) -> dict[str, list[float]]:
        """The control arm's curve, in the form that it was given in."""
        stated = self.stated_control
        assert stated is not None
        room = min(stated.value, 1 - stated.value) if stated.at_months else stated.value
        return {stated.key: round_grid(stated.value, room / 7, _STEPS)}

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        name, time = super().assumption_name(design, key), getattr(getattr(design.assumptions, key), "at_months", None)
        return f"{name} at {in_months(time)}" if time else name

    def describe_size(self, size: Size, arms: Arms, participants: Arms | None) -> Size:
        if self.projection is None or participants is None:
            return size
        test, control = map(float, self.event_chances)
        has_calendar = self.design.size and self.design.size.accrual_months is not None
        months = last_month(self.design) if has_calendar else None
        return replace(size, event_chance_control=control, event_chance_test=test, months=months)

    def describe_sweep(
        self, key: str, table: Sensitivity, varied: Sequence[Self | None], arms: Arms | None
    ) -> Sensitivity:
        """With the effect on the design's own scale, wherever that moves and is not itself what is varied."""
        moves = any(one and abs(one.effect - self.effect) > 1e-12 for one in varied)
        is_itself = key == self.design.scale
        return (
            replace(table, effect=self.effects_of(varied)) if key == "retention" or (moves and not is_itself) else table
        )

    def findings(self, observed: Sequence[tuple[sections.Observed, Observed]]) -> Iterator[Finding]:
        stated = self.stated_control
        if self.control and stated and stated.key == "control_events_per_year" and stated.value >= 1:
            message = (
                f"A control rate of {f.plain(stated.value)} per person-year means that half the participants have the "
                f"event within {f.significant(self.control.median, 2)} months."
            )
            remedy = (
                f"If the rate is per 100 person-years, write {f.plain(stated.value / 100)}; if not, give the median."
            )
            yield warning("event_rate_high", f"{message} {remedy}")

    @property
    def telling_time(self) -> float | None:
        """The time at which the curves are described."""
        return self.design.endpoint.at_months or (self.stated_control.telling_time if self.stated_control else None)

    def describe_assumed(self) -> Assumed:
        assumed = AssumedCurves(self.scale.shown(self.effect), hazard_ratio=finite(self.hazard_ratio))
        time, tau = self.telling_time, self.design.endpoint.at_months
        if self.control is None or time is None:
            return assumed
        test, control = (_at(curve, time) for curve in (self.control.times(self.hazard_ratio), self.control))
        followed = (
            self.projection.follow_up.watched(tau, last_month(self.design)) if self.projection and tau else np.nan
        )
        return replace(assumed, at_months=time, control=control, test=test, share_followed=finite(followed))

    def describe_margin(self) -> Margin:
        margin, time = super().describe_margin(), self.telling_time
        if self.control is None or time is None or self.retention or self.design.superiority_only:
            return RestatedMargin(**vars(margin))
        control, restated = _at(self.control, time), []
        for limit in sorted(filter(np.isfinite, self.margins), key=self.scale.value):
            if np.isfinite(ratio := self.hazard_ratio_at(limit)):
                test = _at(self.control.times(ratio), time)
                differences = test.survival - control.survival, test.restricted_mean - control.restricted_mean
                restated.append(RestatedLimit(float(self.scale.value(limit)), ratio, test.survival, *differences))
        return RestatedMargin(**vars(margin), restated=tuple(restated))


def _at(curve: SurvivalCurve, time: float) -> CurveAtTime:
    return CurveAtTime(float(curve.survival(time)), float(curve.restricted_mean(time)))
