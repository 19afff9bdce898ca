"""Sizes from Lachin and Foulkes's variances, against gsDesign."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.approximation import Side
from reportgen.stats.time_to_event.lachin_foulkes import alternative_variances, null_variances
from reportgen.stats.time_to_event.projection import EventProjection, FollowUp, SurvivalCurve


@pytest.mark.parametrize(
    ("median", "hazard_ratio", "follow_up", "month", "margin", "ratio", "power", "controls"),
    [  # gsDesign 3.10.1's nSurv, at a one-sided 0.025
        (24, 1, FollowUp(12), 36, 1.3, 1, 0.9, 532.3709615),
        (810.8, 1, FollowUp(60), 120, 1.63, 1, 0.8, 925.461132),
        (60, 1.1, FollowUp(12, (), 0.02), 24, 1.8, 3, 0.8, 279.1644095),
        (10, 1, FollowUp(24, (), 0.1), 30, 1.2, 0.5, 0.8, 1092.4382713),
    ],
)
def test_size_is_nsurvs(median, hazard_ratio, follow_up, month, margin, ratio, power, controls):
    projection = EventProjection(SurvivalCurve.from_median(median), hazard_ratio, follow_up)
    null, true = null_variances(projection, month, margin, ratio), alternative_variances(projection, month)
    side = Side(np.log(margin / hazard_ratio), null, true, stats.norm.isf(0.025))
    assert side.closed_form(power, ratio) == pytest.approx(controls, rel=1e-7)
