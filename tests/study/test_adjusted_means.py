"""ANCOVA and MMRM as a design states them: their sizes, their refusals and their documents."""

import pytest
from support import CONTINUOUS, memo_text, pages_of, results_of

import reportgen
from reportgen.inputs.tree import merge

ANCOVA = merge(
    CONTINUOUS, {"assumptions": {"r_squared": 0.49}, "analysis": {"method": "ancova", "covariates": ["baseline"]}}
)
VISITS = {"times": [1, 2, 3, 4], "observed": [1, 0.9, 0.8, 0.7], "correlation": 0.6}
MMRM = merge(CONTINUOUS, {"assumptions": {"visits": VISITS}, "analysis": {"method": "mmrm"}, "size": {"power": 0.9}})
ARM = {"mean": 0, "sd": 10, "n": 50}
SECOND = {"endpoint": CONTINUOUS["endpoint"] | {"name": "weight"}, "assumptions": {"sd": 10}, "margin": {"value": -5}}


def visits(**changes):
    return {"assumptions": {"visits": changes}}


@pytest.mark.parametrize("explained", [{}, {"r_squared": None, "baseline_correlation": -0.7}])
def test_the_size_of_an_ancova(explained):
    results = results_of(ANCOVA, assumptions=explained)
    assert results.size.n_control_unrounded == pytest.approx(33.531575, rel=3e-5)  # MKpower 1.1
    assert results.analysis.df == 2 * 34 - 3


def test_covariates_alone_never_lower_the_size():
    named = results_of(ANCOVA, assumptions={"r_squared": None}, analysis={"strata": ["region"]})
    assert named.size.n_control_unrounded > results_of(CONTINUOUS).size.n_control_unrounded


def test_an_mmrm_counts_those_randomized():
    size = results_of(MMRM).size
    assert size.n_control_unrounded == pytest.approx(112.73218)  # longpower 1.0.27
    assert size.randomized_control == size.n_control == 113


def test_a_row_of_the_table_by_dropout_is_the_design_with_that_dropout():
    table = results_of(MMRM).sensitivity["dropout"]
    halved = results_of(MMRM, **visits(observed=[1, 0.95, 0.9, 0.85]))
    assert table.n_control[table.values.index(0.15)] == halved.size.n_control < 113


def test_without_visits_an_mmrm_is_sized_on_those_who_complete():
    on_completers = results_of(ANCOVA, analysis={"method": "mmrm"}, size={"evaluable": 0.7})
    assert on_completers.size.n_control == results_of(ANCOVA).size.n_control
    assert not on_completers.size.power_is_exact
    assert "This is conservative" in memo_text(ANCOVA, analysis={"method": "mmrm"})


def test_a_solved_size_can_be_fitted():
    many = {"covariates": [f"covariate {i}" for i in range(10)]}
    assert results_of(MMRM, margin={"value": -500}, analysis=many).size.n_total * 0.7 >= 2 + 10 + 4


@pytest.mark.parametrize("base", [ANCOVA, MMRM], ids=["ancova", "mmrm"])
@pytest.mark.parametrize(
    "feature",
    [{"interim": {"looks": [0.5, 1]}}, {"coprimary": {"correlation": 0.5, "endpoints": [SECOND]}}],
    ids=["interim", "coprimary"],
)
def test_simulation_bears_out_the_formula_with_other_features(base, feature):
    results = results_of(base, **feature, margin={"value": -3}, simulation={"trials": 10_000})
    found = results.simulation
    assert found.power == pytest.approx(results.size.power, abs=4 * found.power_se)
    assert found.type1_error == pytest.approx(0.025, abs=4 * found.type1_error_se)


@pytest.mark.parametrize(
    ("base", "changes", "key", "message"),
    [
        (CONTINUOUS, {"assumptions": {"r_squared": 0.3}}, "assumptions.r_squared", "set analysis.method to ancova"),
        (CONTINUOUS, {"analysis": {"covariates": ["age"]}}, "analysis.covariates", "set analysis.method to ancova"),
        (ANCOVA, {"assumptions": {"visits": VISITS}}, "assumptions.visits", "set analysis.method to mmrm"),
        (ANCOVA, {"assumptions": {"baseline_correlation": 0.7}}, "assumptions.baseline_correlation", "keep one"),
        (ANCOVA, {"assumptions": {"sd_test": 12}}, "assumptions.sd_test", "one residual variance"),
        (ANCOVA, {"analysis": {"covariates": None}}, "analysis.covariates", "is missing"),
        (ANCOVA, {"analysis": {"strata": ["Baseline"]}}, "analysis.strata", "only once"),
        (ANCOVA, {"observed": [{"name": "a", "test": ARM, "control": ARM}]}, "observed.0", "test_vs_control"),
        (
            ANCOVA,
            {"reestimation": {"pilot_total": 10, "max_total": 99}},
            "reestimation.pilot_total",
            "at least 11",
        ),
        (MMRM, {"assumptions": {"r_squared": 0.3}}, "analysis.covariates", "is missing"),
        (MMRM, {"size": {"dropout": 0.3}}, "size.dropout", "already allow"),
        (MMRM, {"size": {"n_control": 4}}, "size.n_control", "at least 9"),
        (MMRM, {"reestimation": {"pilot_total": 40, "max_total": 400}}, "reestimation", "use t or ancova"),
        (MMRM, {"document": {"missing_data": {"primary": "complete_cases"}}}, "document.missing_data.primary", "drop"),
        (MMRM, visits(times=[1, 3, 2, 4]), "assumptions.visits.times", "must rise"),
        (MMRM, visits(times=[1, 1.000001, 2, 4]), "assumptions.visits.times", "so close"),
        (MMRM, visits(observed=[0.1, 0.2, 0.2, 0.3]), "assumptions.visits.observed", "not the share lost"),
        (MMRM, visits(observed_test=[1, 0.9]), "assumptions.visits.observed_test", "2 shares for 4 times"),
    ],
)
def test_refusals(base, changes, key, message):
    with pytest.raises(reportgen.DesignError, match=message) as refused:
        results_of(base, **changes)
    assert [problem.key for problem in refused.value.problems] == [key]


@pytest.mark.parametrize("changes", [{}, {"size": {"n_control": 60}}, {"interim": {"looks": [0.5, 1]}}])
def test_no_one_is_called_evaluable_where_losses_are_in_the_model(changes):
    pages, charts = pages_of(merge(MMRM, changes))
    assert "evaluable" not in f"{pages.memo} {charts}".lower()
    assert "by-dropout" in charts
    assert "No outcome will be imputed" in pages.memo


def test_a_scenario_is_not_drawn_against_an_assumption_that_it_lacks():
    plain = {"analysis": {"method": "t", "covariates": None}, "assumptions": {"r_squared": None}}
    charts = pages_of(ANCOVA | {"scenarios": {"plain": plain}})[1]
    assert [len(panel.lines) for panel in charts["by-r-squared"].content] == [1, 1]
    assert len(charts["size-by-sd"].content[0].lines) == 2


def test_the_protocol_gives_each_endpoint_s_own_model():
    second = SECOND | {"analysis": {"method": "ancova", "covariates": ["height"], "strata": ["sex"]}}
    text = memo_text(ANCOVA, coprimary={"correlation": 0, "endpoints": [second]})
    assert "terms for treatment and baseline." in text
    assert "terms for treatment, height and sex." in text
