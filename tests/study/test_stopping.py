"""Each rule for stopping, on and off schedule, and inference after a stop."""

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm
from support import BINARY, CONTINUOUS, SURVIVAL, results_of

import reportgen

MEANS = CONTINUOUS | {"analysis": {"method": "z"}, "margin": {"value": -3}, "size": {"n_control": 200, "power": 0.85}}
MEANS["sensitivity"] = {"sd": [10], "difference": [0]}
THREE = [0.4, 0.7, 1]
RULES = {
    "futility alone": {"efficacy": "none", "futility": "obrien_fleming"},
    "binding futility alone": {"efficacy": "none", "futility": "pocock", "binding": True},
    "Haybittle–Peto": {"efficacy": "haybittle_peto"},
    "own spending": {"efficacy": {"cumulative_alpha": [0, 0.008, 0.025]}},
    "binding": {"futility": "pocock", "binding": True},
    "conditional power": {"futility": {"conditional_power": 0.3}},
    "binding conditional power": {"efficacy": "pocock", "futility": {"conditional_power": 0.5}, "binding": True},
}


def result(look, information, z):
    """A result for MEANS, whose planned standard error is 1."""
    se = information**-0.5
    return {"name": f"Analysis {look}", "look": look, "test_vs_control": {"estimate": z * se - 3, "se": se}}


def chance_of_success(times, efficacy, futility, drift=0.0):
    """By SciPy's multivariate normal distribution."""
    times, highs = np.array(times), np.array([40 if z is None else z for z in efficacy])
    lows = np.array(futility or [-40] * len(times))
    cov, total = np.sqrt(np.minimum.outer(times, times) / np.maximum.outer(times, times)), 0.0
    for k in range(len(times)):
        total += multivariate_normal(drift * np.sqrt(times[: k + 1]), cov[: k + 1, : k + 1], seed=1, abseps=1e-6).cdf(
            [*highs[:k], 40], lower_limit=[*lows[:k], highs[k]]
        )
    return total


@pytest.mark.parametrize(
    ("interim", "events", "critical"),
    [  # rpact 4.3.0, with a margin of 1.25 and 80% power
        ({"efficacy": "none", "futility": "obrien_fleming"}, 696.5305, 1.959964),
        ({"futility": "obrien_fleming", "binding": True}, 672.9971, 1.929989),
        ({"efficacy": "haybittle_peto"}, 634.0238, 1.972230),
        ({"efficacy": {"cumulative_alpha": [0.001, 0.008, 0.025]}}, 642.3407, 2.008146),
    ],
)
def test_sizes_agree_with_rpact(interim, events, critical):
    found = results_of(SURVIVAL, margin={"value": 1.25}, interim={"looks": THREE, **interim})
    assert found.size.events_unrounded == pytest.approx(events, rel=5e-5)
    assert found.analysis.critical_value == pytest.approx(critical, rel=5e-5)


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_has_its_level_and_power_by_integration_and_by_simulation(rule):
    found = results_of(MEANS, interim={"looks": THREE, **RULES[rule]}, simulation={"trials": 60_000})
    interim, simulation = found.interim, found.simulation
    counted_on = interim.futility_z if RULES[rule].get("binding") else None
    assert chance_of_success(THREE, interim.efficacy_z, counted_on) == pytest.approx(0.025, abs=2e-5)
    power = chance_of_success(THREE, interim.efficacy_z, interim.futility_z, drift=3)
    assert found.size.power == pytest.approx(power, abs=5e-5)
    assert simulation.power == pytest.approx(power, abs=4 * simulation.power_se)
    assert simulation.type1_error == pytest.approx(0.025, abs=4 * simulation.type1_error_se)


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_keeps_its_level_off_schedule(rule):
    times = [0.31, 0.82, 1.13]
    observed = [result(look, time, 1.9) for look, time in enumerate(times, 1)]
    found = results_of(MEANS, interim={"looks": THREE, **RULES[rule]}, observed=observed).observed
    futility = [one.futility_z for one in found[:2]] if RULES[rule].get("binding") else None
    assert chance_of_success(times, [one.boundary_z for one in found], futility) == pytest.approx(0.025, abs=2e-5)


@pytest.mark.parametrize("rule", RULES)
def test_results_on_schedule_meet_the_planned_boundaries(rule):
    observed = [result(look, time, 1.9) for look, time in enumerate(THREE, 1)]
    found = results_of(MEANS, interim={"looks": THREE, **RULES[rule]}, observed=observed)
    assert [one.boundary_z for one in found.observed] == pytest.approx(found.interim.efficacy_z, abs=1e-6)
    assert [one.futility_z for one in found.observed[:2]] == pytest.approx(found.interim.futility_z or [None] * 2)


