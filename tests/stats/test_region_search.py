"""The quick searches for a rejection region and for Chan's critical value, against their definitions."""

import numpy as np
import pytest
from scipy import stats

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Line, OddsRatio, RiskRatio
from reportgen.stats.binary.chan import exact_critical
from reportgen.stats.binary.curve import IndexCurve
from reportgen.stats.binary.region import find_region
from reportgen.stats.binary.score import Score

BOUNDARIES = [Line(-0.1), Line(-0.3, 1.25), RiskRatio(0.8), RiskRatio(1.5, True), OddsRatio(0.5), IndexCurve(0.1)]


@pytest.mark.parametrize("boundary", BOUNDARIES, ids=repr)
@pytest.mark.parametrize("sizes", [Arms(40, 1500), Arms(9000, 3000)], ids=str)
def test_a_large_region_starts_where_the_verdict_turns(boundary, sizes):
    test, control = Score(boundary), np.arange(sizes.control + 1)
    first = test.region(sizes, 1.96, range(sizes.control + 1)).first
    at, below = (test.z(Arms(np.clip(counts, 0, sizes.test), control), sizes) > 1.96 for counts in (first, first - 1))
    assert at[first <= sizes.test].all()
    assert not below[first > 0].any()


def test_an_edge_that_is_not_smooth_is_found_too():
    edge = np.random.default_rng(1).integers(0, 502, 2001)
    region = find_region(lambda test, control: test >= edge[control], Arms(500, 2000), range(2001))
    assert region.first.tolist() == edge.tolist()


@pytest.mark.parametrize("boundary", BOUNDARIES[:5], ids=repr)
@pytest.mark.parametrize(("sizes", "alpha"), [(Arms(25, 25), 0.025), (Arms(45, 15), 0.05)], ids=str)
def test_chans_critical_value_is_the_smallest_that_holds_the_level(boundary, sizes, alpha):
    test, control = np.arange(sizes.test + 1), np.arange(sizes.control + 1)
    z = Score(boundary).z(Arms(test[:, None], control), sizes)
    rates = np.linspace(*boundary.domain(), 4001)[:, None]
    of_test = stats.binom.pmf(test, sizes.test, np.clip(boundary.at(rates), 0, 1))
    of_control = stats.binom.pmf(control, sizes.control, rates)
    critical = exact_critical(boundary, sizes, alpha)
    held, next_smaller = (((of_test @ (z > c)) * of_control).sum(axis=1).max() for c in (critical, critical - 2e-7))
    assert held <= alpha < next_smaller
