"""Seeded simulations of whole trials, written apart from the product. Each must agree within four standard errors."""

import numpy as np
import pytest
from scipy import stats
from support import BINARY, CONTINUOUS, SURVIVAL, results_of


def agrees(successes, expected):
    assert np.mean(successes) == pytest.approx(
        expected, abs=4 * np.sqrt(expected * (1 - expected) / np.size(successes))
    )


def survival_trials(rng, runs, size, ratio, median=12, accrual=18, dropout=0.05):
    """Entry, time at risk and whether that ended in an event, for each participant; and who is in the test arm."""
    test = np.arange(size.n_total) < size.n_test
    hazard = np.log(2) / median * np.where(test, np.reshape(ratio, (-1, 1)), 1)
    event = rng.exponential(1, (runs, size.n_total)) / hazard
    leaving = rng.exponential(-12 / np.log(1 - dropout), event.shape)
    return rng.uniform(0, accrual, event.shape), np.minimum(event, leaving), event < leaving, test


def cox(trials, events):
    """The log hazard ratio, its standard error and the month, when each trial reaches this many events."""
    entry, time, observed, test = trials
    month = np.sort(np.where(observed, entry + time, np.inf))[:, [events - 1]]
    order = np.argsort(-np.minimum(time, month - entry))
    died, arm = np.take_along_axis(observed & (entry + time <= month), order, 1), test[order]
    at_risk = np.cumsum(arm, axis=1), np.cumsum(~arm, axis=1)
    beta = np.zeros((len(entry), 1))
    for _ in range(4):
        share = at_risk[0] * np.exp(beta) / (at_risk[0] * np.exp(beta) + at_risk[1])
        information = np.sum(died * share * (1 - share), axis=1, keepdims=True)
        beta = beta + np.sum(died * (arm - share), axis=1, keepdims=True) / information
    return beta[:, 0], information[:, 0] ** -0.5, month[:, 0]


TIMED = {
    "assumptions": {"control_median": 12, "dropout_per_year": 0.05},
    "size": {"accrual_months": 18, "followup_months": 12},
}


@pytest.mark.parametrize("method", ["cox", "synthesis", "ratio"])
def test_time_to_event_power_and_type_1_error(method):
    rng, history, se0 = np.random.default_rng(7), 2.2, 0.1
    given = {"placebo_vs_control": {"estimate": history, "se": se0}}
    results = results_of(SURVIVAL, **TIMED, history=given, margin=None, analysis={"method": method})
    size, z = results.size, stats.norm.ppf(0.975)

    def succeeds(ratio, estimate, runs):
        beta, se, month = cox(survival_trials(rng, runs, size, ratio), size.events)
        h = np.exp(beta)
        statistic = {
            "cox": (np.log(results.history.m2) - beta) / se,
            "synthesis": (np.log(estimate) / 2 - beta) / np.hypot(se, se0 / 2),
            "ratio": ((1 + estimate) / 2 - h) / np.hypot(h * se, estimate * se0 / 2),
        }[method]
        return statistic > z, month

    successes, month = succeeds(1.0, history, 3000)
    agrees(successes, size.power)
    assert month.mean() == pytest.approx(size.months, rel=0.02)
    agrees(succeeds(results.history.m2, history * np.exp(rng.normal(0, se0, 8000)), 8000)[0], size.type1_error)


def run_looks(statistics, interim):
    """Whether each trial succeeds, and the look at which it ends."""
    wins = statistics > np.array(interim.efficacy_z)[:, None]
    losses = statistics < np.array([*interim.futility_z, np.inf])[:, None]
    end = np.argmax(wins | losses, axis=0)
    return wins[end, np.arange(len(end))], end


LOOKS = {"looks": [0.5, 0.75, 1], "futility": {"hwang_shih_decani": -2}}


