"""ANCOVA, against MKpower, SciPy's distributions and least squares on simulated participants."""

import numpy as np
import pytest
from numpy.random import RandomState
from scipy import stats

from reportgen.stats.ancova import Ancova, simulate
from reportgen.stats.approximation import Arms, Side
from reportgen.stats.least_squares import draw_cross_products
from reportgen.stats.numeric import upper_z
from reportgen.stats.streams import Streams
from reportgen.stats.student import t_critical

Z = upper_z(0.025)


def streams(*seeds):
    return Streams(*map(RandomState, seeds))


def ancova(variance, covariates, *distances):
    sides = [(Side(distance, Arms(variance, variance), Arms(variance, variance), Z),) for distance in distances]
    return Ancova(*sides, covariates=covariates)


@pytest.mark.parametrize(
    ("variance", "covariates", "distance", "ratio", "n", "power", "target", "size"),
    [  # A second implementation, with which MKpower 1.1 agrees to 3e-5
        (75, 1, 5, 1, 60, 0.8775426, 0.9, 64.5342),
        (0.19, 1, 0.8, 1, 6, 0.76456345, 0.8, 6.3873558),
        (360, 2, 3, 0.5, 1200, 0.88470931, 0.9, 1263.5085),
        (32, 5, 3, 3, 40, 0.81063606, 0.85, 44.321403),
    ],
)
def test_power_and_size(variance, covariates, distance, ratio, n, power, target, size):
    model = ancova(variance, covariates, distance)
    assert model.power(Arms(ratio * n, n)) == pytest.approx(power, rel=1e-6)
    assert model.size(target, ratio) == pytest.approx(size, rel=1e-6)


def test_no_covariates_is_the_t_test():
    distances = np.array([0, 0.5, 1.0])
    expected = stats.nct.sf(stats.t.isf(0.025, 18), 18, distances / np.sqrt(0.2))
    assert ancova(1, 0, distances).power(Arms(10, 10)) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("covariates", [1, 2, 7, 40])
@pytest.mark.parametrize("df", [4, 58, 60, 500])
def test_power_is_the_mean_over_the_imbalance(covariates, df):
    n, critical = (df + 2 + covariates) / 2, stats.t.isf(0.025, df)
    for shift in (2, 4):
        expected = stats.beta((df + 1) / 2, covariates / 2).expect(
            lambda b, shift=shift: stats.nct.sf(critical, df, shift * np.sqrt(b))
        )
        assert ancova(1, covariates, shift * np.sqrt(2 / n)).power(Arms(n, n)) == pytest.approx(expected, abs=1e-7)


def test_any_size_can_be_searched():
    sizes = np.geomspace(0.01, 1e12, 30)
    assert ancova(1, 4, 0.0).power(Arms(sizes, sizes)) == pytest.approx(0.025, abs=1e-6)
    assert ancova(1, 4, -0.1).size(0.8, 1) == np.inf


def test_the_normal_interval_gives_each_side_its_power():
    low, high = ancova(1, 3, 1.0, 1.4).rejection_interval(Arms(12, 12))
    alone = [ancova(1, 3, distance).power(Arms(12, 12)) for distance in (1.0, 1.4)]
    assert [stats.norm.sf(low), stats.norm.cdf(high)] == pytest.approx(alone)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 50])
def test_cross_products_have_the_moments_and_rank_of_a_sample(count):
    drawn = draw_cross_products(RandomState(1), np.full(20_000, count), False, 2, np.eye(1))
    normal = drawn[np.ix_([1, 2, 4], [1, 2, 4])]
    assert normal.mean(axis=-1) == pytest.approx(count * np.eye(3), abs=4 * np.sqrt(2 * count / 20_000))
    assert np.linalg.matrix_rank(drawn[..., 0]) == min(count, 4)


def test_simulated_equivalence_has_the_exact_power_at_each_look():
    sizes = [Arms(8, 8), Arms(9, 10), Arms(16, 12)]
    found = simulate(0.2, 1, 4, sizes, streams(1, 2), 20_000)
    power = np.mean(1.6 - np.abs(found.estimate) > t_critical(Z, found.df[:, :1]) * found.se, axis=1)
    exact = np.array([ancova(1, 4, 1.8, 1.4).power(size) for size in sizes])
    assert np.all(np.abs(power - exact) < 4 * np.sqrt(exact * (1 - exact) / 20_000))


def test_simulation_matches_simulated_participants():
    random, treated = RandomState(3), np.arange(15) < 10
    design = np.ones((5000, 15, 4))
    design[..., 1], design[..., 2:] = treated, random.standard_normal((5000, 15, 2))
    outcome = design @ [3, 0.5, 1, -2] + 2 * random.standard_normal((5000, 15))
    inverse = np.linalg.inv(design.mT @ design)
    coefficients = inverse @ design.mT @ outcome[..., None]
    se = np.sqrt(np.sum((outcome - (design @ coefficients)[..., 0]) ** 2, axis=1) / 11 * inverse[:, 1, 1])
    found = simulate(0.5, 2, 2, [Arms(10, 5)], streams(1, 2), 5000)
    assert stats.ks_2samp(found.estimate[0], coefficients[:, 1, 0]).pvalue > 0.01
    assert stats.ks_2samp(found.se[0], se).pvalue > 0.01


def test_equally_seeded_control_streams_share_a_control_arm():
    first, second = (simulate(0, 1, 1, [Arms(n, 100)], streams(n, 0), 5000).estimate[0] for n in (100, 300))
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(np.sqrt(1 / 2 * 3 / 4), abs=0.03)


def test_a_trial_too_small_to_fit_has_an_infinite_standard_error():
    sizes = [Arms(0, 0), Arms(1, 1), Arms(2, 2), Arms(3, 2)]
    found = simulate(0, 1, 2, sizes, streams(1, 2), 50)
    assert np.isinf(found.se).mean(axis=1).tolist() == [1, 1, 1, 0]
    assert np.isfinite([found.estimate, found.df]).all()
