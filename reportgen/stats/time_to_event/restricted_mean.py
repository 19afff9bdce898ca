"""Restricted mean survival time: the area under the Kaplan–Meier curve up to a fixed time (Irwin 1949)."""

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, Num
from reportgen.stats.streams import Estimates
from reportgen.stats.time_to_event.kaplan_meier import KaplanMeier, unit_variances
from reportgen.stats.time_to_event.projection import EventProjection, SurvivalCurve


def restricted_mean_variances(projection: EventProjection, tau: float, month: float) -> Arms:
    """One participant's variance for the mean restricted to `tau`, in an analysis at `month`."""

    def area_after(curve: SurvivalCurve, times: Array) -> Num:
        return curve.restricted_mean(tau) - curve.restricted_mean(times)

    return unit_variances(projection, tau, month, area_after)


def restricted_mean(curve: KaplanMeier) -> Estimates:
    """The area under each trial's curve, with the SE that R's survfit and survRM2 give."""
    areas = np.cumprod(curve.survived, axis=1) * np.diff(curve.times, axis=1, append=curve.tau)
    area_after = np.cumsum(areas[:, ::-1], axis=1)[:, ::-1]
    area_before_any_event = curve.times[:, 0]
    variance = np.sum(area_after**2 * curve.greenwood, axis=1)
    return Estimates.where(curve.reaches_tau, area_before_any_event + area_after[:, 0], np.sqrt(variance))
