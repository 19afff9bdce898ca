"""The mixed model, against longpower, nlme, Kenward and Roger's matrices, and simulated participants."""

from itertools import combinations_with_replacement

import numpy as np
import pytest
from numpy.random import RandomState
from scipy import stats

from reportgen.stats import mmrm
from reportgen.stats.approximation import Arms
from reportgen.stats.streams import Streams


@pytest.mark.parametrize(
    ("correlation", "observed", "standardized", "ratio", "size"),
    [  # longpower 1.0.27, for 90% power
        (mmrm.ar1([1, 2, 3, 4], 0.6), [[1, 0.9, 0.8, 0.7]] * 2, 0.5, 1, 112.73218),
        (mmrm.compound_symmetry(4, 0.6), [[1, 0.9, 0.8, 0.7]] * 2, 0.5, 1, 104.09991),
        (mmrm.ar1([4, 8, 12, 26], 0.9), [[1, 0.95, 0.9, 0.8], [1, 0.93, 0.85, 0.75]], 0.35 / 1.1, 2, 201.61426),
    ],
)
def test_size(correlation, observed, standardized, ratio, size):
    variance = Arms(*mmrm.variance_inflation(correlation, observed)).per(Arms(ratio, 1))
    assert stats.norm.ppf([0.975, 0.9]).sum() ** 2 * variance / standardized**2 == pytest.approx(size, rel=1e-7)


def cross_products(columns, visits_seen):
    """From columns of shape (trials, participants, 3 + visits): intercept, a covariate, treatment and outcomes."""
    seen = [columns[..., : 4 + visit] * (visits_seen > visit)[..., None] for visit in range(columns.shape[-1] - 3)]
    return [np.einsum("tni,tnj->ijt", part, part) for part in seen]


@pytest.fixture
def trial():
    random, treated = RandomState(7), np.arange(36) % 3 > 0
    baseline = random.standard_normal(36)
    outcomes = np.cumsum(random.standard_normal((36, 3)), axis=1) + (0.5 * baseline + 0.4 * treated)[:, None]
    return np.column_stack([np.ones(36), baseline, treated, outcomes]), random.choice([1, 2, 3], 36, p=[0.2, 0.2, 0.6])


def test_the_fit_is_reml(trial):
    # nlme::gls(y ~ 0 + visit + visit:x + visit:t, correlation = corSymm(form = ~ v | id),
    #           weights = varIdent(form = ~ 1 | visit)), which is iterative and so good to about five digits
    found = mmrm.fit(cross_products(*(part[None] for part in trial)), 1)
    assert found.estimate[0] == pytest.approx(-0.56648847739, rel=2e-5)


def test_the_adjustment_is_kenward_and_rogers(trial):
    """Their 1997 formulas on the full matrices, after REML by Fisher scoring."""
    columns, visits_seen = trial
    person, visit = np.nonzero(np.arange(3) < visits_seen[:, None])
    y = columns[person, 3 + visit]
    x = np.hstack([columns[person, :3] * (visit == each)[:, None] for each in range(3)])
    pairs = list(combinations_with_replacement(range(3), 2))
    cells = np.array([np.outer(visit == i, visit == j) & (person[:, None] == person) for i, j in pairs])
    derivatives = (cells | cells.mT).astype(float)
    parameters = np.array([float(i == j) for i, j in pairs])
    for _ in range(40):
        precision = np.linalg.inv(np.tensordot(parameters, derivatives, 1))
        phi = np.linalg.inv(x.T @ precision @ x)
        projection = precision - precision @ x @ phi @ x.T @ precision
        projected = projection @ derivatives
        w = np.linalg.inv(np.einsum("aij,bji->ab", projected, projected) / 2)
        parameters = w @ (projected @ projection @ y @ y) / 2
    weights = (precision @ x @ phi)[:, -1]
    moved = derivatives @ weights
    adjusted = phi[-1, -1] + 2 * np.sum(w * (moved @ projection @ moved.T))
    df = 2 * phi[-1, -1] ** 2 / ((moved @ weights) @ w @ (moved @ weights))
    found = mmrm.fit(cross_products(columns[None], visits_seen[None]), 1)
    assert np.ravel(found) == pytest.approx([weights @ y, np.sqrt(adjusted), df], rel=1e-8)


def test_simulation_matches_simulated_participants():
    random, treated = RandomState(4), np.arange(40) < 24
    correlation, observed = mmrm.ar1([1, 2, 4], 0.8), Arms([0.9, 0.8, 0.6], [1, 0.9, 0.8])
    baseline = random.standard_normal((4000, 40, 1))
    residuals = random.multivariate_normal(np.zeros(3), correlation, (4000, 40)) * np.where(treated, 3, 2)[:, None]
    outcomes = 0.8 * residuals + baseline * [2, 1, 1.5] + treated[:, None] * [0, 0.2, 0.5]
    columns = np.concatenate([baseline**0, baseline, baseline**0 * treated[:, None], outcomes], axis=-1)
    visits_seen = np.sum(random.uniform(size=(4000, 40, 1)) < np.where(treated[:, None], *observed), axis=-1)
    expected = mmrm.fit(cross_products(columns, visits_seen), 1)
    sizes, streams = [Arms(5, 4), Arms(24, 16)], Streams(RandomState(1), RandomState(2))
    found = mmrm.simulate(0.5, Arms(2.4, 1.6), correlation, observed, 1, sizes, streams, 4000)
    for ours, theirs in zip(found, expected, strict=True):
        assert stats.ks_2samp(ours[1], theirs).pvalue > 0.01


def test_no_dropout_has_the_degrees_of_freedom_of_ancova():
    complete, streams = Arms(np.ones(8), np.ones(8)), Streams(RandomState(1), RandomState(2))
    correlation = mmrm.compound_symmetry(8, 0.5)
    found = mmrm.simulate(0, Arms(1, 1), correlation, complete, 2, [Arms(9, 9)], streams, 1000)
    assert found.df == pytest.approx(np.full((1, 1000), 14))


def test_the_control_stream_is_used_alike_whatever_the_test_arm():
    def next_control_draw(n, observed):
        control, shares = RandomState(0), Arms(observed, [0.9, 0.8])
        mmrm.simulate(
            0, Arms(n, 1), mmrm.ar1([1, 2], 0.5), shares, 0, [Arms(n, 20)], Streams(RandomState(n), control), 10
        )
        return control.uniform()

    assert next_control_draw(3, [1, 0.5]) == next_control_draw(50, [1, 1])


def test_a_trial_too_small_to_fit_has_an_infinite_standard_error():
    observed, sizes = Arms([0.9, 0.5], [1, 0.5]), [Arms(0, 1), Arms(2, 1), Arms(4, 4)]
    streams = Streams(RandomState(1), RandomState(2))
    found = mmrm.simulate(0, Arms(1, 1), mmrm.ar1([1, 2], 0.5), observed, 0, sizes, streams, 500)
    assert np.isinf(found.se[:2]).all()
    assert 0 < np.isinf(found.se[2]).mean() < 1
    assert np.isfinite([found.estimate, found.df]).all()
