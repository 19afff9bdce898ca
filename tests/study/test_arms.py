"""Trials with more than two arms, against simulations of participants that share no code with the product."""

import re

import numpy as np
import pytest
from samples.arms import CASES, DOSES, PLACEBO, SAMPLES, sample
from scipy import stats
from support import DESIGNS, all_text

import reportgen
from reportgen.audit.diff import compare
from reportgen.errors import DesignError
from reportgen.inputs.tree import merge

TRIALS = 10_000
TWO_DOSES = merge(DOSES["t"], {"arms": {"tests": [{"name": "high"}, {"name": "low"}]}, "observed": None})
THREE_ARMS = merge(PLACEBO["means-margin"], {"observed": None})
RETAINING = merge(THREE_ARMS, {"margin": None, "placebo_arm": {"retention": 0.5}})


def computed(design, simulate=False, **changes):
    return reportgen.compute(reportgen.load(merge(design, changes)), simulate=simulate)


def agrees(happened, claimed, trials=TRIALS):
    return abs(np.mean(happened) - claimed) < 3.5 * np.sqrt(claimed * (1 - claimed) * (1 / TRIALS + 1 / trials))


def test_participants_confirm_the_three_doses():
    r = reportgen.compute(reportgen.load(DESIGNS / "three-doses.yaml"))
    random = np.random.RandomState(1)
    control, *doses = random.normal(0, 8, (4, TRIALS, r.size.n_control))

    def hochberg(differences):
        arms = zip(doses, differences, strict=True)
        p = np.array([stats.ttest_ind(x + d - 3, control, axis=1, alternative="less").pvalue for x, d in arms])
        ordered = np.sort(p, axis=0)
        return p <= np.where(ordered < 0.025 / np.array([[3], [2], [1]]), ordered, -1).max(axis=0)

    shown = hochberg([-0.5, 0, 0.5])
    claimed = [*(one.power for one in r.comparisons), r.size.power_any, r.size.power_all]
    assert all(map(agrees, [*shown, shown.any(axis=0), shown.all(axis=0)], claimed))
    assert agrees(shown.all(axis=0), r.simulation.power, r.simulation.trials)
    assert agrees(hochberg([-20, -20, 3])[2], r.simulation.type1_error, r.simulation.trials)
    assert hochberg([3, 3, 3]).any(axis=0).mean() < 0.025 + 3 * np.sqrt(0.025 / TRIALS)
    assert r.size.n_total == 4 * r.size.n_control
    assert f"{r.size.n_total} ({r.size.n_test} in each test arm" in str(r)
    assert f"{r.scenarios['dunnett'].size.n_total} evaluable" in str(r)


def score_z(rates, sizes, a):
    """The restricted maximum is found by Fisher scoring."""
    a, fitted = np.array(a)[:, None], rates
    for _ in range(30):
        variances = fitted * (1 - fitted) / sizes
        fitted = rates - a * variances * (a * rates).sum(axis=0) / (a**2 * variances).sum(axis=0)
    return (a * rates).sum(axis=0) / np.sqrt((a**2 * variances).sum(axis=0))


def test_participants_confirm_the_placebo_example():
    r = reportgen.compute(reportgen.load(DESIGNS / "three-arm-remission.yaml"))
    sizes, random = [r.size.n_test, r.size.n_control, r.size.n_placebo], np.random.RandomState(2)

    def shown(*truth):
        rates = np.array([(random.rand(TRIALS, n) < p).mean(axis=1) for p, n in zip(truth, sizes, strict=True)])
        first, second = (score_z(rates, np.array(sizes)[:, None], a) > 1.959964 for a in ((1, 0, -1), (1, -0.5, -0.5)))
        return first, first & second

    both = shown(0.5, 0.5, 0.25)[1]
    assert agrees(both, r.size.power)
    assert agrees(both, r.simulation.power, r.simulation.trials)
    error = max(shown(0.5, 0.5, 0.5)[0].mean(), shown(0.375, 0.5, 0.25)[1].mean())
    assert agrees(error, r.simulation.type1_error, r.simulation.trials)
    assert r.placebo_arm.best_allocation.n_total < r.size.n_total == sum(sizes)
    assert r.placebo_arm.best_allocation.power >= 0.8


@pytest.mark.parametrize(("name", "feature"), CASES)
def test_no_sentence_assumes_two_arms(name, feature):
    text = all_text(sample(name, feature))
    assert re.findall(r".{30}(?:two parallel|two-arm|both arms|either arm|per arm).{20}", text) == []


