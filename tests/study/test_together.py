"""Interim analyses, co-primary endpoints, a hierarchy, equivalence and priors, in every combination."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import norm
from support import BINARY, STUDY, memo_text, results_of

import reportgen
from reportgen.inputs.tree import merge
from reportgen.spec.combinations import REFUSALS
from reportgen.trial.simulation import simulated_powers
from reportgen.trial.size import size_trial

ALPHA, TRIALS = 0.025, 40_000
NOISE = 4 * np.sqrt(ALPHA * (1 - ALPHA) / TRIALS)
CERTAIN = 3  # a benefit of 30 standard errors


def mean(name, difference=0.0, margin=-0.3):
    """With 200 in each arm the standard error is 0.1."""
    endpoint = {"name": name, "type": "continuous", "better": "higher"}
    limits = {"margin": {"value": margin}} if margin else {}
    return {"endpoint": endpoint, "assumptions": {"sd": 1, "difference": difference}, **limits}


BASE = {"study": STUDY, **mean("pain"), "size": {"n_control": 200}, "analysis": {"method": "z"}}
BASE["sensitivity"] = {"sd": [1], "difference": [0]}
LIMITS = {"value": None, "lower": -0.3, "upper": 0.35}
EQUIVALENCE = {"objective": "equivalence", "margin": LIMITS}
STEPS = [{"claim": "noninferiority"}, {"claim": "superiority"}, {"claim": "superiority", "endpoint": "sleep"}]
LOOKS = {"looks": [0.4, 0.7, 1], "efficacy": "pocock"}
BINDING = LOOKS | {"futility": "pocock", "binding": True}
INTERIMS = {
    "one analysis": None,
    "Pocock": LOOKS,
    "binding": BINDING,
    "stopping for superiority": LOOKS | {"stop_for": "superiority"},
    "binding, stopping for superiority": BINDING | {"stop_for": "superiority"},
}


def design_of(interim, pain=0.0, mood=None, sleep=None, correlation=0.5):
    design = merge(BASE, mean("pain", pain) | {"interim": interim, "size": {"power": 0.8}})
    if mood is not None:
        design["coprimary"] = {"correlation": correlation, "endpoints": [mean("mood", mood)]}
    if sleep is not None:
        design["hierarchy"] = {"steps": STEPS, "correlation": correlation, "endpoints": [mean("sleep", sleep, None)]}
    return design


def simulated_at(trial, truth):
    """The design's own tests and boundaries, with these true differences in place of the assumed ones."""
    first, *further = (one.assuming("difference", truth[one.design.endpoint.name]) for one in trial.endpoints)
    return simulated_powers(replace(trial, endpoint=first, rule=replace(trial.rule, further=tuple(further))), TRIALS)


@pytest.mark.parametrize("coprimary", [False, True], ids=["one primary", "co-primary"])
@pytest.mark.parametrize("interim", INTERIMS)
def test_the_familywise_error_holds_where_each_step_in_turn_is_the_first_false_claim(interim, coprimary):
    """The earlier claims are certain, or else nearly so and closely correlated, which lets the trial run longest."""
    design = design_of(INTERIMS[interim], mood=0 if coprimary else None, sleep=0.2, correlation=0.9)
    least_favourable = [
        (0, {"pain": -0.3, "mood": CERTAIN, "sleep": CERTAIN}),
        (1, {"pain": 0, "mood": CERTAIN, "sleep": CERTAIN}),
        (2, {"pain": CERTAIN, "mood": CERTAIN, "sleep": 0}),
        (2, {"pain": 0.2, "mood": CERTAIN, "sleep": 0}),
        *([(0, {"pain": CERTAIN, "mood": -0.3, "sleep": CERTAIN})] if coprimary else []),
    ]
    trial = size_trial(reportgen.load(design))
    errors = [simulated_at(trial, truth).claims[step] for step, truth in least_favourable]
    assert max(errors) <= ALPHA + NOISE
    assert errors[0] >= ALPHA - NOISE
    if "superiority" in interim or INTERIMS[interim] is None:
        assert errors[1] >= ALPHA - NOISE


