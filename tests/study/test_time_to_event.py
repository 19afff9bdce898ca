"""Times to an event: the forms of the assumptions, the absolute scales, and what the documents say of them."""

import math

import pytest
from scipy import integrate
from support import BINARY, SURVIVAL, memo_text, pages_of, results_of

import reportgen
from reportgen.inputs.tree import merge


def at(months, value):
    return {"at_months": months, "value": value}


TIMES = {"accrual_months": 24, "followup_months": 24}
HAZARD = merge(SURVIVAL, {"assumptions": {"control_median": 24}, "size": TIMES})
FIXED = merge(SURVIVAL, {"assumptions": {"control_risk": at(12, 0.3)}, "size": {"fixed_followup_months": 12}})
LANDMARK = SURVIVAL | {
    "endpoint": SURVIVAL["endpoint"] | {"scale": "survival_difference", "at_months": 24},
    "assumptions": {"control_survival": at(24, 0.8), "dropout_per_year": 0.05},
    "margin": {"value": -0.1},
    "size": {"power": 0.8, **TIMES},
}
RISK = merge(LANDMARK, {"endpoint": {"scale": "risk_difference"}, "margin": {"value": 0.1}})
MEAN = merge(LANDMARK, {"endpoint": {"scale": "rmst_difference"}, "margin": {"value": -1.5}})
AT_A_PLANNED_TIME = pytest.mark.parametrize("design", [FIXED, LANDMARK, MEAN], ids=["fixed", "landmark", "mean"])


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"control_survival": at(48, 0.25)}, "a survival of 25% at 48 months"),
        ({"control_risk": at(48, "75%")}, "a risk of 75% by 48 months"),
        ({"control_events_per_year": math.log(2) / 2}, "0.34657 events per person-year"),
    ],
)
def test_one_curve_in_any_form_gives_one_size_and_is_repeated_as_given(form, words):
    changes = {"assumptions": {"control_median": None, **form}}
    assert results_of(HAZARD, **changes).size.n_control_unrounded == pytest.approx(
        results_of(HAZARD).size.n_control_unrounded
    )
    text = memo_text(HAZARD, **changes)
    assert words in text
    assert "median time to event" not in text.lower()


def test_two_survivals_give_the_events_without_any_accrual():
    stated = {"hazard_ratio": None, "control_survival": at(24, 0.7), "test_risk": at(12, 0.17), "weibull_shape": 0.9}
    results = results_of(SURVIVAL, assumptions=stated)
    assert results.assumed.effect == pytest.approx(math.log(0.83) / math.log(0.7) * 2**0.9)
    assert (results.size.n_total, list(results.sensitivity)) == (None, ["test_risk"])


def test_without_censoring_the_size_is_that_of_the_wald_test_of_rates():
    rates = results_of(BINARY, assumptions={"test_rate": 0.78}, analysis={"method": "wald"})
    curves = results_of(LANDMARK, assumptions={"test_survival": at(24, 0.78), "dropout_per_year": 0})
    assert curves.size.n_control_unrounded == pytest.approx(rates.size.n_control_unrounded)


@pytest.mark.parametrize(("better", "sign"), [("lower", 1), ("higher", -1)])
def test_a_risk_difference_is_a_survival_difference_turned_round(better, sign):
    def worked(design, benefit):
        return results_of(
            design,
            endpoint={"better": better},
            assumptions={"hazard_ratio": 1.1},
            margin=None,
            history={"control_vs_placebo": {"estimate": 0.25 * benefit, "se": 0.02}},
            observed=[{"name": "Result", "test_vs_control": {"estimate": 0.07 * benefit, "se": 0.03}}],
            simulation={"trials": 500},
        )

    survival, risk = worked(LANDMARK, sign), worked(RISK, -sign)
    assert sign * survival.margin.value < 0
    assert (survival.margin.value, survival.assumed.effect) == pytest.approx((-risk.margin.value, -risk.assumed.effect))
    assert (survival.size.n_control, survival.simulation.power) == (risk.size.n_control, risk.simulation.power)
    assert survival.observed[0].superior
    assert risk.observed[0].superior
    assert (survival.margin.restated[0].hazard_ratio > 1) == (better == "lower")


