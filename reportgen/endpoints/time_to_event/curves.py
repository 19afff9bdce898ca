"""The assumed survival curves, from whichever form they were given in, and what is compared of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from reportgen.endpoints.design import EndpointDesign
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num, root
from reportgen.stats.streams import Estimates
from reportgen.stats.time_to_event.kaplan_meier import KaplanMeier, survival_at_tau, survival_variances
from reportgen.stats.time_to_event.projection import EventProjection, FollowUp, SurvivalCurve
from reportgen.stats.time_to_event.restricted_mean import restricted_mean, restricted_mean_variances

CONTROL_FORMS = ("control_median", "control_survival", "control_risk", "control_events_per_year")
TEST_FORMS = ("test_survival", "test_risk")
HAZARD_RATIOS = (1e-4, 1e4)  # the range of those that a design can have


@dataclass(frozen=True)
class StatedCurve:
    """One arm's curve as the design states it: a key, its value and, for a survival or a risk, the time of that."""

    key: str
    value: float
    at_months: float | None = None

    @classmethod
    def of(cls, design: EndpointDesign, forms: tuple[str, ...]) -> Self | None:
        """In the one of these forms that is given, if any is."""
        for key in design.assumptions.given(*forms):
            given = getattr(design.assumptions, key)
            return cls(key, given.value, given.at_months) if hasattr(given, "at_months") else cls(key, given)
        return None

    def curve(self, shape: float) -> SurvivalCurve:
        """The Weibull curve of this shape that has the stated value."""
        if self.at_months is not None:
            return SurvivalCurve.from_survival(self.as_stated(self.value), self.at_months, shape)
        if self.key == "control_median":
            return SurvivalCurve.from_median(self.value, shape)
        return SurvivalCurve(self.value / 12)

    def as_stated(self, survival: float) -> float:
        """From a survival to this form, which may be a risk; and back."""
        return 1 - survival if self.key.endswith("risk") else survival

    def hazard_ratio_to(self, control: SurvivalCurve) -> float:
        """This curve's hazard over the control's."""
        return self.curve(control.shape).rate / control.rate

    @property
    def telling_time(self) -> float:
        """The time that the statement is about: its own, the median, or a year."""
        return self.at_months or (self.value if self.key == "control_median" else 12.0)


def follow_up_of(design: EndpointDesign, dropout_per_year: float) -> FollowUp | None:
    """When participants enter and how long they are watched, where the design says."""
    size = design.size
    if size is None or (size.accrual_months is None and size.fixed_followup_months is None):
        return None
    ramp_up = tuple((stretch.months, stretch.pace) for stretch in size.ramp_up)
    return FollowUp(size.accrual_months or 0.0, ramp_up, dropout_per_year, size.fixed_followup_months)


def last_month(design: EndpointDesign) -> float:
    """The planned end of follow-up, counted from the first participant."""
    size = design.size
    return (size.accrual_months or 0) + (size.fixed_followup_months or size.followup_months or 0) if size else 0.0


def analysis_months(follow_up: FollowUp, fractions: Sequence[float], wait: float, end: float) -> Array:
    """Each interim analysis comes `wait` months after its share of the participants has joined; the last, at `end`."""
    entered = np.cumsum([0, *(stretch.share for stretch in follow_up.stretches)])
    months = np.cumsum([0, *(stretch.months for stretch in follow_up.stretches)])
    return np.append(np.interp(fractions[:-1], entered, months) + wait, end)


class Measure(NamedTuple):
    """A summary of a curve at a time τ. A scale is test minus control in `of`, which is `sign` times that estimated."""

    of: Callable[[SurvivalCurve, float], Num]
    variances: Callable[[EventProjection, float, float], Arms]
    estimate: Callable[[KaplanMeier], Estimates]
    sign: int = 1

    def difference(self, control: SurvivalCurve, tau: float, hazard_ratio: Num) -> Num:
        """Test minus control, under proportional hazards."""
        return self.of(control.times(hazard_ratio), tau) - self.of(control, tau)

    def hazard_ratio(self, control: SurvivalCurve, tau: float, difference: float) -> float:
        """The inverse; NaN where no curve lies that far from the control's."""
        low, high = sorted(self.difference(control, tau, ratio) for ratio in HAZARD_RATIOS)
        if not low < difference < high:
            return np.nan
        widest = np.log(HAZARD_RATIOS[1])
        return float(np.exp(root(lambda x: self.difference(control, tau, np.exp(x)) - difference, -widest, widest)))


MEASURES = {
    "survival_difference": Measure(SurvivalCurve.survival, survival_variances, survival_at_tau),
    "risk_difference": Measure(lambda curve, tau: 1 - curve.survival(tau), survival_variances, survival_at_tau, -1),
    "rmst_difference": Measure(SurvivalCurve.restricted_mean, restricted_mean_variances, restricted_mean),
}
