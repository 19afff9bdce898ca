"""Against SciPy's own routines, and against formulas worked by hand."""

import numpy as np
import pytest
from scipy import optimize, stats
from support import CONTINUOUS, SURVIVAL, results_of

from reportgen.stats import pooling, retention
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import root, round_up


def test_root_solves_arrays_and_steps():
    targets = np.array([1e-8, 0.3, 7.0, 900.0])
    assert root(lambda x: x**3 - targets, 0, 10) == pytest.approx(np.cbrt(targets), rel=1e-10)
    assert root(lambda x: np.where(x < 0.37, np.inf, -np.inf), 0, 1) == pytest.approx(0.37, abs=1e-12)


def test_rounding_error_adds_no_participant():
    assert [round_up(x) for x in (100.00000000001, 100.0001, 0.7 * 10)] == [100, 101, 7]


@pytest.mark.parametrize("n", [2, 5, 40, 3000, 200_000])
def test_t_power_is_the_noncentral_t(n):
    margin = -30 / np.sqrt(n)
    power = results_of(CONTINUOUS, margin={"value": margin}, size={"n_control": n}).size.power
    df = 2 * n - 2
    assert power == pytest.approx(stats.nct.sf(stats.t.ppf(0.975, df), df, 3 / np.sqrt(2)), abs=1e-8)


@pytest.mark.parametrize("welch", [False, True])
def test_observed_means_match_scipy(welch):
    arms = {"test": {"mean": 1.0, "sd": 14, "n": 30}, "control": {"mean": 0.2, "sd": 8, "n": 55}}
    found = results_of(CONTINUOUS, analysis={"welch": welch}, observed=[{"name": "A", **arms}]).observed[0]
    expected = stats.ttest_ind_from_stats(6.0, 14, 30, 0.2, 8, 55, equal_var=not welch, alternative="greater")
    assert (found.z, found.p_value) == pytest.approx(tuple(expected))


@pytest.mark.parametrize(
    ("count", "equal", "within"), [(2, 0, 1e-7), (3, 0, 2e-6), (4, 0, 2e-6), (6, 1, 1e-5), (6, 0, 1e-4)]
)
def test_box_probability_matches_scipy(count, equal, within):
    rng = np.random.default_rng(count)
    matrix = (
        np.where(np.eye(count), 1, 0.6) if equal else np.corrcoef(rng.normal(size=(count, 12)) + rng.normal(size=12))
    )
    low, high = rng.uniform(-2, -0.5, count), np.where(np.arange(count) % 2, np.inf, 1.7)
    expected = stats.multivariate_normal.cdf(high, None, matrix, lower_limit=low, abseps=within / 2, rng=1)
    assert box_probability(np.array([low, high]), matrix) == pytest.approx(expected, abs=within)


def test_reml_maximizes_the_restricted_likelihood_and_hartung_knapp_is_weighted_regression():
    rng = np.random.default_rng(3)
    variances = rng.uniform(0.01, 0.2, 9)
    estimates = rng.normal(0.5, np.sqrt(variances + 0.15))

    def deviance(tau2):
        w = 1 / (variances + tau2)
        return -np.log(w).sum() + np.log(w.sum()) + w @ (estimates - w @ estimates / w.sum()) ** 2

    tau2 = optimize.minimize_scalar(deviance, bounds=(0, 5), options={"xatol": 1e-10}).x
    mean, covariance = np.polyfit(np.zeros(9), estimates, 0, w=(variances + tau2) ** -0.5, cov=True)
    pooled = pooling.pool(estimates, variances, "reml", hartung_knapp=True)
    assert (pooled.tau2, pooled.estimate, pooled.se, pooled.df) == pytest.approx(
        (tau2, mean[0], covariance[0, 0] ** 0.5, 8)
    )


def test_leaving_a_trial_out_is_pooling_the_rest():
    trials = [{"study": name, "estimate": x, "se": 0.1} for name, x in zip("ABCD", (0.5, 0.6, 0.4, 0.7), strict=True)]
    whole, rest = (
        results_of(SURVIVAL, history={"trials": rows, "hartung_knapp": True}).history for rows in (trials, trials[1:])
    )
    assert whole.trials[0].m2_without == pytest.approx(rest.m2)
    assert np.log(whole.estimate / whole.limit) == pytest.approx(stats.t.ppf(0.975, 3) * whole.se)


def test_every_cautious_limit_of_a_hartung_knapp_history_is_the_same():
    trials = [{"study": str(x), "estimate": x, "se": 0.8} for x in (4, 6.5, 3, 5.2)]
    results = results_of(CONTINUOUS, history={"trials": trials, "hartung_knapp": True, "confidence": 0.9}, margin=None)
    assert results.constancy.trial_level_effect == pytest.approx(results.history.upper)


def test_fieller_limits_are_where_the_test_stops_rejecting():
    limits = retention.fieller(0.05, 0.09, 0.4, 0.1, 1.96)
    assert [retention.Synthesis(0.4, 0.1, 1 - x).z(0.05, 0.09) for x in limits] == pytest.approx([1.96, -1.96])
    assert retention.fieller(0.05, 0.09, 0.15, 0.1, 1.96) == (-np.inf, np.inf)


def test_across_trial_errors_are_hungs():
    # Hung (2007): a 95-95 margin when the trial is as informative as its history.
    history = {"placebo_vs_control": {"estimate": 1.8, "se": 0.1}}
    found = results_of(SURVIVAL, history=history, margin=None, size={"events": 400}).constancy
    theta, z, spread, lost = np.log(1.8), stats.norm.ppf(0.975), np.hypot(0.1, 0.05), np.array(found.lost)
    assert (found.f, found.retention_error[0]) == pytest.approx((1, 0.0043), abs=5e-5)
    assert found.retention_error == pytest.approx(stats.norm.cdf((0.5 * (lost * theta - z * 0.1) - z * 0.1) / spread))
    assert found.efficacy_error == pytest.approx(stats.norm.cdf(((lost - 0.5) * theta - z * 0.15) / spread))


def test_trial_level_error_of_the_synthesis_test_tends_to_one_half():
    history = {"placebo_vs_control": {"estimate": 1.8, "se": 0.2}}
    errors = [
        results_of(
            SURVIVAL, history=history, margin=None, analysis={"method": "synthesis"}, size={"events": n}
        ).constancy.trial_level_error
        for n in (400, 1_000_000)
    ]
    z = stats.norm.ppf(0.975)
    assert errors[0] == pytest.approx(stats.norm.cdf((0.5 * z * 0.2 - z * np.hypot(0.1, 0.1)) / 0.1))
    assert 0.49 < errors[1] < 0.5
