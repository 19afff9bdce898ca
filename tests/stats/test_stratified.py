"""Stratified rates, against metafor, R's own test, and a search of the likelihood."""

import numpy as np
import pytest
from numpy.random import RandomState
from scipy.optimize import minimize_scalar
from scipy.stats import binom

from reportgen.stats.approximation import Arms
from reportgen.stats.binary import mantel_haenszel, strata, stratified_score
from reportgen.stats.numeric import upper_z
from reportgen.stats.streams import Streams

Z = upper_z(0.025)
THREE = Arms([71, 40, 18], [73, 44, 17]), Arms([90, 55, 30], [88, 57, 29])
SPARSE = Arms([0, 3, 11, 5], [2, 1, 6, 2]), Arms([20, 41, 60, 33], [11, 19, 31, 16])
ESTIMATORS = [mantel_haenszel.difference, mantel_haenszel.log_risk_ratio, mantel_haenszel.log_odds_ratio]


@pytest.mark.parametrize(
    ("estimator", "table", "limits"),
    [
        (mantel_haenszel.difference, THREE, [-0.1216683627, 0.05619641224]),  # metafor 3.8-1, rma.mh
        (mantel_haenszel.difference, SPARSE, [-0.1115150296, 0.0746018978]),  # the same
        (mantel_haenszel.log_risk_ratio, THREE, np.log([0.8507077933, 1.0776565394])),  # the same
        (mantel_haenszel.log_odds_ratio, THREE, np.log([0.50761204079, 1.36834953617])),  # stats::mantelhaen.test
    ],
)
def test_confidence_limits(estimator, table, limits):
    estimate, se = estimator(*table)
    assert [estimate - Z * se, estimate + Z * se] == pytest.approx(limits, abs=1e-9)


@pytest.mark.parametrize("analysis", [*ESTIMATORS, lambda *table: stratified_score.z(-0.1, *table)])
def test_a_stratum_with_an_empty_arm_drops_out(analysis):
    counts = Arms([71, 40, 18, 4, 0, 0], [73, 44, 17, 0, 1, 0])
    sizes = Arms([90, 55, 30, 9, 0, 0], [88, 57, 29, 0, 1, 0])
    assert np.array(analysis(counts, sizes)) == pytest.approx(np.array(analysis(*THREE)))


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_nothing_to_compare_has_an_infinite_standard_error(estimator):
    assert estimator(Arms([2, 0], [0, 1]), Arms([3, 0], [0, 4])) == (0, np.inf)


@pytest.mark.parametrize("estimator", ESTIMATORS[1:])
def test_a_ratio_needs_a_count_in_each_arm(estimator):
    assert estimator(Arms([0, 0], [1, 2]), Arms([5, 5], [5, 5])) == (0, np.inf)


def streams(test=1, control=2):
    return Streams(RandomState(test), RandomState(control))


def score_by_search(margin, counts, sizes):
    """Miettinen and Nurminen's statistic, with each restricted maximum found by a general optimizer."""
    distance = variance = 0.0
    for x_test, x_control, n_test, n_control in zip(*counts, *sizes, strict=True):

        def misfit(p, x=(x_test, x_control), n=(n_test, n_control)):
            return -binom.logpmf(x, n, [p + margin, p]).sum()

        p = minimize_scalar(misfit, bounds=(-margin, 1), options={"xatol": 1e-12}).x
        total = n_test + n_control
        weight = n_test * n_control / total
        distance += weight * (x_test / n_test - x_control / n_control - margin)
        spread = (p + margin) * (1 - p - margin) / n_test + p * (1 - p) / n_control
        variance += weight**2 * spread * total / (total - 1)
    return distance / np.sqrt(variance)


def test_the_score_statistic_of_many_trials_is_that_found_by_search():
    counts, sizes = strata.simulate([0.3, 0.7], Arms([0.9, 0.5], [0.95, 0.4]), [Arms(20, 10)], streams(), 12)
    tables = zip(counts.test[0], counts.control[0], strict=True)
    expected = [score_by_search(-0.1, table, ([6, 14], [3, 7])) for table in tables]
    assert stratified_score.z(-0.1, counts, sizes)[0] == pytest.approx(expected, abs=1e-6)


def test_a_stratum_with_no_room_for_the_shift_leaves_it_to_the_others():
    assert strata.shifted_to(0.9, np.array([0.5, 0.5]), np.array([0.95, 0.6])) == pytest.approx([1, 0.8])


@pytest.mark.parametrize("shares", [[6 / 14, 6 / 14, 2 / 14], [0.25] * 4, [0.97, 0.01, 0.02], [1]])
def test_strata_add_up_and_never_shrink(shares):
    members = np.array([strata.apportion(size, shares) for size in range(201)])
    assert members.sum(axis=1).tolist() == list(range(201))
    assert np.diff(members, axis=0).min() >= 0
    assert members[200] == pytest.approx(200 * np.array(shares), abs=1)


def test_simulated_trials_accumulate_and_have_the_planned_power():
    rates, looks = Arms([0.9, 0.7], [0.9, 0.7]), [Arms(1, 1), Arms(100, 100), Arms(322, 322)]
    counts, sizes = strata.simulate([0.5, 0.5], rates, looks, streams(), 10_000)
    assert np.diff(counts, axis=1).min() >= 0
    assert np.mean(stratified_score.z(-0.1, counts, sizes)[-1] > Z) == pytest.approx(0.9, abs=0.01)
    other, _ = strata.simulate([0.5, 0.5], rates._replace(test=0.2), looks, streams(test=3), 10_000)
    assert np.array_equal(counts.control, other.control)
