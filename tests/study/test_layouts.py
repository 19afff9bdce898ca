"""Crossover, paired and cluster randomized trials, with every feature that goes with them."""

import re

import numpy as np
import pytest
from samples.layouts import CASES, SAMPLES, sample
from scipy import stats
from support import DESIGNS, SURVIVAL, all_text, memo_text, results_of

import reportgen
from reportgen.endpoints.layouts import LAYOUTS
from reportgen.endpoints.table import TYPES
from reportgen.errors import DesignError
from reportgen.inputs.tree import merge
from reportgen.study.changes import changed_inputs

BIOEQUIVALENCE = merge(
    sample("replicate-ratio", "equivalence"),
    {"layout": {"sequences": None}, "observed": None, "analysis": {"alpha_one_sided": 0.05}},
)


def codes(results):
    return [finding.code for finding in results.findings]


def test_every_type_serves_or_refuses_every_layout():
    for row in TYPES.values():
        assert sorted(["parallel", *row.layouts, *row.refused_layouts]) == sorted([*LAYOUTS, "placebo"])


@pytest.mark.parametrize(("name", "feature"), CASES)
def test_no_sentence_assumes_parallel_arms_of_individuals(name, feature):
    text = all_text(sample(name, feature)).replace("arms:", "")  # the design's own key, in the appendix
    wrong = (
        r"participants in the control arm|with participants randomized" if "cluster" in name else r"\barms?\b|parallel"
    )
    found = re.finditer(rf"{wrong}|two-sample|\bNone\b|\bnan\b", text)
    assert [text[max(match.start() - 40, 0) : match.end() + 40] for match in found] == []


@pytest.mark.parametrize(
    ("name", "feature"), [case for case in CASES if case[1] in ("lower", "equivalence", "given", "interim")]
)
def test_the_simulation_agrees_with_the_formula(name, feature):
    results = results_of(sample(name, feature), simulation={"trials": 10_000})
    found, size = results.simulation, results.size
    approximation = 0 if size.power_is_exact else 0.025
    assert found.power == pytest.approx(size.power, abs=4 * found.power_se + approximation)
    if size.type1_error_is_exact and feature != "equivalence":
        assert found.type1_error == pytest.approx(size.type1_error, abs=4 * found.type1_error_se)
    assert found.type1_error < 0.04


@pytest.mark.parametrize("name", SAMPLES)
def test_sensitivity_at_the_assumed_value_is_the_design(name):
    for feature in ("plain", "coprimary"):
        results = results_of(sample(name, feature))
        for table in results.sensitivity.values():
            row = int(np.argmin(np.abs(np.subtract(table.values, table.assumed))))
            assert table.power[row] == pytest.approx(results.size.power)
            assert table.sizes[row] == getattr(results.size, results.size.unit)


def test_another_icc_is_every_endpoints():
    design = sample("cluster-rates", "coprimary")
    table = results_of(design, sensitivity={"icc": [0.2]}).sensitivity["icc"]
    assert table.clusters_control == (results_of(design, layout={"icc": 0.2}).size.clusters_control,)


@pytest.mark.parametrize("name", ["paired-score", "crossover-wald"])
def test_pairs_mirror(name):
    swapped = {"test_only": 0.09, "control_only": 0.11}
    result = {"0": {"pairs": {"test_only": 9, "control_only": 12}}}
    higher, lower = results_of(sample(name)), results_of(sample(name, "lower"), assumptions=swapped, observed=result)
    assert (lower.size.n_total, lower.size.power) == (higher.size.n_total, pytest.approx(higher.size.power))
    assert lower.observed[0].upper == pytest.approx(-higher.observed[0].lower)


def test_results_by_hand():
    wald, clustered = (results_of(sample(name)).observed[0] for name in ("crossover-wald", "cluster-means"))
    assert wald.lower == pytest.approx(0.03 - stats.norm.isf(0.025) * np.sqrt((0.21 - 0.03**2) / 100))
    assert (clustered.lower, clustered.p_value) == pytest.approx((0.3 - stats.t.isf(0.025, 38), stats.t.sf(3.3, 38)))


def test_an_odd_total_has_unequal_sequences():
    size = results_of(sample("crossover-means", "given")).size
    noncentrality = 3.5 / (6 * np.sqrt((1 / 21 + 1 / 20) / 2))
    assert (size.per_sequence, size.randomized_per_sequence, size.n_control) == ((21, 20), (24, 23), None)
    assert size.power == pytest.approx(stats.nct.sf(stats.t.isf(0.025, 39), 39, noncentrality))


def test_an_exact_size_for_pairs_has_its_power():
    assert results_of(sample("paired-score"), size={"formula": "exact"}).size.power >= 0.8


