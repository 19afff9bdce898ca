"""No false verdict: typed figures stay as typed, and each result is judged and named for what it is."""

import random

import numpy as np
import pytest
from scipy import optimize, stats
from support import BINARY, CONTINUOUS, SURVIVAL, memo_text, results_of

Z95 = stats.norm.ppf(0.975)


def quoted(estimate, lower, upper, **more):
    return {"name": "A", "test_vs_control": {"estimate": estimate, "lower": lower, "upper": upper, **more}}


@pytest.mark.parametrize("seed", range(3))
def test_typed_limits_are_kept_and_decide(seed):
    rng = random.Random(seed)
    typed = [sorted(round(rng.uniform(0.7, 1.7), 2) + step for step in (0, 0.001, 0.002)) for _ in range(30)]
    results = [quoted(middle, low, high) | {"name": str(i)} for i, (low, middle, high) in enumerate(typed)]
    for (low, middle, high), one in zip(typed, results_of(SURVIVAL, observed=results).observed, strict=True):
        assert (one.lower, one.estimate, one.upper) == (low, middle, high)
        assert (one.noninferior, one.superior, one.inferior, one.worse) == (high < 1.3, high < 1, low > 1.3, low > 1)
        assert (one.p_value < 0.025 - 1e-12) == one.noninferior


def test_the_p_value_takes_the_side_that_faces_the_margin():
    (one,) = results_of(BINARY, observed=[quoted(-0.0375, -0.105, 0.010)]).observed
    assert one.p_value == pytest.approx(stats.norm.sf(0.0625 / (0.0675 / Z95)))
    assert one.p_approximate


def test_at_another_level_each_side_is_converted_by_itself():
    (one,) = results_of(BINARY, observed=[quoted(-0.02, -0.09, 0.02, level=0.9)]).observed
    stretch = Z95 / stats.norm.ppf(0.95)
    assert (one.lower, one.upper) == pytest.approx((-0.02 - 0.07 * stretch, -0.02 + 0.04 * stretch))
    assert not one.noninferior


def test_a_retention_test_agrees_with_the_quoted_limit():
    design = {"margin": None, "history": {"placebo_vs_control": {"estimate": 1.8, "se": 0.08}}}
    for upper in (1.2, 1.28, 1.36):
        results = results_of(SURVIVAL, **design, analysis={"method": "synthesis"}, observed=[quoted(1, 0.93, upper)])
        assert results.observed[0].noninferior == (upper < results.observed[0].margin)


@pytest.mark.parametrize(
    ("history", "m1"),
    [
        ({"control_vs_placebo": {"estimate": "0.30", "lower": "0.20", "upper": "0.50"}}, -0.20),
        ({"placebo_vs_control": {"estimate": -0.30, "lower": -0.41, "upper": -0.17}}, -0.17),
        ({"trials": [{"study": "A", "estimate": 0.30, "lower": 0.17, "upper": 0.41}]}, -0.17),
        ({"control_vs_placebo": {"estimate": 0.30, "lower": 0.19, "upper": 0.42}}, -0.185),  # it rounds to 0.19
    ],
)
def test_m1_starts_from_the_quoted_limit(history, m1):
    results = results_of(BINARY, history=history)
    assert (results.history.m1, results.constancy.trial_level_effect) == pytest.approx((m1, m1))


def test_a_pooled_trial_is_drawn_with_its_own_limits():
    trials = [{"study": "A", "estimate": 0.3, "lower": 0.17, "upper": 0.41}, {"study": "B", "estimate": 0.3, "se": 0.1}]
    first, second = results_of(BINARY, history={"trials": trials}).history.trials
    assert (first.lower, first.upper, second.m1_without) == pytest.approx((-0.41, -0.17, -0.17))


@pytest.mark.parametrize(("first", "last"), [(0.4, 1.0), (0.62, 0.9), (0.5, 1.15)])
def test_the_last_boundary_uses_the_information_of_the_first_result(first, last):
    results = [
        {"name": str(look), "look": look, "test_vs_control": {"estimate": 1.1, "se": (4 / (600 * share)) ** 0.5}}
        for look, share in ((1, first), (2, last))
    ]
    found = results_of(SURVIVAL, size={"events": 600}, interim={"looks": [0.5, 1]}, observed=results).observed
    # Lan and DeMets's O'Brien-Fleming function, and SciPy's bivariate normal.
    bound = stats.norm.isf(2 * stats.norm.sf(stats.norm.isf(0.0125) / first**0.5))
    pair = stats.multivariate_normal(cov=[[1, (first / last) ** 0.5], [(first / last) ** 0.5, 1]], seed=1)
    final = optimize.brentq(lambda z: pair.cdf([bound, z]) - 0.975, 1.9, 2.5)
    assert [one.boundary_z for one in found] == pytest.approx([bound, final], abs=1e-4)


