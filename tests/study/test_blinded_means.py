"""Blinded re-estimation for means, against trials simulated participant by participant."""

import numpy as np
import pytest
from scipy import optimize, stats
from support import CONTINUOUS, memo_text

import reportgen
from reportgen.endpoints.reestimation import FinalSizes
from reportgen.inputs.tree import merge
from reportgen.stats.approximation import Arms
from reportgen.trial.margin import endpoint_of

RUNS = 30_000
Z = stats.norm.isf(0.025)


def design_of(limits, covariates):
    changes = {"assumptions": {"difference": 1}, "margin": {"value": limits[0]}}
    if np.isfinite(limits[1]):
        changes |= {"objective": "equivalence", "margin": {"value": None, "lower": limits[0], "upper": limits[1]}}
    if covariates:
        changes["assumptions"]["r_squared"] = 0.36
        changes["analysis"] = {"method": "ancova", "covariates": list("abc"[:covariates])}
    return merge(CONTINUOUS, changes)


def least_squares(x, y, used):
    """The last coefficient, its variance over the residual one, the residual variance, and its degrees of freedom."""
    x, y = x * used[..., None], y * used
    inverse, products = np.linalg.inv(x.mT @ x), np.einsum("tni,tn->ti", x, y)
    coefficients, df = np.einsum("tij,tj->ti", inverse, products), used.sum(axis=1) - x.shape[-1]
    residual = np.sum(y * y, axis=1) - np.sum(coefficients * products, axis=1)
    return coefficients[:, -1], inverse[:, -1, -1], residual / df, df


def simulated(effect, limits, covariates, pilot, least, most, seed=5):
    """Whether each trial succeeds, and its total. Participants alternate between the arms."""
    rng, order = np.random.default_rng(seed), np.arange(most)
    x = np.ones((RUNS, most, covariates + 2))
    x[..., 1:-1], x[..., -1] = rng.standard_normal((RUNS, most, covariates)), order % 2
    slope, residual_sd = (6, 8) if covariates else (0, 10)
    y = effect * x[..., -1] + slope * x[..., 1] + rng.normal(0, residual_sd, (RUNS, most))
    blinded = least_squares(x[:, :pilot, :-1], y[:, :pilot], np.ones((RUNS, pilot)))[2]
    gaps = np.array([1 - limits[0], limits[1] - 1])
    se_wanted = optimize.brentq(lambda se: stats.norm.cdf(gaps / se - Z).sum() - 1.8, 0.01, 100)
    totals = np.clip(2 * np.ceil(2 * blinded / se_wanted**2), least, most)
    estimate, unit, variance, df = least_squares(x, y, order < totals[:, None])
    reach = stats.t.isf(0.025, np.arange(1, most))[df.astype(int) - 1] * np.sqrt(unit * variance)
    return (estimate - reach > limits[0]) & (estimate + reach < limits[1]), totals


class Floored(FinalSizes):
    def final(self, controls):
        return Arms(*np.maximum(super().final(controls), 12))


@pytest.mark.parametrize(
    ("limits", "covariates", "pilot", "least", "most"),
    [
        ((-11, 12), 0, 10, 10, 60),
        ((-13, 14), 0, 20, 20, 40),  # often ends with its pilot
        ((-11, np.inf), 0, 10, 24, 50),
        ((-8, np.inf), 1, 20, 20, 50),
        ((-9, 10), 3, 20, 24, 50),
    ],
)
def test_power_type_1_error_and_size(limits, covariates, pilot, least, most):
    sizes = (FinalSizes if least == pilot else Floored).between(pilot, most, 1)
    found = endpoint_of(reportgen.load(design_of(limits, covariates))).blinded_review(sizes, 0.8).outcome(10)
    wins, totals = simulated(1, limits, covariates, pilot, least, most)
    assert found.power == pytest.approx(wins.mean(), abs=3.5 * wins.std() / np.sqrt(RUNS))
    assert found.chances @ found.totals == pytest.approx(totals.mean(), abs=3.5 * totals.std() / np.sqrt(RUNS))
    assert list(found.totals) == list(range(least, most + 1, 2))
    errors = [simulated(null, limits, covariates, pilot, least, most)[0].mean() for null in limits if np.isfinite(null)]
    assert found.type1_error == pytest.approx(max(errors), abs=3.5 * np.sqrt(0.025 / RUNS))


def test_the_memo_says_that_the_figures_for_an_ancova_are_approximate():
    review = {"pilot_total": 30, "max_total": 200}
    assert "for this rule are approximate" in memo_text(design_of((-5, np.inf), 1), reestimation=review)
    assert "for this rule are approximate" not in memo_text(design_of((-5, np.inf), 0), reestimation=review)
