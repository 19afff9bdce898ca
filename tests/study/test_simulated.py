"""The product's own simulation, against exact sums and formulas over every row of the tables."""

import tracemalloc

import pytest
from support import BINARY, CONTINUOUS, SURVIVAL, random_design, results_of, workable

import reportgen
from reportgen import progress
from reportgen.inputs.tree import merge

COX = merge(
    SURVIVAL,
    {
        "arms": {"ratio": 3},
        "assumptions": {"control_median": 60},
        "margin": {"value": 1.8},
        "size": {"power": 0.9, "accrual_months": 12, "followup_months": 12},
    },
)
Z_TEST = merge(CONTINUOUS, {"analysis": {"method": "z"}, "margin": {"value": -1}})


def codes(results):
    return [finding.code for finding in results.findings]


@pytest.mark.parametrize("kind", workable(), ids="-".join)
def test_simulation_agrees_with_exact_figures_and_is_near_approximate_ones(kind):
    results = results_of(random_design(*kind), observed=None, simulation={"trials": 4000})
    size, found = results.size, results.simulation
    # The allowances are for the large-sample formulas' own error, at some 40 to 400 participants in an arm.
    assert found.power == pytest.approx(size.power, abs=4 * found.power_se + (0 if size.power_is_exact else 0.025))
    error_allowance = 0 if size.type1_error_is_exact else 0.3 * size.type1_error
    assert found.type1_error == pytest.approx(size.type1_error, abs=4 * found.type1_error_se + error_allowance)


def test_only_what_is_not_exact_is_simulated_unasked():
    def simulated(design):
        return reportgen.compute(reportgen.load(design)).simulation is not None

    assert not any(map(simulated, [BINARY, CONTINUOUS, SURVIVAL | {"simulation": {"trials": 0}}]))
    assert all(map(simulated, [SURVIVAL, Z_TEST, BINARY | {"interim": {"looks": [0.5, 1]}}]))


def test_the_numbers_depend_on_the_seed_and_not_on_the_cores(monkeypatch):
    def on(cores, seed):
        monkeypatch.setattr("reportgen.trial.batches.cores", lambda: cores)
        return results_of(COX, simulation={"trials": 5000, "seed": seed}).simulation

    assert on(1, 7) == on(3, 7)
    assert on(1, 7).power != on(1, 8).power


def test_noise_alone_raises_no_finding():
    for seed in range(40):
        assert codes(results_of(Z_TEST, simulation={"trials": 100, "seed": seed})) == ["margin_not_justified"]


def test_a_simulated_size_has_the_power_that_the_formula_s_lacks():
    by_formula = results_of(COX, simulation={"trials": 60_000})
    assert "power_below_target" in codes(by_formula)
    resized = results_of(COX, size={"formula": "simulated"}, simulation={"trials": 10_000})
    assert resized.size.events > by_formula.size.events
    assert 0.9 <= resized.simulation.power < 0.91
    assert "power_below_target" not in codes(resized)


def test_a_simulated_size_is_near_an_exact_one():
    simulated = results_of(CONTINUOUS, size={"formula": "simulated"}).size.n_control
    assert simulated == pytest.approx(results_of(CONTINUOUS).size.n_control, abs=1)


@pytest.mark.parametrize("correlation", [-0.5, 0.3, 0.8, 1])
def test_correlated_z_tests_have_the_multivariate_normal_power(correlation):
    second = {key: Z_TEST[key] for key in ("assumptions", "margin")} | {"endpoint": Z_TEST["endpoint"] | {"name": "b"}}
    together = {"correlation": correlation, "endpoints": [second]}
    results = results_of(Z_TEST, coprimary=together, size={"n_control": 1200}, simulation={"trials": 40_000})
    assert results.simulation.power == pytest.approx(results.size.power, abs=4 * results.simulation.power_se)
    steps = [{"claim": "noninferiority"}, {"claim": "noninferiority", "endpoint": "b"}, {"claim": "superiority"}]
    results = results_of(Z_TEST, hierarchy=together | {"steps": steps}, simulation={"trials": 40_000})
    assert results.simulation.steps == pytest.approx([step.power for step in results.hierarchy.steps], abs=0.01)


def test_futility_is_obeyed_for_the_power_and_ignored_for_the_type_1_error():
    results = results_of(Z_TEST, interim={"looks": [0.2, 0.5, 1], "futility": "pocock"}, simulation={"trials": 100_000})
    found = results.simulation
    assert found.power == pytest.approx(results.size.power, abs=4 * found.power_se)
    assert found.type1_error == pytest.approx(0.025, abs=4 * found.type1_error_se)
    assert found.type1_error - 4 * found.type1_error_se > sum(results.interim.null.efficacy)


def test_scenarios_and_sensitivity_are_simulated_only_when_asked():
    design = Z_TEST | {"scenarios": {"a": {"size": {"power": 0.9}}, "b": {"simulation": {"seed": 2}}}}
    plain = results_of(design, simulation={"trials": 2000})
    assert (plain.scenarios["a"].simulation, plain.sensitivity["sd"].simulated_power) == (None, None)
    assert plain.scenarios["b"].simulation.seed == 2
    asked = results_of(design, simulation={"trials": 2000, "scenarios": True, "sensitivity": True})
    assert asked.scenarios["a"].simulation.power == pytest.approx(0.9, abs=0.03)
    assert asked.sensitivity["sd"].simulated_power == pytest.approx(asked.sensitivity["sd"].power, abs=0.045)


def test_memory_is_flat_and_progress_is_reported():
    def peak(trials):
        tracemalloc.start()
        results_of(SURVIVAL, simulation={"trials": trials})
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    reports = []
    with progress.listening(reports.append):
        assert peak(1_000_000) < 2 * peak(100_000)
    assert "simulated 1,000,000 of 1,000,000" in reports


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"simulation": {"trials": 10**8}}, "at most 10,000,000"),
        ({"simulation": {"trials": 5}}, "too few"),
        ({"simulation": {"trials": 0}, "size": {"formula": "simulated"}}, "cannot stand with simulation.trials"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(reportgen.DesignError, match=message):
        results_of(SURVIVAL, **changes)