@pytest.mark.parametrize("rate", [0.004, 0.03, 0.5, 0.97, 0.99])
def test_no_tabulated_error_nearby_exceeds_the_worst(rate):
    margin = {"value": min(0.03, 1 - rate - 0.001)}
    results = results_of(
        BINARY,
        endpoint={"better": "lower"},
        assumptions={"control_rate": rate},
        margin=margin,
        analysis={"method": "wald"},
    )
    table = results.sensitivity["control_rate"]
    nearby = [error or 0 for x, error in zip(table.values, table.type1_error, strict=True) if abs(x - rate) <= 0.1]
    assert max(nearby) <= results.size.worst_type1_error + 1e-12


def test_the_finding_says_where_the_level_is_too_high():
    results = results_of(
        BINARY, assumptions={"control_rate": 0.99}, margin={"value": -0.03}, analysis={"method": "wald"}
    )
    assert results.size.inflated_rates[-1][1] == 0.9999
    assert "it is above 0.03 at " in results.findings[0].message


def test_assurance_is_conditional_on_a_possible_test_rate():
    given = {"assumptions": {"control_rate": 0.95, "test_rate": 0.98}, "priors": {"control_rate": {"sd": 0.03}}}
    results = results_of(BINARY, **given)
    prior = stats.beta(*(np.array([0.95, 0.05]) * (0.95 * 0.05 / 0.03**2 - 1)))
    rates = prior.ppf((np.arange(400) + 0.5) / 400 * prior.cdf(0.97))
    powers = [
        results_of(
            BINARY,
            assumptions={"control_rate": rate, "test_rate": rate + 0.03},
            size={"n_control": results.size.n_control, "power": None},
        ).size.terms.formula_power
        for rate in rates[10::20]
    ]
    assert results.assurance.truncated == pytest.approx(prior.sf(0.97))
    assert results.assurance.value == pytest.approx(np.mean(powers), abs=0.005)


@pytest.mark.parametrize("method", ["score", "wald"])
@pytest.mark.parametrize("scale", ["risk_ratio", "odds_ratio"])
def test_the_size_needed_has_the_power(scale, method):
    design = {"endpoint": {"scale": scale}, "margin": {"value": 0.7}, "analysis": {"method": method}}
    needed = results_of(BINARY, **design, size={"n_control": 12}).size.needed_for_target
    assert results_of(BINARY, **design, size={"n_control": needed}).size.power >= 0.8


@pytest.mark.parametrize("base", [BINARY, CONTINUOUS, SURVIVAL], ids=lambda base: base["endpoint"]["type"])
def test_the_tightest_margin_needs_just_the_given_size(base):
    unit = "events" if base is SURVIVAL else "n_control"
    tightest = results_of(base, size={unit: 150}).size.tightest_margin
    assert getattr(results_of(base, margin={"value": tightest}).size, f"{unit}_unrounded") == pytest.approx(150)


@pytest.mark.parametrize("margin", [{"value": -0.1}, {"value": -0.1, "shape": "hybrid"}])
def test_a_margin_to_try_gives_what_its_own_design_would(margin):
    results = results_of(BINARY, margin=margin, sensitivity={"margin": [-0.15]})
    table, other = results.sensitivity["margin"], margin | {"value": -0.15}
    assert table.n_control[0] == results_of(BINARY, margin=other).size.n_control
    at_planned_size = results_of(BINARY, margin=other, size={"n_control": results.size.n_control})
    assert table.power[0] == pytest.approx(at_planned_size.size.power)


def test_an_odd_total_is_kept():
    size = results_of(BINARY, size={"n_total": 501}).size
    assert (size.n_total, size.power) == (501, results_of(BINARY, size={"n_control": 250, "n_test": 251}).size.power)


@pytest.mark.parametrize(
    ("result", "words"),
    [
        (quoted(2.03, 1.57, 2.64), "A: inferior;"),
        (quoted(1.146, 1.03, 1.27), "A: non-inferior, yet significantly worse;"),
        (quoted(0.8, 0.66, 0.97), "p < 0.0001 for non-inferiority and p = 0.0116 for superiority, approximately"),
    ],
)
def test_page_one_names_the_result(result, words):
    assert words in memo_text(SURVIVAL, observed=[result])


def test_the_protocol_says_that_a_margin_exceeds_m1():
    history = {"control_vs_placebo": {"estimate": 0.12, "lower": 0.08, "upper": 0.16}}
    assert "−0.10, exceeds M1" in memo_text(BINARY, history=history)
