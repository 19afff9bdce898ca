import pytest
from support import BINARY, CONTINUOUS, DESIGNS, SURVIVAL, results_of

import reportgen
from reportgen.study.vocabulary import CONCERNS

HISTORY = {"control_vs_placebo": {"estimate": 0.3, "lower": 0.2, "upper": 0.4}}
SOUND = BINARY | {"history": HISTORY}
WEAK = {
    "margin": None,
    "history": {"control_vs_placebo": {"estimate": 0.85, "se": 0.11}},
    "analysis": {"method": "synthesis"},
}
STEPS = [
    {"claim": "noninferiority"},
    {"claim": "superiority"},
    {"claim": "noninferiority", "endpoint": "b", "after": 1},
]
OTHER = {key: CONTINUOUS[key] for key in ("assumptions", "margin")} | {
    "endpoint": CONTINUOUS["endpoint"] | {"name": "b"}
}


def trials(*estimates):
    return [{"study": str(x), "estimate": x, "se": 0.02} for x in estimates]


def table(test, control, n=40):
    return [{"name": "A", "test": {"count": test, "n": n}, "control": {"count": control, "n": n}}]


CASES = {
    "type1_error_inflated": (SOUND, {"analysis": {"method": "chi_2013"}}),
    "power_below_target": (SOUND, {"size": {"n_control": 100}}),
    "margin_exceeds_control_effect": (SOUND, {"margin": {"value": -0.21}}),
    "margin_wider_than_m2": (SOUND, {"margin": {"value": -0.12}}),
    "margin_not_justified": (BINARY, {}),
    "slope_not_tangent": (SOUND, {"margin": {"shape": "hybrid", "slope": 0.1}}),
    "margin_outgrows_control_effect": (SOUND, {"margin": {"shape": "hybrid"}, "sensitivity": {"control_rate": [0.4]}}),
    "synthesis_not_discounted": (SOUND, {"margin": None, "analysis": {"method": "synthesis"}}),
    "history_heterogeneous": (BINARY, {"history": {"trials": trials(0.2, 0.3, 0.4)}}),
    "hartung_knapp_narrow": (BINARY, {"history": {"trials": trials(0.3, 0.301, 0.302), "hartung_knapp": True}}),
    "history_interval_asymmetric": (SOUND, {"history": {"control_vs_placebo": {"upper": 0.5}}}),
    "history_not_significant": (
        SOUND,
        {"margin": None, "history": {"confidence": 0.5, "control_vs_placebo": {"lower": -0.05, "upper": 0.65}}},
    ),
    "margin_from_point_estimate": (SOUND, {"margin": None, "history": {"confidence": 0}}),
    "review_excludes_plan": (SOUND, {"reestimation": {"pilot_total": 20, "max_total": 100}}),
    "history_too_weak": (SURVIVAL, WEAK | {"size": {"events": 500}}),
    "assumption_in_null": (SOUND, {"assumptions": {"test_rate": 0.7}, "size": {"power": None, "n_control": 99}}),
    "assurance_out_of_reach": (SOUND, {"priors": {"effect": {"sd": 0.1}, "target": 0.9}}),
    "prior_truncated": (SOUND, {"priors": {"effect": {"sd": 0.12}}}),
    "observed_interval_asymmetric": (
        SOUND,
        {"observed": [{"name": "A", "test_vs_control": {"estimate": 0, "lower": -0.1, "upper": 0.03}}]},
    ),
    "log_rank_as_cox": (SURVIVAL, {"analysis": {"method": "log-rank"}}),
    "hierarchy_branches": (SOUND, {"hierarchy": {"steps": STEPS, "endpoints": [OTHER]}}),
    "degenerate_interval": (SOUND, {"analysis": {"method": "wald"}, "observed": table(40, 40)}),
    "look_off_schedule": (SOUND, {"interim": {"looks": [0.5, 1]}, "observed": [table(30, 30)[0] | {"look": 1}]}),
    "published_value_differs": (
        SOUND,
        {"published": [{"label": "N", "path": "size.n_test", "value": 9, "source": "S"}]},
    ),
}


@pytest.mark.parametrize("code", CASES)
def test_each_finding_is_raised_with_its_numbers(code):
    base, changes = CASES[code]
    (finding,) = [finding for finding in results_of(base, **changes).findings if finding.code == code][:1]
    assert code == "degenerate_interval" or any(c.isdigit() for c in finding.message)
    assert finding.severity == "note" or code in CONCERNS or code == "published_value_differs"