@pytest.mark.parametrize("interim", [LOOKS, BINDING], ids=["Pocock", "binding"])
@pytest.mark.parametrize("coprimary", [False, True], ids=["one primary", "co-primary"])
def test_equivalence_holds_its_level_at_each_limit(interim, coprimary):
    wide = {"value": None, "lower": -0.6, "upper": 0.6}
    design = merge(design_of(interim), {"objective": "equivalence", "margin": wide})
    if coprimary:
        design["coprimary"] = {"correlation": 0.5, "endpoints": [mean("mood") | {"margin": {"lower": -3, "upper": 3}}]}
    trial = size_trial(reportgen.load(design))
    for limit in (-0.6, 0.6):
        assert simulated_at(trial, {"pain": limit, "mood": 0}).trial == pytest.approx(ALPHA, abs=NOISE)


def test_a_sequence_that_branches_does_not_hold_the_level_and_says_so():
    design = design_of(LOOKS | {"stop_for": "superiority"}, sleep=0.2, correlation=0)
    design["hierarchy"]["steps"] = [*STEPS[:2], STEPS[2] | {"after": 1}]
    assert sum(simulated_at(size_trial(reportgen.load(design)), {"pain": 0, "sleep": 0}).claims[1:]) > 1.5 * ALPHA
    assert "hierarchy_branches" in [finding.code for finding in results_of(design).findings]


def by_brute_force(found, effects, correlation, stops_at):
    """Pain, mood and sleep as normal paths, put through the protocol's rules one analysis at a time."""
    interim, trials, rng = found.interim, 200_000, np.random.default_rng(1)
    factor = np.linalg.cholesky(np.where(np.eye(3), 1, correlation))
    noise, time = np.zeros((3, trials)), 0
    running, shown, sizes = np.ones(trials, bool), np.zeros((3, trials), bool), np.zeros(trials)
    for k, look in enumerate(interim.looks):
        noise += factor @ rng.standard_normal((3, trials)) * np.sqrt(look - time)
        time = look
        superiority = noise / np.sqrt(look) + 10 * np.array(effects)[:, None] * np.sqrt(look)
        weaker = superiority[:2].min(axis=0) + 3 * np.sqrt(look)
        shown[0] |= running & (weaker > interim.efficacy_z[k])
        shown[1] |= running & shown[0] & (superiority[0] > interim.later_z[k])
        shown[2] |= running & shown[1] & (superiority[2] > interim.later_z[k])
        sizes[running] = interim.sizes[k]
        running &= ~shown[stops_at] & (weaker >= (interim.futility_z or [-9] * 2)[min(k, 1)])
    return shown.mean(axis=1), sizes.mean()


@pytest.mark.parametrize("correlation", [-0.3, 0.6])
@pytest.mark.parametrize("interim", list(INTERIMS)[1:])
def test_the_power_of_each_step_agrees_with_brute_force_and_with_the_simulation(interim, correlation):
    effects = 0.2, 0.02, 0.3
    design = design_of(INTERIMS[interim], *effects, correlation)
    found = results_of(design, simulation={"trials": 20_000})
    powers, expected_size = by_brute_force(found, effects, correlation, stops_at=int("superiority" in interim))
    assert [step.power for step in found.hierarchy.steps] == pytest.approx(powers, abs=0.004)
    assert found.simulation.steps == pytest.approx(powers, abs=0.015)
    assert found.interim.assumed.expected_size == pytest.approx(expected_size, abs=1)


def test_co_primary_endpoints_with_interim_analyses_agree_with_a_second_implementation():
    """Its 4,000,000 simulated trials gave 0.79927."""
    design = merge(BASE, mean("pain", margin=-0.4) | {"size": {"n_control": 150}})
    coprimary = {"correlation": 0.2, "endpoints": [mean("mood", margin=-0.35)]}
    found = results_of(design, interim={"looks": [0.4, 0.7, 1]}, coprimary=coprimary)
    assert found.size.power == pytest.approx(0.79927, abs=0.001)


