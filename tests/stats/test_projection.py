"""Expected events, against closed forms, SciPy's quadrature and a second implementation."""

import numpy as np
import pytest
from scipy import integrate, stats

from reportgen.stats.approximation import Arms
from reportgen.stats.time_to_event.projection import EventProjection, FollowUp, SurvivalCurve

RAMP_UP = ((6, 0.25), (6, 0.5))


@pytest.mark.parametrize("shape", [0.5, 1, 2.5])
def test_curve_is_scipys_weibull(shape):
    curve, times = SurvivalCurve.from_survival(0.7, 24, shape), np.array([0.1, 5, 24, 60])
    weibull = stats.weibull_min(shape, scale=24 / (-np.log(0.7)) ** (1 / shape))
    assert curve.survival(times) == pytest.approx(weibull.sf(times))
    assert curve.hazard(times) == pytest.approx(weibull.pdf(times) / weibull.sf(times))
    assert curve.median == pytest.approx(weibull.median())
    assert curve.restricted_mean(30) == pytest.approx(integrate.quad(weibull.sf, 0, 30)[0])
    assert curve.times(2).survival(24) == pytest.approx(0.49)
    assert SurvivalCurve.from_median(14, shape).survival(14) == pytest.approx(0.5)


def test_uniform_accrual_has_lachin_and_foulkes_closed_form():
    hazard, leaving = np.log(2) / 10, np.log(2) / 10 - np.log(0.9) / 12
    chance = hazard / leaving * (1 - (np.exp(-leaving * 6) - np.exp(-leaving * 30)) / (leaving * 24))
    projection = EventProjection(SurvivalCurve.from_median(20), 2, FollowUp(24, dropout_per_year=0.1))
    assert projection.event_chances(30).test == pytest.approx(chance, rel=1e-13)


@pytest.mark.parametrize(
    ("curve", "follow_up", "month", "per_arm"),
    [  # a second implementation's sizes for 610.586 events
        (SurvivalCurve(0.027 / 12), FollowUp(30, RAMP_UP), 48, 4717.04330446219),
        (SurvivalCurve.from_survival(0.92, 12), FollowUp(fixed=12), np.inf, 3816.162545132041),
        (SurvivalCurve.from_median(14), FollowUp(24, RAMP_UP), 33, 533.2232752786358),
    ],
)
def test_events_agree_with_a_second_implementation(curve, follow_up, month, per_arm):
    events = EventProjection(curve, 1, follow_up).events(Arms(per_arm, per_arm), month)
    assert events == pytest.approx(610.5860072211262, rel=1e-7)


def test_watched_share_by_hand():
    follow_up = FollowUp(24, RAMP_UP, 0.1, fixed=24)  # the stretches enter 1.5, 3 and 12 parts of 16.5
    assert follow_up.watched(np.array([12, 24, 25]), 30) == pytest.approx([0.9 * 10.5 / 16.5, 0.81 * 1.5 / 16.5, 0])
    assert FollowUp().watched(np.array([12, 12.1]), 12) == pytest.approx([1, 0])


@pytest.mark.parametrize("shape", [0.3, 1, 3])
@pytest.mark.parametrize(
    "follow_up", [FollowUp(), FollowUp(24, RAMP_UP, 0.2), FollowUp(24, RAMP_UP, 0.1, 9), FollowUp(12, ((6, 0), (6, 1)))]
)
def test_event_chances_are_the_integral(shape, follow_up):
    curve, months = SurvivalCurve.from_median(14, shape), np.array([0, 4, 11, 26, 60])

    def integral(month):
        corners = [time for time in (month - 6, month - 12, month - 24, 9) if 0 < time < month]
        observed = lambda t: curve.hazard(t) * curve.survival(t) * follow_up.watched(t, month)  # noqa: E731
        return integrate.quad(observed, 0, month, points=corners, epsabs=1e-11, epsrel=1e-11)[0] if month else 0

    chances = EventProjection(curve, 1, follow_up).event_chances(months)
    assert chances.control == pytest.approx([integral(month) for month in months], abs=1e-10)


@pytest.mark.parametrize("shape", [0.3, 1, 3])
def test_month_of_inverts_events(shape):
    projection = EventProjection(SurvivalCurve.from_median(14, shape), 0.7, FollowUp(24, RAMP_UP, 0.2))
    sizes = Arms(200, 100)
    assert projection.month_of(sizes, projection.events(sizes, 20)) == pytest.approx(20, abs=1e-8)
    assert projection.month_of(sizes, 299) == np.inf


def test_fixed_follow_up_has_its_last_events_when_the_last_participant_finishes():
    projection = EventProjection(SurvivalCurve.from_survival(0.9, 12), 1, FollowUp(6, fixed=12))
    assert projection.month_of(Arms(100, 100), 20) == 18
    assert projection.month_of(Arms(100, 100), 20.1) == np.inf