def test_small_trials_are_findings():
    assert "too_few_for_bioequivalence" in codes(results_of(BIOEQUIVALENCE, assumptions={"cv_within": 0.1}))
    assert "too_few_for_bioequivalence" not in codes(results_of(BIOEQUIVALENCE, size={"n_total": 12}))
    assert "few_clusters" in codes(results_of(sample("cluster-rates"), size={"clusters_control": 8}))
    assert "few_clusters" not in codes(results_of(sample("cluster-rates")))


def test_a_scenario_may_change_the_layout():
    parallel = {"layout": None, "observed": None, "assumptions": {"sd_within": None, "sd": 12}}
    text = memo_text(sample("crossover-means"), scenarios={"parallel": parallel})
    assert "DesignMarginRandomizedinallPower" in text.replace(" ", "")  # and no column that the two count differently


@pytest.mark.parametrize(
    ("name", "key"), [("crossover-means", "sd"), ("paired-means", "sd"), ("cluster-rates", "control_rate")]
)
def test_a_narrow_prior_gives_the_power(name, key):
    results = results_of(sample(name), priors={key: {"sd": 0.001}})
    assert results.assurance.value == pytest.approx(results.size.power, abs=1e-4)


def test_bioequivalence_has_its_own_words():
    text = memo_text(
        BIOEQUIVALENCE, observed=[{"name": "AUC", "within": {"estimate": 1, "cv": 0.2, "per_sequence": [9, 9]}}]
    )
    assert "within 80.00% to 125.00%" in text
    assert "AUC: bioequivalent" in text
    assert "ioequivalen" not in memo_text(BIOEQUIVALENCE, analysis={"alpha_one_sided": 0.025})


def test_a_bioequivalence_protocol_proposes_nothing_of_an_efficacy_trial():
    text = memo_text(BIOEQUIVALENCE)
    assert [
        words for words in ("Rescue", "imputed", "age, sex", "its efficacy", "in both the full") if words in text
    ] == []
    assert "washout" in text


def test_an_unbalanced_partial_replicate_gives_the_models_own_interval_too():
    result = {"name": "A", "within": {"estimate": 0.903, "cv": 0.35, "per_sequence": [14, 8, 12]}}
    r = results_of(BIOEQUIVALENCE, layout={"sequences": ["TRR", "RTR", "RRT"]}, observed=[result])
    assert "90.30% (79.89% to 102.07%)" in str(r)
    assert "gives 80.04% to 101.88%" in str(r)  # lm(y ~ id + period + treatment)


def quoted(**estimate):
    return {"observed": [{"name": "A", "test_vs_control": estimate}]}


@pytest.mark.parametrize(
    ("design", "changes", "code"),
    [
        (BIOEQUIVALENCE, quoted(estimate=0.89, lower=0.8, upper=0.9901, level=0.9), "limit_met_when_rounded"),
        (BIOEQUIVALENCE, {"analysis": None}, "level_not_for_bioequivalence"),
        (sample("cluster-rates"), quoted(estimate=0, se=0.04), "degrees_of_freedom_unknown"),
        (sample("cluster-rates"), {"observed": {"0": {"clustered": {"clusters": 6}}}}, "few_clusters"),
        (
            SURVIVAL,
            quoted(estimate=1, lower=0.8, upper=1.25) | {"analysis": {"alpha_one_sided": 0.05}},
            "interval_level_assumed",
        ),
    ],
)
def test_a_result_that_could_mislead_is_a_finding(design, changes, code):
    assert code in codes(results_of(design, **changes))
    assert code not in codes(results_of(design))


def test_changes_name_the_layouts_keys():
    old, new = (reportgen.load(merge(sample("cluster-rates"), {"layout": {"icc": icc}})) for icc in (0.05, 0.1))
    assert [(one.label, one.after) for one in changed_inputs(old, new)] == [("intracluster correlation", "0.10")]