@pytest.mark.parametrize(("name", "feature"), [case for case in CASES if case[1] in ("plain", "equivalence")])
def test_the_simulation_agrees_with_the_formulas(name, feature):
    """The chances of any and of all agree only if the simulated comparisons share one control arm."""
    r = computed(sample(name, feature), simulate=True, simulation={"trials": 4000})
    found, allowed = r.simulation, 0.01 + 3 * r.simulation.power_se
    assert r.size.power >= 0.8
    assert found.power == pytest.approx(r.size.power, abs=allowed)
    assert 0.015 < found.type1_error < 0.025 + 0.003 + 3 * found.type1_error_se
    if r.comparisons:
        formulas = [r.size.power_any, r.size.power_all, *(one.power for one in r.comparisons)]
        assert [found.arms.power_any, found.arms.power_all, *found.arms.powers] == pytest.approx(formulas, abs=allowed)


@pytest.mark.parametrize("name", SAMPLES)
def test_a_given_total_is_kept_and_sensitivity_at_the_assumed_value_is_the_design(name):
    r = computed(sample(name, "given"))
    assert r.size.n_total == 601
    for table in r.sensitivity.values():
        assert table.power[np.abs(np.array(table.values) - table.assumed).argmin()] == pytest.approx(r.size.power)


def test_dunnett_for_equivalence_allows_for_arms_at_opposite_limits():
    limits = {"objective": "equivalence", "margin": {"value": None, "lower": -4, "upper": 4}}
    (critical,) = computed(TWO_DOSES, analysis={"multiplicity": "dunnett"}, **limits).multiplicity.critical_z
    opposite = stats.multivariate_normal(cov=[[1, -0.5], [-0.5, 1]])
    assert 1 - opposite.cdf([critical, critical]) == pytest.approx(0.025, abs=1e-5)


def test_dunnett_uses_the_numbers_analysed():
    """With a far larger control arm the comparisons are nearly independent, and Šidák's level is Dunnett's."""
    arms = {"test": {"mean": 0, "sd": 10, "n": 50}, "control": {"mean": 0, "sd": 10, "n": 500_000}}
    observed = [{"name": "All", "arm": arm, **arms} for arm in ("high", "low")]
    first, _ = computed(TWO_DOSES, analysis={"multiplicity": "dunnett"}, observed=observed).observed
    assert first.nominal_alpha == pytest.approx(1 - np.sqrt(0.975), rel=1e-3)


def judged(procedure, *p_values):
    names = "abc"[: len(p_values)]
    quoted = {name: {"estimate": stats.norm.isf(p) - 4, "se": 1} for name, p in zip(names, p_values, strict=True) if p}
    observed = [{"name": "All", "arm": arm, "test_vs_control": result} for arm, result in quoted.items()]
    arms = {"tests": [{"name": name} for name in names]}
    return computed(TWO_DOSES, arms=arms, analysis={"multiplicity": procedure}, observed=observed)


@pytest.mark.parametrize(
    ("procedure", "adjusted"),
    [  # p.adjust in R 4.2; a fixed sequence has the largest p-value so far
        ("bonferroni", [0.054, 0.012, 0.069]),
        ("holm", [0.036, 0.012, 0.036]),
        ("hochberg", [0.023, 0.012, 0.023]),
        ("fixed_sequence", [0.018, 0.018, 0.023]),
    ],
)
def test_adjusted_p_values(procedure, adjusted):
    found = judged(procedure, 0.018, 0.004, 0.023).observed
    assert [one.adjusted_p_value for one in found] == pytest.approx(adjusted)


@pytest.mark.parametrize("procedure", ["bonferroni", "dunnett", "holm", "hochberg", "fixed_sequence"])
def test_verdict_interval_and_adjusted_p_value_agree(procedure):
    for p_values in np.random.RandomState(3).uniform(0.002, 0.03, (8, 3)):
        r = judged(procedure, *p_values.tolist())
        assert [one.noninferior for one in r.observed] == [one.adjusted_p_value < 0.025 for one in r.observed]
        assert [one.noninferior for one in r.observed] == [one.tested and one.lower > -4 for one in r.observed]
        assert [one.noninferior for one in r.observed] == [step == "shown" for step in r.verdict.steps]


def test_an_arm_after_a_failure_or_a_missing_result_is_not_tested():
    assert judged("fixed_sequence", 0.2, 1e-9).verdict.steps == ("not_shown", "not_tested")
    missing = judged("fixed_sequence", None, 1e-9)
    assert (missing.verdict.decision, missing.observed[0].noninferior) == ("incomplete", False)


