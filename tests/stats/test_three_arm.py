"""Test, control and placebo, against ThreeArmedTrials, R's own tests and SciPy's optimizer."""

import numpy as np
import pytest
from numpy.random import RandomState
from scipy import optimize, special

from reportgen.stats import three_arm
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Line
from reportgen.stats.binary.score import Score
from reportgen.stats.numeric import upper_z
from reportgen.stats.three_arm import TEST_VERSUS_PLACEBO, ThreeArms, retention_contrast

Z = upper_z(0.025)


@pytest.mark.parametrize(
    ("share", "means", "variances", "sizes", "alpha", "power"),
    [  # ThreeArmedTrials 1.0-4
        (0.8, (0, 0, -5), (25, 25, 25), (400, 320, 80), 0.025, 0.80649525),
        (0.6, (0, 0, -6), (4, 4, 4), (9, 6, 3), 0.05, 0.77974448),
        (0.5, (0.2, 0, -2), (1, 2.25, 6.25), (20, 20, 20), 0.025, 0.84525218),
    ],
)
def test_power_for_means(share, means, variances, sizes, alpha, power):
    welch = len(set(variances)) > 1
    found = three_arm.means_power(retention_contrast(share), means, variances, sizes, upper_z(alpha), welch=welch)
    assert found == pytest.approx(power, abs=1e-7)


@pytest.mark.parametrize(
    ("share", "rates", "sizes", "wald", "power"),
    [  # ThreeArmedTrials 1.0-4, whose restricted maximum is found to about five digits
        (0.7, (0.7, 0.7, 0.3), (160, 160, 160), False, 0.73451152),
        (0.5, (0.55, 0.5, 0.2), (100, 100, 50), False, 0.88244858),
        (0.8, (0.9, 0.9, 0.1), (60, 48, 12), True, 0.83177997),
    ],
)
def test_power_for_rates(share, rates, sizes, wald, power):
    assert three_arm.rates_power(retention_contrast(share), rates, sizes, Z, wald=wald) == pytest.approx(power, 6e-5)


def test_t_statistics():
    samples = [5.1, 6.3, 4.8, 7.0, 5.9], [6.1, 5.2, 6.8, 7.4], [2.0, 4.1, 1.2]

    def statistic(contrast, welch):
        se, df = three_arm.means_error(contrast, [np.var(y, ddof=1) for y in samples], (5, 4, 3), welch=welch)
        return three_arm.contrast_value(contrast, [np.mean(y) for y in samples]) / se, df

    pooled = statistic(retention_contrast(0.6), welch=False)
    assert pooled == pytest.approx((1.6249769584, 9))  # lm(y ~ 0 + arm)
    welch = statistic(TEST_VERSUS_PLACEBO, welch=True)
    assert welch == pytest.approx((3.5557093326, 2.8781478152))  # t.test(test, placebo)


@pytest.mark.parametrize("counts", [(15, 6, 1), (20, 10, 0), (0, 10, 5), (0, 0, 3), (20, 0, 0), (3, 10, 0)])
def test_the_restricted_rates_are_the_most_likely(counts):
    contrast, sizes = retention_contrast(0.7), np.array([20, 10, 5])

    def deviance(rates):
        return -np.sum(special.xlogy(counts, rates) + special.xlog1py(sizes - counts, -np.array(rates)))

    def on_null(free):
        return deviance([0.7 * free[0] + 0.3 * free[1], *free])

    best = optimize.minimize(on_null, [0.5, 0.5], bounds=[(1e-9, 1 - 1e-9)] * 2)
    found = three_arm.restricted_rates(contrast, counts / sizes, sizes)
    assert three_arm.contrast_value(contrast, found) == pytest.approx(0, abs=1e-10)
    assert deviance(found) <= best.fun + 1e-9


@pytest.mark.parametrize("null", [0, -0.1, 0.6])
def test_two_arms_have_the_ordinary_score_test_in_every_table(null):
    test, placebo = np.indices((13, 8))
    found = three_arm.rates_z(
        TEST_VERSUS_PLACEBO, ThreeArms(test / 12, 0.4, placebo / 7), ThreeArms(12, 9, 7), null=null
    )
    assert found == pytest.approx(Score(Line(null)).z(Arms(test, placebo), Arms(12, 7)), abs=1e-6)


@pytest.mark.parametrize("other", [TEST_VERSUS_PLACEBO, three_arm.CONTROL_VERSUS_PLACEBO])
def test_correlation_matches_simulated_means(other):
    contrast, variances, sizes = retention_contrast(0.6), np.array([1, 2, 4]), np.array([50, 30, 10])
    means = RandomState(1).normal(0, np.sqrt(variances / sizes), (100_000, 3))
    simulated = np.corrcoef(means @ contrast, means @ other)[0, 1]
    assert three_arm.correlation(contrast, other, variances, sizes) == pytest.approx(simulated, abs=0.01)


def allocation(share, variances, placebo=-1):
    def power_at(sizes):
        return three_arm.means_power(retention_contrast(share), (0, 0, placebo), variances, sizes, Z, welch=False)

    sizes = three_arm.best_allocation(power_at, 0.9)
    return sizes, power_at


@pytest.mark.parametrize(
    ("share", "variances", "ratios"),
    [(0.8, (1, 1, 1), (1, 0.8, 0.2)), (0.5, (1, 4, 9), (1, 1, 1.5))],  # Pigeot's 1 : f : 1 − f, times the SDs
)
def test_the_best_allocation(share, variances, ratios):
    sizes, power_at = allocation(share, variances)
    assert np.divide(sizes, sizes.test) == pytest.approx(ratios, rel=2e-3)
    assert power_at(sizes) == pytest.approx(0.9)


def test_an_idle_arm_keeps_some_participants_and_no_allocation_rescues_no_effect():
    sizes, _ = allocation(0, (1, 1, 1))
    assert max(sizes) / sizes.control == pytest.approx(20)
    assert allocation(0.5, (1, 1, 1), placebo=0)[0] == (np.inf,) * 3
