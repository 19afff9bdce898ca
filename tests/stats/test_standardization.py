"""Standardized logistic regression, against R's glm."""

import numpy as np
import pytest
from numpy.random import RandomState

from reportgen.stats.approximation import Arms
from reportgen.stats.binary import strata
from reportgen.stats.binary.standardization import difference, log_odds_ratio, log_risk_ratio
from reportgen.stats.streams import Streams

ESTIMATORS = [difference, log_risk_ratio, log_odds_ratio]


@pytest.mark.parametrize(
    ("counts", "sizes", "expected"),
    [  # glm(cbind(x, n - x) ~ treatment + stratum, binomial), with the delta method on its vcov
        (
            Arms([71, 40, 18], [73, 44, 17]),
            Arms([90, 55, 30], [88, 57, 29]),
            [(-0.032736369458, 0.045359874311), (-0.043445241011, 0.060284986348), (-0.17651460234, 0.24493923679)],
        ),
        (  # One stratum with no failure, and one with no control. This is glm at epsilon = 1e-10: any tighter, and
            # the separated stratum's weights fall so near 0 that rounding spoils its vcov in the fifth decimal.
            Arms([20, 9, 3, 14], [10, 2, 0, 9]),
            Arms([20, 21, 8, 30], [10, 9, 0, 12]),
            [(-0.055223564244, 0.092773144545), (-0.088811111246, 0.146317929469), (-0.23525056896, 0.401895578749)],
        ),
        (  # no failure on test, so that glm's odds ratio diverges
            Arms([20, 15], [17, 9]),
            Arms([20, 15], [20, 14]),
            [(0.23706004141, 0.070987734712), (0.27057594202, 0.093044981997), (0, np.inf)],
        ),
    ],
)
def test_estimates_and_standard_errors(counts, sizes, expected):
    found = [estimator(counts, sizes) for estimator in ESTIMATORS]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-7)


def test_one_stratum_is_the_wald_test():
    assert difference(Arms([30], [10]), Arms([50], [40])) == pytest.approx((0.35, np.sqrt(0.24 / 50 + 0.1875 / 40)))


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_arms_that_share_no_stratum_cannot_be_compared(estimator):
    assert estimator(Arms([2, 0], [0, 1]), Arms([3, 0], [0, 4])) == (0, np.inf)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_many_tiny_trials_are_fitted_as_each_is_alone(estimator):
    rates, looks = Arms([0.9, 0.5, 0.1], [0.8, 0.5, 0.2]), [Arms(0, 0), Arms(2, 1), Arms(9, 6)]
    counts, sizes = strata.simulate([0.5, 0.3, 0.2], rates, looks, Streams(RandomState(1), RandomState(2)), 300)
    found = np.array(estimator(counts, sizes))
    assert not np.isnan(found).any()
    for trial in range(5):
        alone = estimator(Arms(*(arm[2, trial] for arm in counts)), Arms(*(arm[2, 0] for arm in sizes)))
        assert found[:, 2, trial] == pytest.approx(np.array(alone))
