"""Survival at a fixed time and its restricted mean, against npsurvSS, R's survfit and SciPy's quadrature."""

import numpy as np
import pytest
from numpy.random import SFC64, RandomState
from scipy import integrate, stats

from reportgen.stats.approximation import Arms
from reportgen.stats.streams import Streams
from reportgen.stats.time_to_event.kaplan_meier import (
    fit_kaplan_meier,
    simulate_difference,
    survival_at_tau,
    survival_variances,
)
from reportgen.stats.time_to_event.projection import EventProjection, FollowUp, SurvivalCurve
from reportgen.stats.time_to_event.restricted_mean import (
    restricted_mean,
    restricted_mean_variances,
)

RAMP_UP = ((6, 0.25), (6, 0.5))


def streams():
    return Streams(RandomState(SFC64(1)), RandomState(SFC64(2)))


def differences(projection, tau):
    test, control = projection.test, projection.control
    return test.survival(tau) - control.survival(tau), test.restricted_mean(tau) - control.restricted_mean(tau)


# Control sizes from npsurvSS 1.1.0's variances. Margins and sizes are for the survival, then the restricted mean.
@pytest.mark.parametrize(
    ("tau", "survival", "shape", "follow_up", "month", "ratio", "alpha", "power", "margins", "sizes"),
    [
        (12, Arms(0.8, 0.8), 1, FollowUp(12), 25, 1, 0.025, 0.9, (-0.1, -0.6), (336.23754, 501.4417)),
        (
            36,
            Arms(0.85, 0.85),
            1,
            FollowUp(24, (), 0.04686621292),
            48,
            1,
            0.025,
            0.8,
            (-0.05, -1),
            (987.97725, 978.97695),
        ),
        (
            60,
            Arms(0.92, 0.93),
            0.8,
            FollowUp(36, (), 0.02371429024),
            84,
            0.5,
            0.05,
            0.8,
            (-0.04, -1.5),
            (1599.88253, 1487.0674),
        ),
        (
            6,
            Arms(0.3, 0.35),
            1.2,
            FollowUp(12, (), 0.21337213893),
            15,
            1,
            0.025,
            0.8,
            (0.15, 0.8),
            (104.063555, 66.734955),
        ),
    ],
)
def test_sizes_are_npsurvss(tau, survival, shape, follow_up, month, ratio, alpha, power, margins, sizes):
    hazard_ratio = np.log(survival.test) / np.log(survival.control)
    projection = EventProjection(SurvivalCurve.from_survival(survival.control, tau, shape), hazard_ratio, follow_up)
    variances = [
        of(projection, tau, month).per(Arms(ratio, 1)) for of in (survival_variances, restricted_mean_variances)
    ]
    gaps = np.subtract(differences(projection, tau), margins)
    quantiles = stats.norm.isf(alpha) + stats.norm.ppf(power)
    assert (quantiles / gaps) ** 2 * variances == pytest.approx(sizes, rel=3e-5)  # the source's quadrature error


@pytest.mark.parametrize("shape", [0.3, 0.8, 1, 3])
@pytest.mark.parametrize("month", [18.001, 27, 60])
def test_variances_are_the_integrals(shape, month):
    curve, follow_up, tau = SurvivalCurve.from_median(14, shape), FollowUp(24, RAMP_UP, 0.2), 18
    corners = [month - change for change in (6, 12, 24) if 0 < month - change < tau]

    def integral(weight):
        def integrand(t):
            return weight(t) ** 2 * curve.hazard(t) / curve.survival(t) / follow_up.watched(t, month)

        return integrate.quad(integrand, 0, tau, points=corners, epsabs=0, epsrel=1e-9, limit=200)[0]

    projection = EventProjection(curve, 1, follow_up)
    at_tau = integral(lambda _: curve.survival(tau))
    area = integral(lambda t: curve.restricted_mean(tau) - curve.restricted_mean(t))
    assert survival_variances(projection, tau, month).control == pytest.approx(at_tau, rel=1e-8)
    assert restricted_mean_variances(projection, tau, month).control == pytest.approx(area, rel=1e-8)


def fixed_data(seed, size):
    random = RandomState(seed)
    event, watched = random.exponential(12, size), random.uniform(0, 30, size)
    return np.minimum(event, watched).astype(np.float32)[None], (event > watched)[None]


# survival 3.5.3: fit <- survfit(Surv(time, !censored) ~ 1)
# summary(fit, times = tau)[c("surv", "std.err")]; summary(fit, rmean = tau)$table[c("rmean", "se(rmean)")]
SURVFIT = [
    ((1, 300), 18, (0.203169325, 0.0313197786, 9.44614828, 0.398652896)),
    ((2, 12), 9, (0.181069959, 0.159039286, 5.59640214, 0.818970511)),
    ((3, 5000), 1, (0.924667636, 0.00376705955, 0.965173423, 0.00206844683)),
]


@pytest.mark.parametrize(("data", "tau", "expected"), SURVFIT)
def test_fit_is_survfit(data, tau, expected):
    curve = fit_kaplan_meier(*fixed_data(*data), tau)
    assert np.ravel([survival_at_tau(curve), restricted_mean(curve)]) == pytest.approx(expected, rel=1e-6)


def test_trials_with_different_numbers_of_events_by_hand():
    time = np.array([[1, 2, 3, 9], [1, 2, 3, 9], [1, 2, 3, 4], [-1, 2, 5, 9]], dtype=np.float32)
    censored = np.array([[0, 1, 0, 0], [1, 1, 1, 0], [0, 0, 0, 1], [1, 0, 1, 1]], dtype=bool)
    curve = fit_kaplan_meier(time, censored, 5)
    assert survival_at_tau(curve).estimate == pytest.approx([3 / 8, 1, 0, 2 / 3])
    assert restricted_mean(curve).estimate == pytest.approx([3.25, 5, 0, 4])
    assert survival_at_tau(curve).se[1:3].tolist() == [0, np.inf]


@pytest.mark.parametrize(
    ("summary", "variances", "which"),
    [
        (survival_at_tau, survival_variances, 0),
        (restricted_mean, restricted_mean_variances, 1),
    ],
)
@pytest.mark.parametrize("follow_up", [FollowUp(24, RAMP_UP, 0.1), FollowUp(18, fixed=12.1)])
def test_simulation_has_the_asymptotic_distribution(summary, variances, which, follow_up):
    projection = EventProjection(SurvivalCurve.from_median(20, 0.8), 1.3, follow_up)
    sizes, tau, trials = Arms(600, 400), 12.1, 4000
    too_early = simulate_difference(summary, projection, [sizes], tau, 12, streams(), 10)
    assert np.isinf(too_early.se).all()
    assert not too_early.estimate.any()
    assert variances(projection, tau, 12) == (np.inf, np.inf)
    for month, looks in ((26, [sizes]), (40, [Arms(300, 200), sizes])):
        estimate, se = simulate_difference(summary, projection, looks, tau, month, streams(), trials)
        for look, analysed in enumerate(looks):
            spread = np.sqrt(variances(projection, tau, month).per(analysed))
            truth = differences(projection, tau)[which]
            assert estimate[look].mean() == pytest.approx(truth, abs=4 * spread / np.sqrt(trials))
            assert estimate[look].std() == pytest.approx(spread, rel=4 / np.sqrt(2 * trials))
            assert se[look].mean() == pytest.approx(spread, rel=0.01)  # biased by about 1/(the number at risk)
