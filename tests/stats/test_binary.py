"""The exact engine and its tests, against every table of the full grid."""

import numpy as np
import pytest
from scipy import stats
from support import BINARY, KINDS, random_design, results_of, workable

import reportgen
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Line, OddsRatio, RiskRatio
from reportgen.stats.binary.chan import Chan
from reportgen.stats.binary.curve import IndexCurve
from reportgen.stats.binary.rule import Rule
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.wald import Wald
from reportgen.stats.index import binary_margin
from reportgen.trial.margin import endpoint_of

BOUNDARIES = [
    Line(-0.1),
    Line(-0.004),
    Line.through(0.8, -0.094, 0.27),
    RiskRatio(0.8),
    RiskRatio(1.7, of_failures=True),
    OddsRatio(0.45),
    OddsRatio(0.02),
    IndexCurve(0.1),
]


def grid(sizes):
    return Arms(*np.meshgrid(np.arange(sizes.test + 1), np.arange(sizes.control + 1), indexing="ij"))


def full_grid(rule, sizes):
    counts = grid(sizes)
    rejects = rule.lower.z(counts, sizes) > rule.critical
    if rule.upper:
        rejects &= rule.upper.z(Arms(sizes.test - counts.test, sizes.control - counts.control), sizes) > rule.critical
    return rejects


def as_grid(region):
    return np.array([region.holds(count) for count in range(region.sizes.test + 1)])


def chance(rejects, rates):
    test, control = (stats.binom.pmf(np.arange(n), n - 1, p) for n, p in zip(rejects.shape, rates, strict=True))
    return test @ rejects @ control


@pytest.mark.parametrize("kind", workable([k for k in KINDS if k[0] == "binary" and k[2] != "exact"]), ids="-".join)
def test_engine_equals_the_full_grid(kind):
    for seed, sizes in enumerate([Arms(1, 1), Arms(4, 9), Arms(37, 37), Arms(90, 23), Arms(31, 140)]):
        rule = endpoint_of(reportgen.load(random_design(*kind, seed))).rule
        rejects, region = full_grid(rule, sizes), rule.region(sizes)
        assert (as_grid(region) == rejects).all()
        for rates in (Arms(0.7, 0.75), Arms(0.02, 0.01), Arms(0.99, 1.0)):
            assert region.chance(rates)[0] == pytest.approx(chance(rejects, rates), abs=1e-12)


@pytest.mark.parametrize("boundary", BOUNDARIES, ids=repr)
@pytest.mark.parametrize("test", [Score, Wald])
def test_bisection_holds_in_the_corners(boundary, test):
    for sizes in (Arms(12, 150), Arms(150, 12), Arms(60, 60)):
        for critical in (1.28, 1.96, 3.5):
            rule = Rule(test(boundary), None, critical)
            assert (as_grid(rule.region(sizes)) == full_grid(rule, sizes)).all()


def test_wald_is_not_monotone_and_the_engine_knows():
    assert Rule(Wald(Line(-0.004)), None, 1.96).region(Arms(60, 60)).corrections


def test_large_trials_lose_nothing_to_the_window():
    rule, sizes, rates = Rule(Score(Line(-0.03)), None, 1.96), Arms(1100, 900), Arms(0.8, 0.8)
    expected = chance(full_grid(rule, sizes), rates)
    assert rule.region(sizes, rates.control).chance(rates)[0] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("boundary", BOUNDARIES, ids=repr)
def test_fit_is_the_most_likely_point_of_the_boundary(boundary):
    control = np.linspace(*boundary.domain(), 20_001)
    for counts in [(0, 0), (30, 20), (30, 3), (1, 20), (22, 17), (9, 5)]:

        def likelihood(p, counts=counts):
            return stats.binom.pmf(counts[0], 30, np.clip(boundary.at(p), 0, 1)) * stats.binom.pmf(counts[1], 20, p)

        fitted = boundary.fit(Arms(counts[0] / 30, counts[1] / 20), 1.5)
        assert likelihood(fitted) >= likelihood(control).max() * (1 - 1e-7)


def test_curve_follows_the_margin_function():
    control = np.array([1e-4, 0.013, 0.31, 0.8, 0.9871, 0.99999])
    assert IndexCurve(0.15).at(control) - control == pytest.approx(binary_margin(0.15, control), rel=1e-7)


@pytest.mark.parametrize("boundary", [Line(-0.15), RiskRatio(0.75), OddsRatio(0.4)], ids=repr)
def test_chans_region_holds_the_level_and_matches_its_p_values(boundary):
    sizes, test, critical = Arms(22, 17), Chan(boundary), stats.norm.ppf(0.975)
    region = test.region(sizes, critical, range(18))
    rejects, control = as_grid(region), np.linspace(*boundary.domain(), 1001)
    assert max(chance(rejects, (np.clip(boundary.at(p), 0, 1), p)) for p in control) <= 0.025
    for row, first in enumerate(region.first):
        for count in {max(first - 1, 0), min(first, 22)}:
            assert (test.p_value_z(Arms(count, row), sizes) > critical) == rejects[count, row]


def test_exact_size_is_the_first_run_of_eleven():
    design = {"assumptions": {"control_rate": 0.85}, "margin": {"value": -0.17}, "arms": {"ratio": 2}}
    rule = Rule(Score(Line(-0.17)), None, stats.norm.ppf(0.975))
    enough = [n > 0 and chance(full_grid(rule, Arms(2 * n, n)), (0.85, 0.85)) >= 0.8 for n in range(75)]
    expected = next(n for n in range(64) if all(enough[n : n + 11]))
    assert results_of(BINARY, **design, size={"formula": "exact"}).size.n_control == expected


def test_calibration_finds_the_smallest_value_that_holds_the_level():
    base = BINARY | {"margin": {"value": -0.2}, "sensitivity": {"control_rate": [0.75 + i / 100 for i in range(11)]}}

    def worst(**analysis):
        results = results_of(base, analysis={"method": "wald", **analysis})
        return results.analysis.critical_value, max(results.sensitivity["control_rate"].type1_error)

    critical, error = worst(calibrate=[0.75, 0.85])
    assert critical > 1.96
    assert error <= 0.025
    assert all(worst(critical_value=step / 1000)[1] > 0.025 for step in range(1960, round(critical * 1000)))
