"""Several test arms, against mvtnorm, Dunnett's table and simulated statistics."""

from typing import get_args

import numpy as np
import pytest
from numpy.random import RandomState

from reportgen.stats.approximation import Arms
from reportgen.stats.many_to_one import Procedure, chances, critical_values, dunnett_critical, loading, rejections
from reportgen.stats.multinormal import box_probability
from reportgen.stats.numeric import upper_tail, upper_z

TWO = np.array([0.4, 0.4]), Arms(130, 130)  # distances from the margin in SDs, and sizes
THREE = np.array([0.5, 0.4, 0.3]) / 1.1, Arms(150, 300)


@pytest.mark.parametrize(
    ("procedure", "trial", "expected"),
    [  # mvtnorm 1.1-3, to its own accuracy: each arm, any and all
        ("bonferroni", TWO, [0.83731938, 0.83731938, 0.93520379, 0.73943498]),
        ("dunnett", TWO, [0.84441451, 0.84441451, 0.93920872, 0.74962029]),
        ("holm", TWO, [0.87841899, 0.87841899, 0.93520379, 0.8216342]),
        ("dunnett", THREE, [0.98512356, 0.89693411, 0.6387737, 0.99612455, 0.59332443]),
        ("hochberg", THREE, [0.9909562, 0.93901045, 0.77250066, 0.99627987, 0.7520277]),
        ("fixed_sequence", THREE, [0.99513797, 0.9494118, 0.7520277, 0.99513797, 0.7520277]),
    ],
)
def test_power(procedure, trial, expected):
    distances, sizes = trial
    loadings = np.full(len(distances), loading(Arms(1, 1), sizes))
    means = distances / np.sqrt(Arms(1, 1).per(sizes))
    found = chances(procedure, critical_values(procedure, 0.025, loadings) - means[:, None], np.inf, loadings)
    assert np.hstack(found) == pytest.approx(expected, abs=1e-6)


def test_dunnetts_table():
    found = [dunnett_critical(0.05, np.full(arms, np.sqrt(0.5))) for arms in range(1, 7)]
    assert found == pytest.approx([1.64, 1.92, 2.06, 2.16, 2.23, 2.29], abs=0.005)  # Dunnett (1955), one-sided


def test_dunnett_spends_alpha_with_extreme_loadings():
    limits = np.array([[-np.inf] * 2, [dunnett_critical(0.025, [0.9995, 0.6])] * 2])
    assert box_probability(limits, np.array([[1, 0.5997], [0.5997, 1]])) == pytest.approx(0.975, abs=1e-9)


@pytest.mark.parametrize(
    ("procedure", "p_values", "expected"),
    [  # By hand at 0.05, whose steps for three arms are 0.0167, 0.025 and 0.05
        ("bonferroni", [0.02, 0.01, 0.04], [0, 1, 0]),
        ("holm", [0.02, 0.01, 0.04], [1, 1, 1]),
        ("holm", [0.03, 0.01, 0.04], [0, 1, 0]),
        ("holm", [0.02, 0.6, 0.024], [0, 0, 0]),
        ("hochberg", [0.02, 0.6, 0.024], [1, 0, 1]),
        ("hochberg", [0.03, 0.6, 0.02], [0, 0, 0]),
        ("fixed_sequence", [0.04, 0.06, 0.001], [1, 0, 0]),
    ],
)
def test_decisions(procedure, p_values, expected):
    z = np.array([[upper_z(p)] for p in p_values])
    assert rejections(procedure, z, critical_values(procedure, 0.05, [0.7] * 3))[:, 0].tolist() == expected


@pytest.mark.parametrize("procedure", get_args(Procedure))
def test_equivalence_of_six_unlike_arms_matches_simulation(procedure):
    random, loadings = RandomState(1), np.linspace(0.3, 0.9, 6)[:, None]
    above_lower, below_upper = np.linspace(4, 2.4, 6)[:, None], np.linspace(2.5, 4.5, 6)[:, None]
    errors = loadings * random.standard_normal(50_000) + np.sqrt(1 - loadings**2) * random.standard_normal((6, 50_000))
    criticals = critical_values(procedure, 0.025, loadings)
    rejected = rejections(procedure, np.minimum(above_lower + errors, below_upper - errors), criticals)
    simulated = np.vstack([rejected, rejected.any(axis=0), rejected.all(axis=0)]).mean(axis=1)
    exact = np.hstack(chances(procedure, criticals - above_lower, below_upper - criticals, loadings))
    assert np.all(np.abs(simulated - exact) < 4 * np.sqrt(exact * (1 - exact) / 50_000))


@pytest.mark.parametrize("procedure", get_args(Procedure))
def test_one_arm_has_its_own_power_at_each_truth(procedure):
    low = critical_values(procedure, 0.025, [0.7])[None, :, None] - np.array([0, upper_z(0.025) + 1])
    assert np.vstack(chances(procedure, low, np.inf, [0.7])) == pytest.approx(np.tile([0.025, upper_tail(-1)], (3, 1)))