def test_ten_endpoints_at_ten_analyses_agree_with_brute_force():
    looks, rng = np.arange(1, 11) / 10, np.random.default_rng(2)
    coprimary = {"correlation": 0.4, "endpoints": [mean(f"score {i}") for i in range(9)]}
    design = merge(BASE, {"coprimary": coprimary, "interim": {"looks": looks.tolist()}})
    trial = size_trial(reportgen.load(design))
    steps = 0.4**0.5 * rng.standard_normal((1, 10, 50_000)) + 0.6**0.5 * rng.standard_normal((10, 10, 50_000))
    z = np.cumsum(steps * 0.1**0.5 + 0.3, axis=1).min(axis=0) / np.sqrt(looks)[:, None]
    power = (z > np.array(trial.rule.looks.bounds.efficacy)[:, None]).any(axis=0).mean()
    assert trial.rule.powers([trial.endpoint], 200)[0] == pytest.approx(power, abs=0.008)


def test_co_primary_endpoints_and_then_a_hierarchy_multiply_when_independent():
    found = results_of(design_of(None, 0.2, 0, 0.3, correlation=0))
    passes = norm.sf(1.959964 - np.array([5, 3, 2, 3]))
    expected = [passes[0] * passes[1], passes[2] * passes[1], passes[1:].prod()]
    assert [step.power for step in found.hierarchy.steps] == pytest.approx(expected, abs=1e-6)
    assert found.size.power == pytest.approx(expected[0], abs=1e-6)


@pytest.mark.parametrize("interim", ["one analysis", "stopping for superiority"])
def test_superiority_has_the_target_power_at_the_effect_that_is_reported(interim):
    effect = results_of(design_of(INTERIMS[interim], sleep=0.2)).hierarchy.superior_at
    steps = results_of(design_of(INTERIMS[interim], effect, sleep=0.2)).hierarchy.steps
    assert steps[1].power_alone == pytest.approx(0.8, abs=1e-4)


def test_an_equivalence_trial_with_interim_analyses_has_its_power_and_assurance():
    interim = LOOKS | {"futility": "obrien_fleming"}
    changes = {"size": {"n_control": None, "power": 0.8}, "interim": interim}
    found = results_of(BASE, **EQUIVALENCE, **changes, priors={"effect": {"sd": 0.1}}, simulation={"trials": TRIALS})
    assert 0.8 <= found.size.power < 0.803
    assert found.simulation.power == pytest.approx(found.size.power, abs=4 * found.simulation.power_se)
    rng, times = np.random.default_rng(3), np.array(interim["looks"])[:, None]
    se = np.sqrt(2 / found.size.n_control / times)
    noise = np.cumsum(rng.standard_normal((3, 200_000)) * np.sqrt(np.diff(times, axis=0, prepend=0)), axis=0)
    estimates = rng.normal(0, 0.1, 200_000) + se * noise / np.sqrt(times)
    weaker = np.minimum(estimates + 0.3, 0.35 - estimates) / se
    going_on = np.vstack(
        [np.ones(200_000), np.cumprod(weaker[:2] > np.array(found.interim.futility_z)[:, None], axis=0)]
    )
    assurance = (going_on * (weaker > np.array(found.interim.efficacy_z)[:, None])).any(axis=0).mean()
    assert found.assurance.value == pytest.approx(assurance, abs=0.004)


def test_a_further_endpoint_s_method_must_go_with_the_trial_s_features():
    cure = {key: BINARY[key] for key in ("endpoint", "assumptions", "margin")} | {"analysis": {"method": "newcombe"}}
    with pytest.raises(reportgen.DesignError, match="interim analyses cannot go with the newcombe method"):
        results_of(BASE, interim=LOOKS, coprimary={"correlation": 0, "endpoints": [cure]})
    cure |= {"analysis": {"method": "chi_2013"}, "margin": {"lower": -0.1, "upper": 0.1}}
    with pytest.raises(reportgen.DesignError, match="chi_2013 cannot go with an objective of equivalence"):
        results_of(BASE, **EQUIVALENCE, coprimary={"correlation": 0, "endpoints": [cure]})