def test_nothing_is_claimed_unless_placebo_is_beaten():
    arm = {"mean": 5, "sd": 10, "n": 400}
    (one,) = computed(THREE_ARMS, observed=[{"name": "all", "test": arm, "control": arm, "placebo": arm}]).observed
    assert one.p_value < 0.001
    assert (one.first_test.p_value, one.tested, one.noninferior, one.retention) == (0.5, False, False, None)


def test_the_limits_of_the_share_retained_are_fiellers():
    arms = {"test": (4.0, 60), "control": (5.0, 50), "placebo": (-2.0, 30)}
    result = {"name": "all"} | {arm: {"mean": mean, "sd": 10, "n": n} for arm, (mean, n) in arms.items()}
    (one,) = computed(RETAINING, observed=[result]).observed
    # (6 − 7f)² = t²·100·(1/60 + f²/50 + (1 − f)²/30)
    scale = 100 * stats.t.isf(0.025, 137) ** 2
    roots = np.roots([49 - scale * (1 / 50 + 1 / 30), -84 + scale * 2 / 30, 36 - scale * (1 / 60 + 1 / 30)])
    assert (one.retention.estimate, one.retention.lower, one.retention.upper) == pytest.approx((6 / 7, *sorted(roots)))
    assert one.noninferior == (one.retention.lower > 0.5)


@pytest.mark.parametrize("name", ["rates-margin", "rates-retention"])
def test_counting_the_bad_outcome_is_the_same_trial(name):
    design = PLACEBO[name]
    (result,) = design["observed"]
    other_way = {
        "endpoint": {"better": "lower"},
        "assumptions": {key: round(1 - rate, 9) for key, rate in design["assumptions"].items()},
        "margin": design.get("margin") and {"value": -design["margin"]["value"]},
        "observed": [result | {arm: {"count": 200 - result[arm]["count"], "n": 200} for arm in list(result)[1:]}],
    }
    good, bad = computed(design), computed(design, **other_way)
    assert (bad.size.n_total, bad.size.power) == (good.size.n_total, pytest.approx(good.size.power))
    assert bad.observed[0].p_value == pytest.approx(good.observed[0].p_value)
    assert bad.observed[0].first_test.upper == pytest.approx(-good.observed[0].first_test.lower)


def test_an_arm_whose_rate_would_pass_one_leaves_a_gap():
    arms = {"tests": [{"name": "high", "assumptions": {"test_rate": 0.8}}, {"name": "low"}]}
    r = computed(DOSES["score"], arms=arms, observed=None, sensitivity={"control_rate": [0.7, 0.95]})
    assert r.sensitivity["control_rate"].power == (r.size.power, None)


def test_a_hopeless_arm_is_allowed_only_if_any_success_is_enough():
    arms = {"tests": [{"name": "a"}, {"name": "b", "assumptions": {"difference": -5}}]}
    assert computed(TWO_DOSES, arms=arms, size={"power_for": "any"}).comparisons[1].power < 0.01
    with pytest.raises(DesignError, match=r"tests\.1\.assumptions\.difference"):
        computed(TWO_DOSES, arms=arms)


@pytest.mark.parametrize(
    ("design", "changes", "said"),
    [
        (TWO_DOSES, {"analysis": None}, "need a procedure"),
        (TWO_DOSES, {"arms": None}, "no effect without arms.tests"),
        (TWO_DOSES, {"arms": {"tests": [{"name": "a"}, {"name": "b", "assumptions": {"sd": 3}}]}}, "only its own"),
        (TWO_DOSES, {"arms": {"tests": [{"name": "a"}, {"name": "a"}]}}, "used twice"),
        (TWO_DOSES, {"arms": {"tests": [{"name": str(i)} for i in range(9)]}}, "limit of 8"),
        (TWO_DOSES, {"observed": [{"name": "all", "test_vs_control": {"estimate": 0, "se": 1}}]}, "write high or low"),
        (DOSES["cox"], {"assumptions": None, "size": {"accrual_months": None}}, "control_median"),
        (THREE_ARMS, {"assumptions": {"placebo_difference": None}}, "true mean on placebo"),
        (THREE_ARMS, {"assumptions": {"placebo_difference": 2}}, "no better than placebo"),
        (THREE_ARMS, {"placebo_arm": {"retention": 0.5}}, "no effect beside placebo_arm.retention"),
        (THREE_ARMS, {"placebo_arm": None}, "add placebo_arm"),
        (THREE_ARMS, {"interim": {"looks": [0.5, 1]}}, "gain information at different rates"),
        (THREE_ARMS, {"observed": [{"name": "all", "test_vs_control": {"estimate": 0, "se": 1}}]}, "all three arms"),
        (DOSES["counts"], {"arms": None, "placebo_arm": {"ratio": 1}}, "comes from a fitted model"),
    ],
)
def test_refusals(design, changes, said):
    with pytest.raises(DesignError, match=said):
        computed(design, **changes)


