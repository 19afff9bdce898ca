"""Simulated counts, against R's glm.nb, SciPy's distributions and rpact's power."""

import numpy as np
import pytest
from numpy.random import SFC64, RandomState
from scipy import stats

from reportgen.stats import negative_binomial
from reportgen.stats.approximation import Arms
from reportgen.stats.negative_binomial import count_chances, fit_negative_binomial, simulate_counts
from reportgen.stats.streams import Streams


def streams(test=1, control=2):
    return Streams(RandomState(SFC64(test)), RandomState(SFC64(control)))


def fixed_data(seed, size, mean, dispersion):
    random = RandomState(seed)
    arms = ((2 * size, 1.2 * mean), (size, mean))
    return Arms(*(random.negative_binomial(1 / dispersion, 1 / (1 + dispersion * mu), n) for n, mu in arms))


def tables(counts):
    return Arms(*(np.bincount(arm)[None] for arm in counts))


# MASS 7.3.58.2: coef(summary(glm.nb(count ~ test, control = glm.control(1e-12, 100))))[2, 1:2]
GLM_NB = [
    ((1, 200, 1, 0.5), 0.534614486, 0.112427464),
    ((2, 20000, 0.01, 3), 0.156218933, 0.0850253502),
    ((3, 30, 400, 0.2), 0.0689880545, 0.101948733),
    ((4, 10, 3, 2), 0.916290732, 0.503682017),
    ((5, 300, 20, 0.02), 0.177251558, 0.0184577684),
]


@pytest.mark.parametrize(("data", "estimate", "se"), GLM_NB)
def test_fit_is_glm_nb(data, estimate, se):
    fitted = fit_negative_binomial(tables(fixed_data(*data)))
    assert fitted.estimate == pytest.approx([estimate], abs=1e-7)
    assert fitted.se == pytest.approx([se], rel=1e-6)


def test_underdispersed_counts_are_fitted_as_poisson():
    fitted = fit_negative_binomial(tables(Arms([2, 3, 3, 4], [1, 2, 2])))
    assert np.ravel(fitted) == pytest.approx([np.log(3 / (5 / 3)), np.sqrt(1 / 12 + 1 / 5)])


@pytest.mark.parametrize("mean", [0.01, 2, 900])
@pytest.mark.parametrize("k", [0, 0.01, 4])
def test_chances_are_scipys(mean, k):
    chances = count_chances(mean, k)
    law = stats.nbinom(1 / k, 1 / (1 + k * mean)) if k else stats.poisson(mean)
    assert np.abs(chances - law.pmf(np.arange(len(chances)))).max() < 1e-11
    assert law.sf(len(chances) - 1) < 2e-12


@pytest.mark.parametrize(
    ("fit", "k", "size"),
    [("poisson", 0, 422), ("negative_binomial", 0.5, 633)],  # rpact 4.3.0 has 90% power at 422.04 and 633.07
)
def test_power_is_rpacts(fit, k, size):
    estimate, se = simulate_counts(Arms(1, 1), k, [Arms(size, size)], streams(), 20_000, fit)
    assert np.mean(estimate + 1.959964 * se < np.log(1.25)) == pytest.approx(0.9, abs=0.0064)  # three errors


@pytest.mark.parametrize("fit", ["poisson", "negative_binomial"])
@pytest.mark.parametrize(("mean", "k", "size"), [(0.01, 2, 100_000), (3, 0.5, 400), (300, 0.05, 100), (3, 0, 400)])
def test_looks_have_the_asymptotic_joint_distribution(mean, k, size, fit):
    trials, looks = 2000, [Arms(size, size // 2), Arms(2 * size, size)]
    estimate, se = simulate_counts(Arms(1.2 * mean, mean), k, looks, streams(), trials, fit)

    def spread(k):  # Zhu and Lakkis 2014
        return np.sqrt([Arms(1 / (1.2 * mean) + k, 1 / mean + k).per(look) for look in looks])

    assert estimate[1].mean() == pytest.approx(np.log(1.2), abs=4 * spread(k)[1] / np.sqrt(trials))
    assert estimate.std(axis=1) == pytest.approx(spread(k), rel=4 / np.sqrt(2 * trials))
    assert np.corrcoef(estimate)[0, 1] == pytest.approx(np.sqrt(0.5), abs=4 * 0.5 / np.sqrt(trials))
    # The fitted dispersion is biased by a share of the order of 1/size, and cannot be negative.
    assert se.mean(axis=1) == pytest.approx(spread(0 if fit == "poisson" else k), rel=0.02)


@pytest.mark.parametrize("fit", ["poisson", "negative_binomial"])
def test_an_arm_with_no_events_gives_no_estimate(fit):
    estimate, se = simulate_counts(Arms(0.1, 0.1), 1, [Arms(5, 5), Arms(5, 5)], streams(), 10_000, fit)
    assert np.mean(np.isfinite(se)) == pytest.approx((1 - 1.1**-5) ** 2, abs=0.011)  # three errors
    assert not estimate[np.isinf(se)].any()
    assert np.array_equal(se[0], se[1])


def test_comparisons_share_a_control_arm_whatever_their_test_arms(monkeypatch):
    def control_arm(test_mean, seed):
        seen = []

        def watch(tables):
            seen.append(tables.control)
            return fit_negative_binomial(tables)

        monkeypatch.setattr(negative_binomial, "fit_negative_binomial", watch)
        looks = [Arms(9, 5), Arms(20, 90)]
        simulate_counts(Arms(test_mean, 2), 1, looks, streams(test=seed), 200, "negative_binomial")
        return np.concatenate(seen[::2] + seen[1::2])

    assert np.array_equal(control_arm(1, seed=5), control_arm(200, seed=6))