def test_a_margin_restated_on_another_scale_is_the_same_margin():
    shape = {"weibull_shape": 1.4}
    (limit,) = results_of(LANDMARK, assumptions=shape).margin.restated
    assert limit.hazard_ratio == pytest.approx(math.log(0.7) / math.log(0.8))
    gap, _ = integrate.quad(lambda t: 0.7 ** (t / 24) ** 1.4 - 0.8 ** (t / 24) ** 1.4, 0, 24)
    assert limit.rmst_difference == pytest.approx(gap)
    (from_mean,) = results_of(MEAN, assumptions=shape, margin={"value": gap}).margin.restated
    as_ratio = {"endpoint": {"scale": None, "at_months": None}, "margin": {"value": limit.hazard_ratio}}
    (from_ratio,) = results_of(LANDMARK, assumptions=shape, **as_ratio).margin.restated
    assert (from_mean.survival_difference, from_ratio.survival_difference) == pytest.approx((-0.1, -0.1))


@pytest.mark.parametrize("design", [LANDMARK, MEAN], ids=["landmark", "mean"])
@pytest.mark.parametrize(
    ("key", "value"),
    [("control_survival", 0.7), ("weibull_shape", 2), ("dropout_per_year", 0.2), ("hazard_ratio", 1.2)],
)
def test_a_row_of_sensitivity_is_the_design_with_that_value(design, key, value):
    design = merge(design, {"assumptions": {"hazard_ratio": 1.05}})
    table = results_of(design, sensitivity={key: [value]}).sensitivity[key]
    changed = results_of(design, assumptions={key: at(24, value) if key == "control_survival" else value})
    assert table.n_control == (changed.size.n_control,)


def test_fewer_events_cost_power_only_where_the_trial_does_not_wait_for_them():
    fewer = {"sensitivity": {"control_risk": [0.2]}, "simulation": {"trials": 3000, "sensitivity": True}}
    fixed = results_of(FIXED, **fewer).sensitivity["control_risk"]
    waiting = results_of(FIXED, size={"fixed_followup_months": None, **TIMES}, **fewer).sensitivity["control_risk"]
    assert fixed.power[0] < 0.65 < 0.8 < waiting.power[0]
    assert (*fixed.simulated_power, *waiting.simulated_power) == pytest.approx((*fixed.power, *waiting.power), abs=0.03)


@AT_A_PLANNED_TIME
def test_interim_analyses_keep_their_level_and_their_power(design):
    results = results_of(design, interim={"looks": [0.5, 1], "efficacy": "pocock"}, simulation={"trials": 8000})
    found = results.simulation
    assert found.power == pytest.approx(results.size.power, abs=4 * found.power_se)
    assert found.type1_error == pytest.approx(0.025, abs=4 * found.type1_error_se)


@AT_A_PLANNED_TIME
def test_it_can_be_the_first_or_a_further_coprimary_endpoint(design):
    def beside(first, second):
        block = {key: second[key] for key in ("endpoint", "assumptions", "margin")}
        return merge(first, {"size": design["size"], "coprimary": {"correlation": 0.3, "endpoints": [block]}})

    one, other = beside(design, BINARY), beside(BINARY, design)
    assert results_of(one).size.n_control == results_of(other).size.n_control > results_of(design).size.n_control
    assert all("after the last participant is randomized" in memo_text(both) for both in (one, other))


@pytest.mark.parametrize("design", [LANDMARK, MEAN, merge(HAZARD, {"size": {"formula": "lachin_foulkes"}})])
def test_assurance_under_a_narrow_prior_is_the_power(design):
    results = results_of(design, assumptions={"weibull_shape": 0.8}, priors={"effect": {"sd": 1e-4}})
    assert results.assurance.value == pytest.approx(results.size.power, abs=1e-4)


def test_an_equivalence_limit_that_no_curve_can_reach_is_not_simulated():
    limits = {"value": None, "lower": -0.1, "upper": 0.25}
    results = results_of(LANDMARK, objective="equivalence", margin=limits, simulation={"trials": 4000})
    assert [limit.value for limit in results.margin.restated] == [-0.1]
    assert results.simulation.type1_error == pytest.approx(0.025, abs=0.01)


def test_a_scenario_s_curve_is_not_drawn_against_another_form():
    scenarios = {
        "later": {"assumptions": {"control_survival": at(60, 0.6)}},
        "median": {"assumptions": {"control_survival": None, "control_median": 40}},
    }
    charts = pages_of(LANDMARK | {"scenarios": scenarios})[1]
    assert [len(panel.lines) for panel in charts["by-control-survival"].content] == [1, 1]