def test_each_step_of_a_diff_counts_every_arm():
    margin, procedure = {"margin": {"value": -3}}, {"analysis": {"multiplicity": "bonferroni"}}
    change = compare(computed(TWO_DOSES), computed(TWO_DOSES, **margin, **procedure))
    assert change.steps[0].size == 3 * computed(TWO_DOSES, **margin).size.randomized_control


def by_set(*results, **changes):
    """Each result is an arm, a name, its p-value and any further keys."""
    observed = [
        {"arm": arm, "name": name, "test_vs_control": {"estimate": float(stats.norm.isf(p)) - 4, "se": 1}, **more}
        for arm, name, p, more in results
    ]
    return computed(TWO_DOSES, observed=observed, **changes)


def test_results_are_judged_with_those_of_their_own_analysis_in_whatever_order():
    r = by_set(("high", "PP", 0.001, {}), ("high", "FAS", 0.02, {}), ("low", "FAS", 0.02, {}), ("low", "PP", 0.02, {}))
    assert [one.adjusted_p_value for one in r.observed] == pytest.approx([0.002, 0.04, 0.04, 0.02])
    assert r.verdict.steps == ("not_shown", "not_shown")
    with pytest.raises(DesignError, match="matches no other arm's result"):
        by_set(("high", "PP high", 0.001, {}), ("high", "FAS high", 0.02, {}), ("low", "FAS low", 0.02, {}))


def test_only_the_deciding_set_decides():
    sets = {"full": 0.001, "per_protocol": 0.2}
    results = [(arm, name, p, {"analysis_set": name}) for name, p in sets.items() for arm in ("high", "low")]
    for decided_by, decision in {"full": "success", "per_protocol": "failure", "both": "failure"}.items():
        document = {"analysis_sets": {"decided_by": decided_by}}
        assert by_set(*results, document=document).verdict.decision == decision
    with pytest.raises(DesignError, match="analysis_set: is missing"):
        by_set(*[(*one[:3], {}) for one in results], document={"analysis_sets": {"decided_by": "full"}})


def test_a_mistyped_control_arm_is_a_finding():
    design = DOSES["score"]
    mistyped = computed(design, observed={"1": {"control": {"count": 104}}})
    assert "control_data_differ" in [finding.code for finding in mistyped.findings]
    assert "control_data_differ" not in [finding.code for finding in computed(design).findings]


def test_the_comparison_with_the_fewest_events_sets_the_participants_and_the_duration():
    arms = {"tests": [{"name": "high", "assumptions": {"hazard_ratio": 0.6}}, {"name": "low"}]}
    size = computed(DOSES["cox"], arms=arms, observed=None).size
    entry = np.linspace(0, 12, 2001)  # accrual is uniform, and the analysis is planned for month 24
    chances = [np.mean(1 - 0.5 ** (ratio * (24 - entry) / 12)) for ratio in (0.6, 1)]
    assert size.n_control * sum(chances) == pytest.approx(size.events, abs=1.5)
    assert size.months == pytest.approx(24, abs=0.1)


def test_the_verdict_names_the_arm_that_had_to_beat_placebo():
    arms = {"test": 3, "control": 5, "placebo": 2}
    observed = [{"name": "All"} | {arm: {"mean": mean, "sd": 10, "n": 300} for arm, mean in arms.items()}]
    r = computed(THREE_ARMS, placebo_arm={"first": "control"}, observed=observed)
    assert "superiority of the control arm to placebo is shown, and so is non-inferiority" in str(r)
    assert r.observed[0].versus_placebo.lower < 0
    assert "is wider than placebo versus control, −3" in str(r)
    assert "assay sensitivity is not established" in str(computed(THREE_ARMS, observed=observed))


@pytest.mark.parametrize(("control", "is_raised"), [(-0.5, True), (6, False)])
def test_retention_of_no_effect_is_a_finding(control, is_raised):
    means = {"test": 8, "control": control, "placebo": 0}
    result = {"name": "A"} | {arm: {"mean": mean, "sd": 10, "n": 100} for arm, mean in means.items()}
    r = computed(RETAINING, observed=[result])
    assert r.verdict.decision == "success"
    assert ("control_without_effect" in [finding.code for finding in r.findings]) == is_raised


def test_the_table_of_the_effect_retained_names_each_arm():
    table = all_text(DESIGNS / "three-doses.yaml").partition("The fraction of the control’s effect retained")[2]
    assert re.findall(r"Full analysis set, (\d+) mg", table.partition("Appendix A")[0]) == ["20", "10", "5"]
