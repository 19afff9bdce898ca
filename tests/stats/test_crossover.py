"""Crossovers, against PowerTOST and R's lm."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.crossover import PAIRED, Crossover, CrossoverStudent
from reportgen.stats.numeric import upper_z


def crossover(sequences):
    return Crossover(tuple(sequences.split()))


def power_of(layout, above_lower, below_upper, sd, total, alpha):
    variances = Arms(0, layout.unit_variance * sd**2)
    sides = [(Side(distance, variances, variances, upper_z(alpha)),) for distance in (above_lower, below_upper)]
    return CrossoverStudent(*sides, crossover=layout).power(Arms(total, total))


@pytest.mark.parametrize(
    ("layout", "cv", "ratio", "upper", "alpha", "total", "power"),
    [  # PowerTOST 1.5-6, with a lower limit of 0.8
        (crossover("TR RT"), 0.2, 0.95, 1.25, 0.05, 20, 0.83468019),
        (crossover("RT TR"), 0.3, 0.95, np.inf, 0.025, 48, 0.80165783),
        (crossover("TRT RTR"), 0.35, 0.92, 1.25, 0.05, 56, 0.80271888),
        (crossover("TRTR RTRT"), 0.5, 0.9, 1.25, 0.05, 140, 0.90329632),
        (crossover("TRR RTR RRT"), 0.35, 1.0, np.inf, 0.05, 33, 0.91935023),
    ],
)
def test_power(layout, cv, ratio, upper, alpha, total, power):
    distances, sd = np.log([ratio / 0.8, upper / ratio]), np.sqrt(np.log1p(cv**2))
    assert power_of(layout, *distances, sd, total, alpha) == pytest.approx(power, abs=1e-7)


def test_paired_power():
    assert power_of(PAIRED, 0.6, 0.4, 1, 83, 0.05) == pytest.approx(0.80442261, abs=1e-7)  # PowerTOST 1.5-6


@pytest.mark.parametrize(
    ("layout", "estimate", "cv", "sizes", "lower"),
    [  # PowerTOST 1.5-6, CI.BE
        (crossover("TR RT"), 1.1, 0.3, [17, 13], 0.96580625),
        (PAIRED, 0.97, 0.25, [19], 0.84452235),
        (crossover("TRT RTR"), 0.88, 0.35, [20, 18], 0.7862274),
        (crossover("RTR TRR RRT"), 0.93, 0.4, [11, 12, 9], 0.80824025),
    ],
)
def test_limits_with_unequal_sequences(layout, estimate, cv, sizes, lower):
    se = np.sqrt(np.log1p(cv**2) * layout.variance_factor(sizes))
    t = stats.t.isf(0.05, layout.degrees_of_freedom(sizes))
    assert estimate * np.exp(-t * se) == pytest.approx(lower, abs=1e-7)


@pytest.mark.parametrize(
    ("sequences", "sizes", "factor", "df"),
    [  # cov.unscaled and df.residual of lm(y ~ participant + period + treatment)
        ("TR RT TT RR", [5, 4, 3, 6], 0.22360248447, 16),
        ("TRR RTT", [7, 5], 0.12857142857, 21),
        ("TRRT RTTR TTRR RRTT", [3, 4, 5, 6], 0.055900621118, 50),
        ("TRR RTR", [6, 6], 0.16666666667, 21),
        ("TRT RT", [6, 4], 0.20833333333, 13),
    ],
)
def test_other_sequences_by_least_squares(sequences, sizes, factor, df):
    layout = crossover(sequences)
    assert layout.estimable
    assert layout.variance_factor([sizes, np.divide(sizes, 2)]) == pytest.approx([factor, 2 * factor])
    assert layout.degrees_of_freedom(sizes) == df


@pytest.mark.parametrize("sequences", ["TR", "TR TR", "TT RR", "T R", "TRT TRT", "TRT TR"])
def test_treatment_confounded_with_period_or_participant(sequences):
    assert not crossover(sequences).estimable


def test_drawn_fits_have_t_distributions_and_independent_increments():
    error, se, df = crossover("TRT RTR").draw_fits([(2, 2), (4, 4)], np.random.RandomState(1), 20_000)
    assert df.ravel().tolist() == [5, 13]
    for look in (0, 1):
        assert stats.kstest(error[look] / se[look], stats.t(df[look, 0]).cdf).pvalue > 0.001
    assert np.corrcoef(error)[0, 1] == pytest.approx(0.5**0.5, abs=0.015)