def asking_for(label):
    cure = {key: BINARY[key] for key in ("assumptions", "margin")} | {
        "endpoint": BINARY["endpoint"] | {"name": "relief"}
    }
    if label.endswith("size formula"):
        return {"size": {"formula": label.split()[1]}}
    return {
        "coprimary": {"coprimary": {"correlation": 0, "endpoints": [cure]}},
        "hierarchy": {"hierarchy": {"steps": STEPS[:2]}},
        "interim": {"interim": LOOKS},
        "reestimation": {"reestimation": {"pilot_total": 100, "max_total": 900}},
        "priors": {"priors": {"effect": {"sd": 0.02}}},
        "an objective of equivalence": {"objective": "equivalence", "margin": LIMITS},
        "conditional power": {"interim": LOOKS | {"futility": {"conditional_power": 0.1}}},
        "critical_value": {"analysis": {"critical_value": 2.1}},
        "a design with several test arms": {"arms": {"tests": [{"name": "high"}, {"name": "low"}]}},
        "placebo_arm": {"placebo_arm": {"ratio": 1}},
        "a crossover, paired or cluster layout": {"layout": {"type": "cluster", "cluster_size": 10, "icc": 0.05}},
        "hochberg": {"analysis": {"multiplicity": "hochberg"}},
        "calibrate": {"analysis": {"calibrate": [0.7, 0.9]}},
    }[label]


@pytest.mark.parametrize("refusal", REFUSALS, ids=lambda refusal: refusal.feature.label)
def test_each_refusal_gives_its_reason(refusal):
    for other in refusal.others:
        with pytest.raises(reportgen.DesignError) as refused:
            results_of(merge(BINARY, asking_for(other.label)), **asking_for(refusal.feature.label))
        assert any(refusal.reason in problem.message for problem in refused.value.problems)


def seen(endpoint, z, look=None, name="Full set"):
    """A result whose z is measured from no difference; from the margin it is 3 more, at full information."""
    se = 0.1 / np.sqrt(LOOKS["looks"][look - 1] if look else 1)
    estimate = {"estimate": float(z * se), "se": float(se)}
    return {"name": f"{name} {look or ''}".strip(), "endpoint": endpoint, "look": look, "test_vs_control": estimate}


@pytest.mark.parametrize(
    ("interim", "observed", "decision", "steps"),
    [
        ("one analysis", [("pain", 3), ("mood", 0), ("sleep", 3)], "success", "shown shown shown"),
        ("one analysis", [("pain", 1), ("mood", 0), ("sleep", 9)], "success", "shown not_shown not_tested"),
        ("one analysis", [("pain", 9), ("mood", -2), ("sleep", 9)], "failure", "not_shown not_tested not_tested"),
        ("one analysis", [("pain", 3), ("mood", 0)], "success", "shown shown no_result"),
        ("one analysis", [("pain", 3)], "incomplete", "no_result not_tested not_tested"),
        ("one analysis", [("pain", -2)], "failure", "not_shown not_tested not_tested"),
        ("one analysis", [("pain", 0), ("pain", -2, None, "Per protocol"), ("mood", 0)], "failure", None),
        # 2.1 would do at the full level, but not against Pocock's boundary.
        ("Pocock", [("pain", 2.1, 1), ("mood", 1, 1)], "success", "shown not_shown not_tested"),
        ("Pocock", [("pain", 2, 1), ("mood", 0, 1), ("pain", -1, 2), ("mood", 2, 2)], "continue", None),
        ("binding", [("pain", 2, 1), ("mood", -3, 1)], "futility", "not_shown not_tested not_tested"),
        ("binding", [("pain", 2, 1), ("mood", -3, 1), ("pain", 2, 3), ("mood", 2, 3)], "futility", None),
        ("stopping for superiority", [("pain", 2.1, 1), ("mood", 1, 1)], "continue", "shown not_shown not_tested"),
        ("stopping for superiority", [("pain", 3, 1), ("mood", 1, 1)], "success", "shown shown no_result"),
        (
            "stopping for superiority",
            [("pain", 1, 1), ("mood", 1, 1), ("pain", -1, 3), ("mood", 1, 3)],
            "success",
            None,
        ),
    ],
)
def test_all_the_results_give_one_verdict(interim, observed, decision, steps, remember):
    remember("reportgen.trial.decision.chances_of")  # the cases share their designs, and differ in the results
    design = design_of(INTERIMS[interim], mood=0, sleep=0.2) | {"observed": [seen(*one) for one in observed]}
    found = results_of(design)
    assert found.verdict.decision == decision
    assert steps is None or found.verdict.steps == tuple(steps.split())


