"""The verdict follows the analysis sets that the protocol names, and waits for each of them."""

import pytest
from samples.arms import PLACEBO
from support import BINARY, CONTINUOUS, SURVIVAL, memo_text, results_of

from reportgen.inputs.tree import merge
from reportgen.study.conclusions import trial_verdict, verdict

# Hazard ratios with their 95% limits, against a margin of 1.3.
FAILS, NONINFERIOR, SUPERIOR = (1.15, 0.95, 1.392), (0.95, 0.785, 1.15), (0.76, 0.635, 0.91)
STROKE = {
    "endpoint": {"name": "stroke", "type": "time_to_event", "better": "lower"},
    "assumptions": {"control_median": 60, "hazard_ratio": 0.8},
}
ONE_CLAIM = merge(
    SURVIVAL, {"size": {"accrual_months": 24, "followup_months": 24}, "assumptions": {"control_median": 24}}
)
IN_SEQUENCE = ONE_CLAIM | {"hierarchy": {"steps": [{"claim": "noninferiority"}, {"claim": "superiority"}]}}
LOOKS = {"looks": [0.75, 1]}


def result(analysis_set, figures, **more):
    quoted = dict(zip(("estimate", "lower", "upper"), figures, strict=True))
    return {"name": analysis_set, "analysis_set": analysis_set, "test_vs_control": quoted, **more}


def judged(base, decided_by, *observed, **changes):
    document = {"analysis_sets": {"decided_by": decided_by}} if decided_by else None
    return results_of(base, observed=list(observed), document=document, **changes)


@pytest.mark.parametrize(
    ("decided_by", "decision"),
    [(None, "failure"), ("both", "failure"), ("full", "success"), ("per_protocol", "failure")],
)
def test_one_claim_has_the_verdict_of_its_deciding_sets(decided_by, decision):
    found = judged(ONE_CLAIM, decided_by, result("full", NONINFERIOR), result("per_protocol", FAILS))
    assert found.verdict.decision == decision


@pytest.mark.parametrize("base", [ONE_CLAIM, IN_SEQUENCE])
@pytest.mark.parametrize(("figures", "decision"), [(NONINFERIOR, "incomplete"), (FAILS, "failure")])
def test_a_missing_set_is_awaited_only_if_it_could_change_the_verdict(base, figures, decision):
    found = judged(base, "both", result("full", figures))
    assert found.verdict.decision == decision
    assert ("needed for the per-protocol set" in trial_verdict(found)) == (decision == "incomplete")


def test_one_of_two_deciding_sets_does_not_stop_the_trial():
    full, per_protocol = (result(name, NONINFERIOR, look=1) for name in ("full", "per_protocol"))
    (alone,) = judged(ONE_CLAIM, "both", full, interim=LOOKS).observed
    assert (alone.noninferior, alone.decision, alone.adjusted) == (True, "incomplete", None)
    assert {one.decision for one in judged(ONE_CLAIM, "both", full, per_protocol, interim=LOOKS).observed} == {
        "success"
    }


def test_more_arms_wait_for_both_sets_too():
    tests = {"test": None, "tests": [{"name": "high"}, {"name": "low"}]}
    doses = [result("full", (0, -0.05, 0.05), arm=arm) for arm in ("high", "low")]
    placebo = PLACEBO["means-margin"]["observed"][0] | {"analysis_set": "full"}
    for base, observed in [
        (BINARY | {"arms": tests, "analysis": {"multiplicity": "holm"}}, doses),
        (PLACEBO["means-margin"], [placebo]),
    ]:
        assert judged(base, "full", *observed).verdict.decision == "success"
        awaiting = judged(base, "both", *observed).verdict
        assert (awaiting.decision, awaiting.lacking_sets) == ("incomplete", ("per_protocol",))


@pytest.mark.parametrize("decided_by", ["both", "full", "per_protocol"])
def test_superiority_rests_on_the_full_set(decided_by):
    for full, per_protocol, standing in [(SUPERIOR, NONINFERIOR, "shown"), (NONINFERIOR, SUPERIOR, "not_shown")]:
        found = judged(IN_SEQUENCE, decided_by, result("full", full), result("per_protocol", per_protocol))
        assert found.verdict.steps == ("shown", standing)


def test_bioequivalence_is_decided_per_protocol_as_its_standard_wording_says():
    design = CONTINUOUS | {
        "layout": {"type": "crossover"},
        "objective": "equivalence",
        "endpoint": {"name": "Cmax", "type": "continuous", "scale": "ratio"},
        "assumptions": {"cv_within": 0.25},
        "margin": {"lower": 0.8, "upper": 1.25},
        "analysis": {"alpha_one_sided": 0.05},
        "observed": [
            {"name": name, "analysis_set": name, "within": {"estimate": ratio, "cv": 0.25, "per_sequence": [14, 14]}}
            for name, ratio in [("full", 0.85), ("per_protocol", 0.97)]
        ],
    }
    assert [one.equivalent for one in results_of(design).observed] == [False, True]
    assert "The trial succeeds: bioequivalence must be shown in the per-protocol set, and it is." in memo_text(design)


@pytest.mark.parametrize(("primary", "words"), [(SUPERIOR, "superior"), (NONINFERIOR, "not tested")])
def test_an_endpoint_that_the_sequence_does_not_reach_has_no_claim(primary, words):
    steps = [*IN_SEQUENCE["hierarchy"]["steps"], {"claim": "superiority", "endpoint": "stroke"}]
    observed = result("full", primary), result("full", SUPERIOR, endpoint="stroke")
    stroke = judged(IN_SEQUENCE, "full", *observed, hierarchy={"endpoints": [STROKE], "steps": steps}).observed[1]
    assert verdict(stroke).startswith(words)


def test_a_per_protocol_set_may_hold_less_than_the_full_one():
    def is_questioned(*sizes):
        observed = [
            {
                "name": name,
                "analysis_set": name,
                "look": 1,
                "test": {"count": 100, "n": n},
                "control": {"count": 100, "n": n},
            }
            for name, n in sizes
        ]
        found = judged(BINARY, None, *observed, size={"n_control": 200}, interim=LOOKS)
        return "look_off_schedule" in [finding.code for finding in found.findings]

    assert not is_questioned(("full", 150), ("per_protocol", 125))
    assert is_questioned(("full", 125), ("per_protocol", 125))
    assert is_questioned(("per_protocol", 125))
