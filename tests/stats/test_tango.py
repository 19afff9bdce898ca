"""Paired proportions, against ratesci and the whole trinomial distribution."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.binary import tango
from reportgen.stats.numeric import round_up, upper_z

Z = upper_z(0.025)


@pytest.mark.parametrize(
    ("discordant", "pairs", "limits"),
    [  # The 95% limits of ratesci 1.0.0
        (Arms(1, 7), 21, [-0.51723228, -0.026003032]),
        (Arms(0, 0), 50, [-0.071347599, 0.071347599]),
        (Arms(3, 0), 8, [-0.071060402, 0.69425761]),
        (Arms(86, 150), 1600, [-0.058998033, -0.021361565]),
    ],
)
def test_the_statistic_is_critical_at_the_limits(discordant, pairs, limits):
    assert tango.z(discordant, pairs, np.array(limits)) == pytest.approx([Z, -Z], abs=1e-6)


def test_wald_by_hand():
    assert tango.z(Arms(20, 10), 100, -0.05, wald=True) == pytest.approx(0.15 / np.sqrt(0.29 / 100))


@pytest.mark.parametrize(
    ("discordant", "margin", "target", "size", "pairs", "power"),
    [  # Nam's size, and exact power from the statistic of ratesci 1.0.0
        (Arms(0.1, 0.1), -0.1, 0.8, 171, 160, 0.7835044),
        (Arms(0.15, 0.1), -0.1, 0.9, 125, 120, 0.90275228),
        (Arms(0.03, 0.04), -0.05, 0.9, 530, 500, 0.89252084),
    ],
)
def test_size_and_exact_power(discordant, margin, target, size, pairs, power):
    assert round_up(Approximation((tango.side(discordant, margin, Z),)).size(target, 1)) == size
    assert tango.exact_power(discordant, pairs, margin, None, Z) == pytest.approx(power, abs=1e-7)


@pytest.mark.parametrize("wald", [False, True])
@pytest.mark.parametrize("upper", [None, 0.25])
@pytest.mark.parametrize("pairs", [1, 7, 90])
def test_exact_power_is_the_sum_over_every_table(pairs, upper, wald):
    truths = Arms(np.array([0, 0.01, 0.2, 0, 0.5, 1]), np.array([0, 0.02, 0.1, 0.15, 0.5, 0]))
    tables = np.array([(b, c, pairs - b - c) for b in range(pairs + 1) for c in range(pairs + 1 - b)])
    counts = Arms(tables[:, 0], tables[:, 1])
    rejects = tango.z(counts, pairs, -0.15, wald=wald) > Z
    if upper:
        rejects &= tango.z(counts, pairs, upper, wald=wald) < -Z
    expected = [stats.multinomial.pmf(tables, pairs, [b, c, 1 - b - c]) @ rejects for b, c in zip(*truths, strict=True)]
    assert tango.exact_power(truths, pairs, -0.15, upper, Z, wald=wald) == pytest.approx(expected, abs=1e-11)


def test_a_huge_trial_has_its_normal_power():
    truth, pairs = Arms(0.2, 0.2), 100_000
    side = (tango.side(truth, -0.006, Z),)
    normal = Approximation(side, side).power(Arms(pairs, pairs))
    assert tango.exact_power(truth, pairs, -0.006, 0.006, Z) == pytest.approx(normal, abs=1e-3)