@pytest.mark.parametrize("binding", [False, True])
@pytest.mark.parametrize("size", [{"n_control": 200, "power": None}, {"n_control": None, "power": 0.9}])
def test_conditional_power_at_the_boundary_is_as_asked(size, binding):
    interim = {"looks": THREE, "futility": {"conditional_power": 0.2}, "binding": binding}
    found = results_of(MEANS, size=size, interim=interim, observed=[result(1, 0.55, 0)])
    drift = 3 / np.sqrt(200 / found.size.n_control_unrounded)
    (seen,) = found.observed
    for time, z in [*zip(THREE, found.interim.futility_z, strict=False), (seen.information, seen.futility_z)]:
        still_needed = found.interim.efficacy_z[-1] - z * np.sqrt(time)
        assert norm.sf(still_needed, drift * (1 - time), np.sqrt(1 - time)) == pytest.approx(0.2, abs=1e-6)


def test_with_no_efficacy_boundary_no_interim_result_succeeds():
    interim = {"looks": THREE, **RULES["futility alone"]}
    good, bad = (results_of(MEANS, interim=interim, observed=[result(1, 0.4, z)]).observed[0] for z in (6, -1))
    assert (good.decision, good.noninferior, good.superior, good.boundary_z) == ("continue", False, False, None)
    assert (bad.decision, good.adjusted) == ("futility", None)


def test_inference_after_a_stop_agrees_with_rpact():
    """rpact 4.3.0."""
    found = results_of(MEANS, interim={"looks": [0.25, 0.5, 0.75, 1]}, observed=[result(3, 0.75, 3.2 * 0.75**0.5)])
    after = found.observed[0].adjusted
    expected = 0.0036787, 0.158057, -2.141021, 2.435698
    assert (after.p_value, after.estimate, after.lower, after.upper) == pytest.approx(expected, abs=5e-5)
    assert after.naive.lower == pytest.approx(0.2 - 1.959964 / 0.75**0.5)


def test_half_of_all_trials_are_more_extreme_at_the_median_unbiased_estimate():
    binding = {"looks": [0.5, 1], "efficacy": "pocock", "futility": "pocock", "binding": True}
    found = results_of(MEANS, observed=[result(2, 1, 4.2)], interim=binding)
    after, interim = found.observed[0].adjusted, found.interim
    stops_at = interim.efficacy_z[0]
    for effect, share in [(after.lower, 0.025), (after.estimate, 0.5), (after.upper, 0.975), (-3, after.p_value)]:
        more_extreme = chance_of_success([0.5, 1], [stops_at, 4.2], interim.futility_z, drift=effect + 3)
        assert more_extreme == pytest.approx(share, abs=2e-5)


def test_a_stop_at_the_first_analysis_keeps_the_score_test_s_own_interval():
    counts = {"name": "First", "look": 1, "test": {"count": 115, "n": 130}, "control": {"count": 100, "n": 130}}
    after = results_of(BINARY, interim={"looks": [0.5, 1]}, observed=[counts]).observed[0].adjusted
    single = results_of(BINARY, observed=[counts | {"look": None}]).observed[0]
    assert (after.estimate, after.lower, after.upper) == pytest.approx((single.estimate, single.lower, single.upper))
    assert after.p_value == pytest.approx(single.p_value)


def test_binding_futility_and_results_after_a_stop_are_raised():
    found = results_of(
        MEANS, interim={"looks": THREE, **RULES["binding"]}, observed=[result(1, 0.4, -1), result(3, 1, 3)]
    )
    assert {"futility_binding", "results_after_stop"} <= {finding.code for finding in found.findings}


@pytest.mark.parametrize(
    ("interim", "alpha", "words"),
    [
        ({"efficacy": "none"}, 0.025, "never stop early"),
        ({"binding": True}, 0.025, "without interim.futility"),
        ({"stop_for": "superiority"}, 0.025, "step of superiority"),
        ({"efficacy": {"cumulative_alpha": [0.001, 0.025]}}, 0.025, "2 figures for 3"),
        ({"efficacy": {"cumulative_alpha": [0.001, 0.01, 0.05]}}, 0.025, "one-sided level, 0.025"),
        ({"efficacy": {"cumulative_alpha": [0.01, 0.001, 0.025]}}, 0.025, "never fall"),
        ({"efficacy": "haybittle_peto"}, 0.002, "before the last analysis"),
        ({"futility": {"conditional_power": 20}}, 0.025, "write 0.2"),
    ],
)
def test_a_rule_that_cannot_work_is_refused(interim, alpha, words):
    with pytest.raises(reportgen.DesignError, match=words):
        results_of(MEANS, interim={"looks": THREE, **interim}, analysis={"alpha_one_sided": alpha})
