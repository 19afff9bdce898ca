"""Stratified and adjusted rates as a design uses them: what is exact, what is simulated, and what is refused."""

import numpy as np
import pytest
from support import BINARY, memo_text, pages_of, results_of

import reportgen
from reportgen.inputs.tree import merge
from reportgen.trial.margin import endpoint_of

METHODS = ["score", "miettinen_nurminen", "mantel_haenszel", "logistic"]
STRATA = [{"name": "Mild", "share": 0.5, "control_rate": 0.9}, {"name": "Severe", "share": 0.5, "control_rate": 0.7}]
NAMED = BINARY | {"analysis": {"method": "mantel_haenszel", "strata": ["severity"]}, "size": {"power": 0.9}}
ASSUMED = NAMED | {"assumptions": {"strata": STRATA}}
EQUIVALENCE = {"objective": "equivalence", "margin": {"value": None, "lower": -0.12, "upper": 0.15}}


def tables(*counts):
    strata = [{"test": {"count": a, "n": m}, "control": {"count": b, "n": n}} for a, m, b, n in counts]
    return [{"name": "All", "strata": strata}]


THREE = tables((71, 90, 73, 88), (40, 55, 44, 57), (18, 30, 17, 29))


def codes(results):
    return [finding.code for finding in results.findings]


@pytest.mark.parametrize(("method", "size"), [("cmh", 315.22269), ("miettinen_nurminen", 322.46146)])
def test_sizes(method, size):
    # A second implementation, with the variance of gsDesign2 1.1.5
    assert results_of(ASSUMED, analysis={"method": method}).size.n_control_unrounded == pytest.approx(size, rel=1e-7)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("form", [{}, EQUIVALENCE])
def test_strata_that_are_alike_need_the_unstratified_size(method, form):
    alike = [stratum | {"control_rate": 0.8, "test_rate": 0.81} for stratum in STRATA]
    design = merge(merge(NAMED, form), {"analysis": {"method": method}, "arms": {"ratio": 2}})
    stratified = results_of(design | {"assumptions": {"strata": alike}}).size
    unstratified = results_of(design, assumptions={"test_rate": 0.81}).size
    assert stratified.n_control_unrounded == pytest.approx(unstratified.n_control_unrounded)


@pytest.mark.parametrize(("method", "plain"), list(zip(METHODS, [*METHODS[:2], "wald", "wald"], strict=True)))
def test_the_unstratified_sums_are_never_called_exact(method, plain):
    results = reportgen.compute(reportgen.load(merge(NAMED, {"analysis": {"method": method}})))
    size, own = results.size, results_of(NAMED | {"analysis": {"method": plain}}).size
    assert (size.n_control, size.power, size.type1_error) == (own.n_control, own.power, own.type1_error)
    assert not any([size.exact, size.power_is_exact, size.type1_error_is_exact, results.analysis.counts])
    assert results.simulation is None
    text = memo_text(NAMED, analysis={"method": method})
    assert f"the size, power and type I error are those of the {size.stand_in}" in text
    assert "exact" not in text.lower()


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize(
    "feature",
    [
        {},
        EQUIVALENCE,
        {"interim": {"looks": [0.5, 1]}},
        {"hierarchy": {"steps": [{"claim": "noninferiority"}, {"claim": "superiority"}]}},
        {
            "coprimary": {
                "correlation": 0.5,
                "endpoints": [
                    {
                        "endpoint": BINARY["endpoint"] | {"name": "eradication"},
                        "assumptions": {"strata": STRATA},
                        "margin": {"value": -0.11},
                    }
                ],
            }
        },
    ],
    ids=["alone", "equivalence", "interim", "hierarchy", "coprimary"],
)
def test_assumed_strata_are_simulated_and_written_up(method, feature):
    design = merge(merge(ASSUMED, feature), {"analysis": {"method": method}, "simulation": {"trials": 5000}})
    results = results_of(design)
    size, found = results.size, results.simulation
    assert not any([size.exact, size.power_is_exact, size.type1_error_is_exact, size.stand_in])
    assert found.power == pytest.approx(size.power, abs=4 * found.power_se)
    assert found.type1_error == pytest.approx(0.025, abs=4 * found.type1_error_se)
    if results.hierarchy:
        assert found.steps[1] == pytest.approx(0.025, abs=0.01)
    assert "Severe: 50% of participants, with a rate of 0.70 in both arms" in memo_text(design, simulation=None)


@pytest.mark.parametrize("better", ["higher", "lower"])
def test_the_control_rate_moves_every_stratum_together(better):
    design = merge(ASSUMED, {"endpoint": {"better": better}, "margin": {"value": -0.1 if better == "higher" else 0.1}})
    table = results_of(design, sensitivity={"control_rate": [0.75, 0.92]}).sensitivity["control_rate"]
    moved = [stratum | {"control_rate": stratum["control_rate"] - 0.05} for stratum in STRATA]
    assert table.n_control == (results_of(design | {"assumptions": {"strata": moved}}).size.n_control, None)
    assert None not in results_of(design).sensitivity["control_rate"].power
    assert endpoint_of(reportgen.load(design)).possible_nuisance() == pytest.approx((0.1, 0.9))


