"""Trials with more than two arms, against simulations of participants that share no code with the product."""

from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import reportgen
from reportgen.audit.diff import compare
from reportgen.errors import DesignError

DESIGNS = Path(__file__).parents[2] / "designs"
TRIALS = 10_000
DOSES = {
    "study": {"id": "arms", "title": "Arms"},
    "arms": {"tests": [{"name": "high"}, {"name": "low"}]},
    "endpoint": {"name": "score", "type": "continuous", "better": "higher"},
    "assumptions": {"sd": 10},
    "margin": {"value": -4},
    "analysis": {"multiplicity": "holm"},
    "size": {"power": 0.8},
}
PLACEBO = DOSES | {"arms": {}, "analysis": {}, "assumptions": {"sd": 10, "placebo_difference": -6}}
PLACEBO |= {"placebo_arm": {"ratio": 0.5}}


def computed(design, simulate=False, **changes):
    return reportgen.compute(reportgen.load(design | changes), simulate=simulate)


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
    assert f"{r.size.n_total} ({r.size.n_test} in each of 3 test arms" in str(r)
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


@pytest.mark.parametrize(
    ("procedure", "standings"),
    [
        ("bonferroni", ["not_shown", "not_shown"]),
        ("holm", ["not_shown", "not_shown"]),
        ("hochberg", ["shown", "shown"]),
        ("fixed_sequence", ["shown", "shown"]),
    ],
)
def test_two_p_values_between_the_levels(procedure, standings):
    quoted = {"high": {"estimate": -1.9, "se": 1}, "low": {"estimate": -2, "se": 1}}  # p is 0.018 and 0.023
    observed = [{"name": arm, "arm": arm, "test_vs_control": result} for arm, result in quoted.items()]
    found = computed(DOSES, analysis={"multiplicity": procedure}, observed=observed).observed
    assert [one.standing for one in found] == standings
    assert [one.lower > -4 for one in found] == [one.noninferior for one in found]


def test_nothing_is_claimed_unless_placebo_is_beaten():
    arm = {"mean": 5, "sd": 10, "n": 400}
    (one,) = computed(PLACEBO, observed=[{"name": "all", "test": arm, "control": arm, "placebo": arm}]).observed
    assert one.p_value < 0.001
    assert (one.placebo_p_value, one.standing, one.noninferior) == (0.5, "not_tested", False)


@pytest.mark.parametrize(
    "design",
    [
        PLACEBO,
        PLACEBO
        | {"placebo_arm": {"first": "control"}, "assumptions": {"sd": 10, "sd_placebo": 14, "placebo_difference": -5}},
        DOSES | {"analysis": {"multiplicity": "dunnett", "method": "ancova", "covariates": ["age"]}},
        DOSES
        | {"objective": "equivalence", "margin": {"lower": -4, "upper": 4}, "size": {"power": 0.8, "power_for": "all"}},
        DOSES
        | {
            "arms": {"tests": [{"name": "high"}, {"name": "low", "assumptions": {"rate_ratio": 1.05}}]},
            "endpoint": {"name": "attacks", "type": "count", "better": "lower"},
            "assumptions": {"control_events_per_year": 1.5, "dispersion": 0.4},
            "margin": {"value": 1.3},
        },
        DOSES
        | {
            "arms": {"tests": [{"name": "high"}, {"name": "low", "assumptions": {"hazard_ratio": 1.1}}]},
            "endpoint": {
                "name": "death",
                "type": "time_to_event",
                "better": "lower",
                "scale": "survival_difference",
                "at_months": 12,
            },
            "assumptions": {"control_median": 24},
            "margin": {"value": -0.15},
            "size": {"power": 0.8, "power_for": "all", "accrual_months": 12, "followup_months": 12},
        },
    ],
)
def test_the_simulation_agrees_with_the_formulas(design):
    r = computed(design, simulate=True, simulation={"trials": TRIALS})
    assert agrees(r.simulation.power, r.size.power, np.inf)
    assert agrees(r.simulation.type1_error, 0.025, np.inf)


def test_an_arm_whose_rate_would_pass_one_leaves_a_gap():
    arms = {"tests": [{"name": "high", "assumptions": {"test_rate": 0.9}}, {"name": "low"}]}
    rates = {"endpoint": {"name": "cure", "type": "binary", "better": "higher"}, "assumptions": {"control_rate": 0.8}}
    r = computed(DOSES | rates, arms=arms, margin={"value": -0.1}, sensitivity={"control_rate": [0.8, 0.95]})
    assert r.sensitivity["control_rate"].power == (r.size.power, None)


@pytest.mark.parametrize(
    ("design", "said"),
    [
        (DOSES | {"analysis": {}}, "need a procedure"),
        (DOSES | {"arms": {}}, "no effect without arms.tests"),
        (DOSES | {"interim": {"looks": [0.5, 1]}}, "cannot go with several test arms"),
        (DOSES | {"size": {"n_total": 301}}, "write 300"),
        (DOSES | {"arms": {"tests": [{"name": "a"}, {"name": "b", "assumptions": {"sd": 3}}]}}, "only its own"),
        (DOSES | {"arms": {"tests": [{"name": "a"}, {"name": "b", "assumptions": {"difference": -5}}]}}, "tests.1"),
        (PLACEBO | {"assumptions": {"sd": 10}}, "truth under placebo"),
        (PLACEBO | {"assumptions": {"sd": 10, "placebo_difference": 2}}, "no better than placebo"),
        (PLACEBO | {"placebo_arm": {"retention": 0.5}}, "no effect beside placebo_arm.retention"),
    ],
)
def test_refusals(design, said):
    with pytest.raises(DesignError, match=said):
        computed(design)


def test_each_step_of_a_diff_counts_every_arm():
    steps = {"margin": {"value": -3}}, {"analysis": {"multiplicity": "bonferroni"}}
    change = compare(computed(DOSES), computed(DOSES | steps[0] | steps[1]))
    assert change.steps[0].size == 3 * computed(DOSES | steps[0]).size.n_control