@pytest.mark.parametrize(
    ("design", "changes", "words"),
    [
        (BIOEQUIVALENCE, quoted(estimate=0.88, lower=0.79, upper=0.98), "level: is missing"),
        (BIOEQUIVALENCE, {"assumptions": {"cv_within": 30}}, "write 0.3 or 30%"),
        (BIOEQUIVALENCE, {"margin": {"lower": 80, "upper": 125}}, "write 0.8 or 80%"),
        (BIOEQUIVALENCE, {"endpoint": {"scale": None}}, "endpoint.scale: is missing"),
        (SURVIVAL, {"layout": {"type": "crossover"}}, "not at risk of it in the next"),
        (BIOEQUIVALENCE, {"assumptions": {"cv_within": None, "cv": 0.3}}, "give cv_within"),
        (BIOEQUIVALENCE, {"margin": {"reference_scaled": True}}, "reference-scaled limits"),
        (BIOEQUIVALENCE, {"layout": {"sequences": ["TT", "RR"]}}, "cannot tell the treatment's effect"),
        (BIOEQUIVALENCE, {"layout": {"sequences": ["AB", "BA"]}}, "is not a sequence"),
        (BIOEQUIVALENCE, {"layout": {"icc": 0.1}}, "unless layout.type is cluster"),
        (BIOEQUIVALENCE, {"size": {"n_control": 20}}, "give size.n_total"),
        (BIOEQUIVALENCE, {"size": {"n_total": 3}}, "too few"),
        (BIOEQUIVALENCE, {"arms": {"ratio": 2}}, "both treatments"),
        (BIOEQUIVALENCE, {"reestimation": {"pilot_total": 12, "max_total": 80}}, "blind"),
        (sample("crossover-wald"), {"layout": {"sequences": ["TRT", "RTR"]}}, "one pair of outcomes"),
        (sample("paired-score"), {"assumptions": {"test_only": 0.95}}, "at most 1"),
        (sample("crossover-means"), {"observed": {"0": {"within": {"per_sequence": [40]}}}}, "each of the 2"),
        (sample("cluster-rates"), {"analysis": {"method": "score"}}, "the choices are wald"),
        (sample("cluster-rates"), {"interim": {"looks": [0.5, 1]}}, "still recruiting"),
        (sample("cluster-rates"), {"size": {"n_total": 400}}, "give size.clusters_control"),
        (sample("cluster-rates"), {"layout": {"icc": None}}, "layout.icc: is missing"),
        (sample("cluster-rates"), {"observed": {"0": {"test": {"count": 1, "n": 9}}}}, "not independent"),
    ],
)
def test_refusals(design, changes, words):
    with pytest.raises(DesignError, match=words):
        results_of(design, **changes)


# The examples, against participants drawn one by one. Nothing below calls the product's mathematics.

TRIALS = 8000


def assert_near(successes, claimed, claimed_se):
    assert successes.mean() == pytest.approx(
        claimed, abs=3.5 * np.sqrt(claimed * (1 - claimed) / TRIALS + claimed_se**2)
    )


def test_the_bioequivalence_example_by_participants():
    results = reportgen.compute(reportgen.load(DESIGNS / "bioequivalence.yaml"))
    rng, (n, _) = np.random.default_rng(1), results.size.per_sequence
    sds = np.sqrt(np.log1p(np.array([0.26, 0.20]) ** 2))
    on_test = np.array([[1, 0], [0, 1]])[:, None, :, None]  # sequence, participant, period, endpoint

    def passes(ratios):
        errors = rng.multivariate_normal([0, 0], [[1, 0.6], [0.6, 1]], (TRIALS, 2, n, 2)) * sds
        logs = rng.normal(size=(TRIALS, 2, n, 1, 2)) + np.array([[0], [0.3]]) + on_test * np.log(ratios) + errors
        halves = (logs[:, :, :, 0] - logs[:, :, :, 1]) / 2
        estimate = halves[:, 0].mean(axis=1) - halves[:, 1].mean(axis=1)
        reach = stats.t.isf(0.05, 2 * n - 2) * np.sqrt(halves.var(axis=2, ddof=1).sum(axis=1) / n)
        return np.abs(estimate) + reach < np.log(1.25)

    both = passes([0.95, 0.95]).all(axis=1)
    assert_near(both, results.size.power, 0)
    assert_near(both, results.simulation.power, results.simulation.power_se)
    assert_near(passes([0.8, 1])[:, 0], results.size.type1_error, 0)


def test_the_cluster_example_by_participants():
    results = reportgen.compute(reportgen.load(DESIGNS / "cluster-practices.yaml"))
    rng, k, found = np.random.default_rng(2), results.size.clusters_control, results.simulation

    def arm(rate):
        """Sizes are negative binomial here, and each participant copies the cluster's outcome with chance √ICC."""
        sizes = 1 + rng.negative_binomial(29**2 / (18**2 - 29), 29 / 18**2, (TRIALS, k))
        cluster = np.repeat(np.arange(sizes.size, dtype=np.int32), sizes.ravel())
        rates = np.where(rng.random(sizes.size) < rate, rate + (1 - rate) * 0.2, rate * 0.8).astype(np.float32)
        totals = np.bincount(cluster, rng.random(len(cluster), np.float32) < rates[cluster]).reshape(sizes.shape)
        shares, mean = sizes / sizes.sum(axis=1, keepdims=True), totals.sum(axis=1) / sizes.sum(axis=1)
        return mean, np.sum((shares * (totals / sizes - mean[:, None])) ** 2 / (1 - shares), axis=1)

    control, control_variance = arm(0.7)

    def passes(rate):
        test, variance = arm(rate)
        return (test - control + 0.1) / np.sqrt(variance + control_variance) > stats.t.isf(0.025, 2 * k - 2)

    assumed = passes(0.7)
    assert_near(assumed, results.size.power, 0)
    assert_near(assumed, found.power, found.power_se)
    assert_near(passes(0.6), found.type1_error, found.type1_error_se)