def test_group_sequential_time_to_event():
    results = results_of(SURVIVAL, **TIMED, margin={"value": 1.4}, interim=LOOKS)
    trials = survival_trials(np.random.default_rng(8), 2500, results.size, 1.0)
    beta, se, month = np.array([cox(trials, events) for events in results.interim.sizes]).transpose(1, 0, 2)
    wins, end = run_looks((np.log(1.4) - beta) / se, results.interim)
    agrees(wins, results.size.power)
    assert month.mean(axis=1) == pytest.approx(results.interim.months, rel=0.02)
    assert np.array(results.interim.sizes)[end].mean() == pytest.approx(results.interim.assumed.expected_size, rel=0.02)


def score_z(test, control, n, intercept, gradient=1.0):
    """The score statistic, with the restricted estimate found by bisection."""
    low, high = np.full(test.shape, -intercept / gradient + 1e-9), np.full(test.shape, 1 - 1e-9)
    for _ in range(30):
        p = (low + high) / 2
        h = intercept + gradient * p
        rising = gradient * (test / n - h) / (h * (1 - h)) + (control / n - p) / (p * (1 - p)) > 0
        low, high = np.where(rising, p, low), np.where(rising, high, p)
    return (test / n - intercept - gradient * control / n) / np.sqrt((h * (1 - h) + gradient**2 * p * (1 - p)) / n)


@pytest.mark.parametrize("kind", ["binary", "continuous"])
def test_group_sequential_rates_and_means(kind):
    rng, runs = np.random.default_rng(9), 10_000
    results = results_of(BINARY if kind == "binary" else CONTINUOUS | {"margin": {"value": -2.5}}, interim=LOOKS)
    n = np.array(results.interim.sizes)[:, None] // 2
    steps = np.diff(n, axis=0, prepend=0)

    def statistics(effect):
        if kind == "binary":
            return score_z(*(rng.binomial(steps, p, (3, runs)).cumsum(axis=0) for p in (0.8 + effect, 0.8)), n, -0.1)
        gap = rng.normal(effect * steps, np.sqrt(200 * steps), (3, runs)).cumsum(axis=0) / n
        df = 2 * n - 2
        variance = 100 * rng.chisquare(np.diff(df, axis=0, prepend=0), (3, runs)).cumsum(axis=0) / df
        return stats.norm.ppf(stats.t.cdf((gap + 2.5) / np.sqrt(2 * variance / n), df))

    agrees(run_looks(statistics(0), results.interim)[0], results.size.power)
    agrees(run_looks(statistics(results.margin.value), results.interim)[0], sum(results.interim.null.efficacy))


def test_blinded_review_with_a_hybrid_margin():
    rng, runs, design = np.random.default_rng(10), 40_000, BINARY | {"margin": {"value": -0.15, "shape": "hybrid"}}
    results = results_of(design, reestimation={"pilot_total": 40, "max_total": 400})
    gradient, intercept = 1 + results.margin.slope, -0.15 - 0.8 * results.margin.slope
    pooled = np.clip(np.arange(41) / 40, 1e-6, 1 - 1e-6).tolist()
    fixed = results_of(design, sensitivity={"control_rate": pooled}).sensitivity["control_rate"].n_control
    rule = np.clip([n or 200 for n in fixed], 20, 200)

    def simulate(rates):
        pilot = [rng.binomial(20, p, runs) for p in rates]
        n = rule[sum(pilot)]
        counts = [first + rng.binomial(n - 20, p) for first, p in zip(pilot, rates, strict=True)]
        return score_z(*counts, n, intercept, gradient) > stats.norm.ppf(0.975), 2 * n

    wins, totals = simulate((0.8, 0.8))
    agrees(wins, results.reestimation.power)
    assert totals.mean() == pytest.approx(results.reestimation.expected_total, rel=0.005)
    control = (1.6 - intercept) / (1 + gradient)
    agrees(simulate((1.6 - control, control))[0], results.reestimation.type1_error)


