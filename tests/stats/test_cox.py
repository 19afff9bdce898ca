"""The Cox simulator, against R's coxph and a second implementation's power."""

import numpy as np
import pytest
from numpy.random import SFC64, RandomState
from scipy import stats

from reportgen.stats.approximation import Arms
from reportgen.stats.streams import Streams
from reportgen.stats.time_to_event import cox
from reportgen.stats.time_to_event.cohort import AtEvents, Cohort
from reportgen.stats.time_to_event.cox import fit_cox, simulate_completed_cox, simulate_cox, simulate_rare_events
from reportgen.stats.time_to_event.projection import EventProjection, FollowUp, SurvivalCurve

Z = stats.norm.isf(0.025)


def streams(test=1, control=2):
    return Streams(RandomState(SFC64(test)), RandomState(SFC64(control)))


def fixed_data(seed, test_size, control_size, hazard_ratio, longest):
    random = RandomState(seed)
    event = random.standard_exponential(test_size + control_size)
    event[:test_size] /= hazard_ratio
    watched = random.uniform(0, longest, len(event))
    return np.minimum(event, watched).astype(np.float32)[None], (event > watched)[None]


# survival 3.5.3: fit <- coxph(Surv(time, !censored) ~ test, timefix = FALSE); c(coef(fit), sqrt(vcov(fit)))
COXPH = [
    ((1, 300, 300, 1, 4), -0.0859442329, 0.0930391666),
    ((2, 7500, 7500, 1.2, 0.08), 0.187554921, 0.0787118466),
    ((3, 8, 6, 1, 2), -1.16181799, 0.867884118),
    ((4, 60, 200, 25, 0.5), 3.17163157, 0.272780899),
    ((5, 300, 40, 0.02, 3), -3.79276571, 0.412219318),
]


@pytest.mark.parametrize(("data", "estimate", "se"), COXPH)
def test_fit_is_coxph(data, estimate, se):
    fitted = fit_cox(*fixed_data(*data), data[1])
    assert fitted.estimate == pytest.approx([estimate], abs=1e-5)  # float32
    assert fitted.se == pytest.approx([se], rel=5e-5)  # taken before the last Newton step


def test_a_monotone_likelihood_has_no_estimate():
    time = np.array([[1, 2, 3, 4], [1, 3, 2, 4], [1, 3, 2, 4], [1, 3, 2, 4]], dtype=np.float32)
    censored = np.array([[0, 0, 0, 0], [1, 1, 1, 1], [0, 0, 1, 1], [0, 1, 0, 1]], dtype=bool)
    fitted = fit_cox(time, censored, 2)
    assert fitted.estimate == pytest.approx([0, 0, 0, np.log(2) / 2], abs=1e-6)  # the last maximizes x/((x+1)(x+2))
    assert np.isinf(fitted.se).tolist() == [True, True, True, False]


@pytest.mark.parametrize(
    ("median", "hazard_ratio", "margin", "ratio", "power", "type1_error"),
    [  # a second implementation, from 400,000 trials of Schoenfeld's size for 90% power
        (60, 1, 1.8, 3, 0.8719275, 0.028205),
        (12, 1, 1.3, 1, 0.900235, 0.0252975),
        (24, 0.9, 1.6, 0.5, 0.90592, 0.023405),
        (240, 1, 3.421, 1, 0.904175, 0.0307975),
    ],
)
def test_power_and_type1_error(median, hazard_ratio, margin, ratio, power, type1_error):
    trials, curve, follow_up = 20_000, SurvivalCurve.from_median(median), FollowUp(12)
    events = np.ceil((Z + stats.norm.ppf(0.9)) ** 2 * (1 + ratio) ** 2 / ratio / np.log(margin / hazard_ratio) ** 2)
    controls = np.ceil(events / EventProjection(curve, hazard_ratio, follow_up).events(Arms(ratio, 1), 24))
    sizes = Arms(np.ceil(ratio * controls), controls)
    for truth, expected in ((hazard_ratio, power), (margin, type1_error)):
        projection = EventProjection(curve, truth, follow_up)
        estimate, se = simulate_cox(projection, sizes, AtEvents([int(events)]), streams(), trials)
        error = np.sqrt(expected * (1 - expected) * (1 / trials + 1 / 400_000))
        assert np.mean(estimate + Z * se < np.log(margin)) == pytest.approx(expected, abs=3 * error)