def test_the_null_is_on_the_margin_even_where_a_stratum_has_no_room():
    lower, upper = endpoint_of(reportgen.load(merge(ASSUMED, EQUIVALENCE))).on_each_margin()
    assert lower.stratum_rates.test == pytest.approx([0.78, 0.58])
    assert upper.stratum_rates.test == pytest.approx([1, 0.9])


def test_assurance_under_narrow_priors_is_the_power():
    results = results_of(ASSUMED, priors={"control_rate": {"sd": 0.001}, "effect": {"sd": 0.0001}})
    assert results.assurance.value == pytest.approx(results.size.power, abs=1e-3)


@pytest.mark.parametrize(
    ("method", "scale", "margin", "limits"),
    [
        ("mantel_haenszel", "risk_ratio", 1.2, [0.8507077933, 1.0776565394]),  # metafor 3.8-1, rma.mh
        ("mantel_haenszel", "odds_ratio", 1.5, [0.50761204079, 1.36834953617]),  # stats::mantelhaen.test
        ("logistic", "difference", 0.1, -0.032736369458 + np.array([-1, 1]) * 1.959963985 * 0.045359874311),  # glm
    ],
)
def test_observed_strata_of_a_bad_outcome(method, scale, margin, limits):
    changes = {"endpoint": {"better": "lower", "scale": scale}, "margin": {"value": margin}, "observed": THREE}
    (found,) = results_of(NAMED, analysis={"method": method}, **changes).observed
    assert [found.lower, found.upper] == pytest.approx(limits)
    assert (found.method, found.noninferior) == (method, True)


def test_totals_are_judged_by_the_unstratified_test_under_its_own_name():
    results = results_of(NAMED, observed=[{"name": "All", **THREE[0]["strata"][0]}])
    assert results.observed[0].method == "wald"
    assert "result_not_adjusted" in codes(results)
    assert "result_not_adjusted" not in codes(results_of(NAMED, observed=THREE))


def test_a_ratio_with_no_event_in_an_arm_has_no_estimate_and_no_success():
    changes = {"endpoint": {"better": "lower", "scale": "risk_ratio"}, "margin": {"value": 1.2}}
    design = merge(NAMED, changes | {"observed": tables((0, 20, 3, 20), (0, 30, 0, 30))})
    results = results_of(design)
    assert (results.observed[0].estimate, results.observed[0].noninferior) == (None, False)
    assert "estimate_undefined" in codes(results)
    assert "has no finite estimate" in memo_text(design)


def test_the_figures():
    charts = pages_of(ASSUMED | {"observed": THREE})[1]
    rows = charts["strata-1-1"].content.rows
    assert [row.estimate for row in rows[:2]] == pytest.approx([71 / 90 - 73 / 88, 40 / 55 - 44 / 57])
    assert rows[-1].limits == pytest.approx((-0.1216683627, 0.05619641224))  # metafor 3.8-1, rma.mh
    sizes = charts["strata-spread"].content[0].lines[0].curve.y
    assert sizes[0] == pytest.approx(results_of(NAMED).size.n_control_unrounded, rel=1e-4)


SCORE = {"analysis": {"method": "score"}}


@pytest.mark.parametrize(
    ("base", "changes", "message"),
    [
        (ASSUMED, {"assumptions": {"strata": {"0": {"share": 0.4}}}}, "add up to 0.9, and not to 1"),
        (ASSUMED, {"assumptions": {"strata": {"0": {"name": "Severe"}}}}, "'Severe' is used twice"),
        (ASSUMED, {"assumptions": {"control_rate": 0.8}}, "control_rate: cannot stand with assumptions.strata"),
        (ASSUMED, {"assumptions": {"test_rate": 0.8}}, "test_rate: cannot stand with assumptions.strata"),
        (ASSUMED, {"assumptions": {"strata": {"0": {"test_rate": 0.6}}}}, "assumptions.strata: puts test versus"),
        (ASSUMED, {"endpoint": {"scale": "risk_ratio"}, "margin": {"value": 0.8}}, "unless endpoint.scale is diff"),
        (ASSUMED, {"analysis": {"method": "wald", "strata": None}}, "assumptions.strata: has no effect unless the me"),
        (ASSUMED, {"priors": {"control_rate": {"sd": 0.4}}}, "too wide for a beta prior about 0.80"),
        (NAMED, {"analysis": {"covariates": ["age"]}}, "covariates: has no effect unless the method is"),
        (NAMED, {"analysis": {"method": "logistic", "covariates": ["age"]}, "observed": THREE}, "fitted estimate"),
        (NAMED, {"size": {"formula": "exact"}}, "single table"),
        (NAMED, SCORE | {"size": {"formula": "exact"}}, "single table"),
        (NAMED, SCORE | {"reestimation": {"pilot_total": 100, "max_total": 900}}, "single table"),
        (NAMED, {"analysis": {"method": "score", "calibrate": [0.7, 0.9]}}, "single table"),
        (NAMED, SCORE | {"margin": {"shape": "hybrid"}}, "cannot go with a stratified analysis"),
        (NAMED, SCORE | {"endpoint": {"scale": "odds_ratio"}, "margin": {"value": 0.5}}, "to mantel_haenszel"),
    ],
)
def test_refusals(base, changes, message):
    with pytest.raises(reportgen.DesignError, match=message):
        results_of(base, **changes)
