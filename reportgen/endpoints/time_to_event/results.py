"""What a time to event adds to the results."""

from dataclasses import dataclass

from reportgen.results.margin import Margin
from reportgen.results.size import Assumed


@dataclass(frozen=True)
class CurveAtTime:
    """One arm's curve, summarized at the results' `at_months`."""

    survival: float
    restricted_mean: float


@dataclass(frozen=True)
class AssumedCurves(Assumed):
    hazard_ratio: float | None = None
    at_months: float | None = None  # the scale's own time, or else the one that the control arm's curve was given for
    control: CurveAtTime | None = None
    test: CurveAtTime | None = None
    share_followed: float | None = None  # who, but for an event, are still followed at the scale's own time


@dataclass(frozen=True)
class RestatedLimit:
    """The margin, or an equivalence limit, on each scale, under the assumed control curve and proportional hazards."""

    value: float
    hazard_ratio: float
    test_survival: float
    survival_difference: float
    rmst_difference: float


@dataclass(frozen=True)
class RestatedMargin(Margin):
    restated: tuple[RestatedLimit, ...] = ()