@pytest.mark.parametrize(
    "follow_up",
    [FollowUp(), FollowUp(0, (), 0.3), FollowUp(12, fixed=9), FollowUp(24, ((6, 0.25), (2, 0), (4, 0.5)), 0.2, 15)],
)
@pytest.mark.parametrize("shape", [0.6, 1, 2])
def test_cohorts_have_the_projected_events_and_risk_sets(follow_up, shape):
    curve, cohort = SurvivalCurve.from_median(14, shape), Cohort.empty(200, 1001)
    cohort.draw(curve, follow_up, RandomState(SFC64(3)))
    four_errors = 4 * 0.5 / np.sqrt(200 * 1001)
    for month in (10, 30):
        time, censored = cohort.seen_at(month)
        chance = EventProjection(curve, 1, follow_up).event_chances(month).control
        assert np.mean(~censored) == pytest.approx(chance, abs=four_errors)
        assert np.mean(time >= 5) == pytest.approx(curve.survival(5) * follow_up.watched(5, month), abs=four_errors)


def test_analyses_see_their_events():
    cohort = Cohort.empty(50, 200)
    cohort.draw(SurvivalCurve.from_median(14), FollowUp(12), RandomState(SFC64(3)))
    for events in ([1, 70, 150], [90], [200]):
        for count, month in zip(events, AtEvents(events).cutoffs(cohort), strict=True):
            assert (np.sum(~cohort.seen_at(month)[1], axis=1) == count).all()


def test_a_trial_short_of_events_is_analysed_when_everyone_has_left():
    projection = EventProjection(SurvivalCurve.from_median(14), 1, FollowUp(0, (), 0.2, 6))
    short = simulate_cox(projection, Arms(50, 50), AtEvents([90, 500]), streams(), 30)
    complete = simulate_completed_cox(projection, [Arms(50, 50)] * 2, streams(), 30)
    assert np.array_equal(short, complete)


def test_completed_follow_up_gives_independent_increments():
    projection = EventProjection(SurvivalCurve.from_median(14), 1.2, FollowUp(12, (), 0.1, 12))
    estimate, se = simulate_completed_cox(projection, [Arms(100, 50), Arms(400, 200)], streams(), 4000)
    assert estimate.mean(axis=1) == pytest.approx(np.log(1.2), abs=0.02)
    assert se[0].mean() / se[1].mean() == pytest.approx(2, rel=0.02)
    assert np.corrcoef(estimate)[0, 1] == pytest.approx(0.5, abs=0.04)


def test_an_analysis_before_any_event_has_no_estimate():
    projection = EventProjection(SurvivalCurve.from_median(14), 1, FollowUp(fixed=1e-9))
    estimate, se = simulate_completed_cox(projection, [Arms(5, 5)], streams(), 3)
    assert (estimate.tolist(), se.tolist()) == ([[0] * 3], [[np.inf] * 3])


def test_comparisons_share_a_control_arm_whatever_their_test_arms(monkeypatch):
    def control_arm(test_size, hazard_ratio, seed):
        seen = []

        def watch(time, censored, test_size):
            seen.append(time[:, test_size:].copy())
            return fit_cox(time, censored, test_size)

        monkeypatch.setattr(cox, "fit_cox", watch)
        projection = EventProjection(SurvivalCurve.from_median(14), hazard_ratio, FollowUp(12))
        simulate_cox(projection, Arms(test_size, 301), AtEvents([10_000]), streams(test=seed), 300)
        return np.concatenate(seen)

    assert np.array_equal(control_arm(100, 1, seed=5), control_arm(777, 2, seed=6))


def test_rare_events_are_binomial():
    estimate, se = simulate_rare_events(1.1, 2, [3, 120], streams(), 100_000)
    in_test, share = np.arange(1, 120), 2.2 / 3.2
    upper = np.log(in_test / (120 - in_test) / 2) + Z * np.sqrt(1 / in_test + 1 / (120 - in_test))
    power = stats.binom.pmf(in_test, 120, share)[upper < np.log(1.8)].sum()
    assert np.mean(estimate[1] + Z * se[1] < np.log(1.8)) == pytest.approx(power, abs=0.0045)  # three errors
    assert np.mean(np.isinf(se[0])) == pytest.approx(share**3 + (1 - share) ** 3, abs=0.0045)