def test_a_result_is_checked_against_its_own_endpoint():
    design = design_of(None, mood=0)
    with pytest.raises(reportgen.DesignError, match="not among the endpoints; write pain or mood"):
        results_of(design, observed=[seen("mod", 0)])
    cure = {key: BINARY[key] for key in ("endpoint", "assumptions", "margin")}
    arms = {"name": "Full set", "endpoint": "cure", "test": {"count": 80, "n": 100}, "control": {"count": 82, "n": 100}}
    found = results_of(design, coprimary={"endpoints": [cure]}, observed=[arms]).observed[0]
    assert found.lower == results_of(BINARY, observed=[arms | {"endpoint": None}]).observed[0].lower


@pytest.mark.parametrize(
    ("interim", "has_size"),
    [*product(["one analysis", "Pocock"], [True, False]), ("binding, stopping for superiority", True)],
)
def test_the_memo_of_everything_together_gives_the_verdict(interim, has_size):
    look = 3 if INTERIMS[interim] else None
    observed = [seen("pain", 3, look), seen("mood", 0, look), seen("sleep", 1, look)]
    design = design_of(INTERIMS[interim], mood=0, sleep=0.2) | {"observed": observed}
    without_size = {
        "size": None,
        "sensitivity": None,
        "coprimary": {"correlation": None},
        "hierarchy": {"correlation": None},
    }
    text = memo_text(design, **({} if has_size else without_size))
    assert "superiority in pain is shown; superiority in sleep is not shown." in text
    assert "None" not in text


def test_re_estimation_for_equivalence_agrees_with_brute_force_and_keeps_its_floor():
    review = {"pilot_total": 100, "min_total": 240, "max_total": 400}
    margin = {"value": None, "lower": -0.15, "upper": 0.13}
    changes = {"objective": "equivalence", "margin": margin, "analysis": {"method": "wald"}, "reestimation": review}
    found = results_of(BINARY, **changes, sensitivity={"control_rate": [0.8]})
    rng, sizes = np.random.default_rng(4), np.arange(120, 201)
    pooled = np.clip(np.arange(101)[:, None] / 100, 1e-9, 1 - 1e-9)
    se = np.sqrt(2 * pooled * (1 - pooled) / sizes)
    enough = norm.cdf(0.15 / se - 1.959964) + norm.cdf(0.13 / se - 1.959964) - 1 >= 0.8
    finals = np.where(enough[:, :-1].any(axis=1), sizes[enough.argmax(axis=1)], 200)

    def succeeds(difference):
        rates = np.array([[0.8 + difference / 2], [0.8 - difference / 2]])
        pilot = rng.binomial(50, rates, (2, 200_000))
        n = finals[pilot.sum(axis=0)]
        observed = (pilot + rng.binomial(n - 50, rates)) / n
        reach = 1.959964 * np.sqrt((observed * (1 - observed)).sum(axis=0) / n)
        gap = observed[0] - observed[1]
        return np.mean((gap - reach > -0.15) & (gap + reach < 0.13))

    assert found.reestimation.power == pytest.approx(succeeds(0), abs=0.004)
    assert found.reestimation.type1_error == pytest.approx(max(succeeds(-0.15), succeeds(0.13)), abs=0.0015)
    assert min(found.reestimation.totals) == 240


def test_a_size_that_may_fall_is_raised_unless_the_floor_is_the_plan():
    def codes(**floor):
        review = {"pilot_total": 100, "max_total": 700, **floor}
        found = results_of(BINARY, reestimation=review, sensitivity={"control_rate": [0.8]})
        return [finding.code for finding in found.findings]

    planned = results_of(BINARY).size.n_total
    assert "size_may_fall" in codes()
    assert "size_may_fall" in codes(min_total=planned - 2)
    assert "size_may_fall" not in codes(min_total=planned)
    with pytest.raises(reportgen.DesignError, match="at least pilot_total"):
        codes(min_total=50)