@pytest.mark.parametrize(("pilot", "most", "margin"), [(10, 60, -12), (30, 50, -10)])
def test_blinded_variance(pilot, most, margin):
    rng, runs = np.random.default_rng(11), 60_000
    review = {"pilot_total": pilot, "max_total": most}
    found = results_of(CONTINUOUS, margin={"value": margin}, reestimation=review).reestimation

    def simulate(effect):
        data = rng.normal(0, 10, (2, runs, most // 2)) + np.array([effect, 0])[:, None, None]
        variance = np.hstack(list(data[:, :, : pilot // 2])).var(axis=1, ddof=1)
        n = np.clip(np.ceil(2 * variance * (stats.norm.ppf([0.975, 0.8]).sum() / margin) ** 2), pilot // 2, most // 2)
        used = np.arange(most // 2) < n[:, None]
        means = (data * used).sum(axis=2) / n
        pooled = ((data - means[..., None]) ** 2 * used).sum(axis=(0, 2)) / (2 * n - 2)
        return (means[0] - means[1] - margin) / np.sqrt(2 * pooled / n) > stats.t.ppf(0.975, 2 * n - 2), 2 * n

    wins, totals = simulate(0)
    agrees(wins, found.power)
    assert totals.mean() == pytest.approx(found.expected_total, rel=0.005)
    agrees(simulate(margin)[0], found.type1_error)


def test_assurance_for_means():
    rng, runs = np.random.default_rng(12), 100_000
    results = results_of(CONTINUOUS, priors={"effect": {"mean": -1, "sd": 3}, "sd": {"sd": 2}, "target": 0.8})
    effect, sd = rng.normal(-1, 3, runs), rng.gamma(25, 0.4, runs)

    def succeeds(n):
        se, df = sd * np.sqrt(2 / n), 2 * n - 2
        return (rng.normal(effect, se) + 5) / (se * np.sqrt(rng.chisquare(df, runs) / df)) > stats.t.ppf(0.975, df)

    agrees(succeeds(results.size.n_control), results.assurance.value)
    agrees(succeeds(results.assurance.size_for_target), 0.8)
    assert results.assurance.ceiling == pytest.approx(stats.norm.cdf(4 / 3), abs=1e-6)


def test_assurance_for_rates():
    rng, runs = np.random.default_rng(13), 20_000
    results = results_of(BINARY, priors={"control_rate": {"sd": 0.04}, "effect": {"sd": 0.03}})
    control, n = rng.beta(0.8 * 99, 0.2 * 99, runs), results.size.n_control
    counts = [rng.binomial(n, np.clip(p, 0, 1)) for p in (control + rng.normal(0, 0.03, runs), control)]
    agrees(score_z(*counts, n, -0.1) > stats.norm.ppf(0.975), results.assurance.value)


def test_standardized_test_has_its_power_and_level():
    rng, runs = np.random.default_rng(14), 100_000
    size = results_of(CONTINUOUS, endpoint={"scale": "standardized"}, margin={"value": -0.25}).size
    n = size.n_control

    def succeeds(effect):
        test, control = np.sqrt(rng.chisquare(n - 1, (2, runs)) / (n - 1))
        estimate = rng.normal(effect, np.sqrt(2 / n), runs) / control
        return (estimate + 0.25) / np.sqrt(((test / control) ** 2 + 1 + 0.25**2 / 2) / n) > stats.norm.ppf(0.975)

    agrees(succeeds(0), size.power)
    agrees(succeeds(-0.25), 0.025)


def test_hierarchy_powers():
    second = {
        "endpoint": {"name": "pain", "type": "continuous", "better": "lower"},
        "assumptions": {"sd": 4},
        "margin": {"value": 3},
    }
    steps = [{"claim": "noninferiority"}, {"claim": "noninferiority", "endpoint": "pain"}, {"claim": "superiority"}]
    hierarchy = {"steps": steps, "endpoints": [second], "correlation": 0.5}
    results = results_of(CONTINUOUS, assumptions={"difference": 2}, analysis={"method": "z"}, hierarchy=hierarchy)
    unit, z = np.sqrt(2 / results.size.n_control), stats.norm.ppf(0.975)
    first, other = np.random.default_rng(15).multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 100_000).T
    claims = np.cumprod([first + 0.7 / unit > z, other + 0.75 / unit > z, first + 0.2 / unit > z], axis=0)
    for won, step in zip(claims, results.hierarchy.steps, strict=True):
        agrees(won, step.power)