def test_a_sound_design_has_none():
    assert results_of(SOUND).findings == ()


def test_a_history_too_weak_for_the_power_gives_its_ceiling():
    ceiling = results_of(SURVIVAL, **WEAK, size={"events": 500}).size.power_ceiling
    powers = [results_of(SURVIVAL, **WEAK, size={"events": n}).size.power for n in (10, 100, 1000, 2000, 10_000, 10**6)]
    assert ceiling - 0.01 < max(powers) <= ceiling
    with pytest.raises(reportgen.DesignError, match=f"ceiling is {100 * ceiling:.1f}%"):
        results_of(SURVIVAL, **WEAK)


def test_a_look_is_judged_by_its_own_boundary():
    def decision(estimate, look):
        result = {"name": "A", "look": look, "test_vs_control": {"estimate": estimate, "se": 0.12}}
        return (
            results_of(SURVIVAL, interim={"looks": [0.5, 1], "futility": "pocock"}, observed=[result])
            .observed[0]
            .decision
        )

    assert [decision(*case) for case in [(0.98, 1), (0.98, 2), (0.85, 1), (1.3, 1), (1.3, 2)]] == [
        "continue", "success", "success", "futility", "failure",
    ]  # fmt: skip


def test_tolerance_is_half_a_unit_of_the_last_digit_typed():
    entries = [
        {"label": "P", "path": "size.power", "value": x, "source": "S"} for x in ("0.8", "80%", "0.800", "80.0%")
    ]
    assert [entry.agrees for entry in results_of(BINARY, published=entries).published] == [True, True, False, False]


@pytest.mark.parametrize("path", sorted(DESIGNS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_explains_each_disagreement_and_no_more(path):
    published = reportgen.compute(reportgen.load(path), simulate=False).published
    assert all(entry.agrees or entry.note for entry in published)
    explained = {entry.note for entry in published if entry.status != "agrees"}
    assert all(entry.note in explained for entry in published if entry.note)


def test_results_are_frozen_and_show_in_a_notebook():
    results = results_of(BINARY, study={"title": "<b>x</b>"})
    with pytest.raises(AttributeError):
        results.size.n_control = 1
    with pytest.raises(TypeError):
        results.sensitivity["x"] = None
    assert "&lt;b&gt;x" in results._repr_html_()
    assert "510 (255 test, 255 control)" in results._repr_html_()


def test_two_hundred_thousand_per_arm():
    size = results_of(BINARY, margin={"value": -0.0035}).size
    assert size.n_control > 200_000
    assert (size.power, size.type1_error) == pytest.approx((0.8, 0.025), abs=1e-3)


def test_a_further_endpoint_hides_no_inflated_error():
    design = SOUND | {"assumptions": {"control_rate": 0.95}, "analysis": {"method": "wald"}, "size": {"n_control": 80}}
    alone, joint = results_of(design), results_of(design, coprimary={"correlation": 0, "endpoints": [OTHER]})
    assert joint.size.type1_error == alone.size.type1_error > 0.03
    block = {key: design[key] for key in ("endpoint", "assumptions", "margin", "analysis")}
    second = results_of(CONTINUOUS, size=design["size"], coprimary={"correlation": 0, "endpoints": [block]})
    assert all("type1_error_inflated" in [finding.code for finding in r.findings] for r in (joint, second))


def test_a_moving_margin_is_held_against_m1_where_it_is_used():
    findings = results_of(SOUND, margin={"shape": "hybrid"}, observed=table(150, 160, 500)).findings
    assert "margin_exceeds_control_effect" in [finding.code for finding in findings]


@pytest.mark.parametrize("base", [BINARY, CONTINUOUS])
def test_an_endpoint_tested_only_for_superiority_needs_no_margin(base):
    block = {"endpoint": base["endpoint"] | {"name": "b"}, "assumptions": base["assumptions"]}
    results = results_of(
        SOUND, hierarchy={"endpoints": [block], "steps": [STEPS[0], {"claim": "superiority", "endpoint": "b"}]}
    )
    assert results.findings == ()
    assert results.hierarchy.steps[1].power_alone == pytest.approx(0.025, abs=0.002)


@pytest.mark.parametrize(("reason", "is_raised"), [("Illustrative text, to be replaced.", True), ("Agreed.", False)])
def test_a_starters_stand_in_text_is_noted(reason, is_raised):
    found = results_of(BINARY, margin={"justification": reason})
    assert ("starter_text_left" in [finding.code for finding in found.findings]) == is_raised
