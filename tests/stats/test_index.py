import numpy as np
import pytest
from scipy import stats

from reportgen.stats import index


@pytest.mark.parametrize(("d", "s"), [(-0.25, 1), (-0.25, 1 + 1e-9), (-0.1, 0.6), (-1.5, 1.7), (-0.01, 1.3)])
def test_normal_index_is_the_largest_gap_between_distribution_functions(d, s):
    t = np.linspace(-8, 8, 400_001)
    assert index.normal_index(d, s) == pytest.approx(np.max(stats.norm.cdf(t, d, s) - stats.norm.cdf(t)), abs=1e-9)


@pytest.mark.parametrize("ratio", [1.05, 1.3, 1.8, 5])
def test_hazard_index_is_the_largest_gap_between_survival_curves(ratio):
    survival = np.linspace(0, 1, 400_001)
    assert index.hazard_index(np.log(ratio)) == pytest.approx(np.max(survival - survival**ratio), abs=1e-9)


def test_index_and_margin_invert_each_other():
    rng = np.random.default_rng(1)
    rho, rate, s = rng.uniform(0.01, 0.45, 300), rng.uniform(0.005, 0.995, 300), rng.uniform(0.99, 1.01, 300)
    assert index.binary_index(index.binary_margin(rho, rate), rate) == pytest.approx(rho, rel=1e-9)
    assert index.normal_index(index.normal_margin(rho, s), s) == pytest.approx(rho, rel=1e-9)
    assert index.hazard_index(index.hazard_margin(rho)) == pytest.approx(rho, rel=1e-9)


def test_printed_values():
    assert index.binary_index(-0.10, 0.80) == pytest.approx(0.1057, abs=5e-5)  # Chi (2013), section 5
    margins = index.binary_margin(0.10, np.array([0.50, 0.70, 0.95]))  # Chi (2013), Table 1
    assert margins == pytest.approx([-0.1228, -0.1146, -0.0360], abs=5e-5)


def test_slope_is_the_derivative_of_the_margin_function():
    rate = np.linspace(0.05, 0.97, 24)
    numeric = (index.binary_margin(0.1, rate + 1e-6) - index.binary_margin(0.1, rate - 1e-6)) / 2e-6
    assert index.binary_slope(index.binary_margin(0.1, rate), rate) == pytest.approx(numeric, abs=1e-6)


def test_an_index_out_of_reach_has_no_margin():
    assert np.isnan(index.binary_margin(0.85, 0.5))
    assert np.isnan(index.normal_margin(0.1, np.sqrt(2.4)))