def test_strata_and_covariates_change_the_words_and_not_the_size():
    adjusted = {"analysis": {"strata": ["region"], "covariates": ["age", "stage"]}}
    assert results_of(HAZARD, **adjusted).size == results_of(HAZARD).size
    assert "covariates age and stage as its terms, and is stratified by region" in memo_text(HAZARD, **adjusted)


@pytest.mark.parametrize(
    ("design", "words"),
    [
        (LANDMARK, ["as few as 70% under", "hazard ratio of 1.60", "A lower hazard makes θ higher", "lie above −0.10"]),
        (RISK, ["as many as 30% under", "A lower hazard makes θ lower", "lie below 0.10"]),
        (MEAN, ["on average 21.51 of the first 24 months", "as few as 20.01", "lie above −1.50"]),
        (HAZARD, ["a survival at 24 months of 40.6% against 50.0%"]),
    ],
)
def test_the_memo_points_the_right_way(design, words):
    text = memo_text(design)
    assert [phrase for phrase in words if phrase not in text] == []


@pytest.mark.parametrize(
    ("design", "changes", "message"),
    [
        (LANDMARK, {"assumptions": {"control_median": 9}}, "control_survival: cannot stand with assumptions.control_m"),
        (HAZARD, {"assumptions": {"test_risk": at(9, 0.1)}}, "test_risk: cannot stand with assumptions.hazard_ratio"),
        (LANDMARK, {"endpoint": {"at_months": 48}}, "at_months: is a time that no one is followed to"),
        (LANDMARK, {"size": {"followup_months": None, "fixed_followup_months": 23}}, "no one is followed to"),
        (LANDMARK, {"endpoint": {"at_months": None}}, "at_months: is missing"),
        (HAZARD, {"endpoint": {"at_months": 12}}, "at_months: has no effect unless endpoint.scale"),
        (BINARY, {"endpoint": {"at_months": 12}}, "at_months: has no effect unless the endpoint type"),
        (LANDMARK, {"margin": {"value": 0.1}}, r"must be below 0 .* lower \(of the hazard\).* written -0.1"),
        (RISK, {"margin": {"value": -0.1}}, "must be above 0"),
        (LANDMARK, {"margin": {"value": -0.85}}, "margin.value: .* no survival curve can have"),
        (MEAN, {"margin": {"value": "-5%"}}, "with no percent sign"),
        (HAZARD, {"margin": {"value": 0.03}}, "set endpoint.scale to survival_difference or risk_difference"),
        (LANDMARK, {"margin": {"value": None, "index": 0.1}}, "no inferiority index"),
        (
            LANDMARK,
            {"assumptions": {"test_survival": at(24, 0.65)}},
            "test_survival: puts test versus control at -0.15",
        ),
        (LANDMARK, {"assumptions": {"control_survival": None}}, "control_median: is missing; .* control_survival"),
        (LANDMARK, {"size": {"formula": "lachin_foulkes"}}, "cannot go with the kaplan_meier method"),
        (SURVIVAL, {"size": {"formula": "lachin_foulkes"}}, "accrual_months: is missing; lachin_foulkes"),
        (LANDMARK, {"size": {"followup_months": 12}, "interim": {"looks": [0.5, 1]}}, "write at least 24"),
        (LANDMARK, {"sensitivity": {"control_risk": [0.1]}}, "no effect without assumptions.control_risk"),
        (FIXED, {"size": {"events": 300}}, "does not wait for events"),
        (FIXED, {"size": {"followup_months": 6}}, "cannot stand with size.followup_months"),
        (HAZARD, {"size": {"ramp_up": [{"months": 30, "pace": 0.5}]}}, "ramp_up: lasts 30 months"),
        (
            HAZARD,
            {"assumptions": {"control_median": None, "control_events_per_year": 0.1, "weibull_shape": 2}},
            "weibull_shape: contradicts control_events_per_year",
        ),
    ],
)
def test_refusals(design, changes, message):
    with pytest.raises(reportgen.DesignError, match=message):
        results_of(design, **changes)


def test_a_survival_may_be_a_percentage_beside_a_margin_in_months():
    assert results_of(MEAN, assumptions={"control_survival": at(24, "80%")}).size == results_of(MEAN).size
