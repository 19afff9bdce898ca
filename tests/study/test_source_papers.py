"""Pieces of the source papers that no reference case covers."""

import numpy as np
import pytest
from scipy import stats
from support import BINARY, DESIGNS, SURVIVAL, memo_text, pages_of, results_of

import reportgen

HISTORY = {"placebo_vs_control": {"estimate": 2.0, "se": 0.1}}
SYNTHESIS = SURVIVAL | {"margin": None, "history": HISTORY, "analysis": {"method": "synthesis"}}


def test_an_inflated_historical_variance_enters_the_statistic_and_lowers_the_error():
    observed = [{"name": "a", "test_vs_control": {"estimate": 1.1, "se": 0.1}}]
    changes = {"history": {"variance_inflation": 3}, "size": {"events": 400}, "observed": observed}
    results = results_of(SYNTHESIS, **changes, simulation={"trials": 100_000})
    # Hung's statistic, with λ = 1/2 and σ = 0.1, which is also that of 400 events.
    inflated, true = np.sqrt(0.01 + 3 * 0.0025), np.sqrt(0.01 + 0.0025)
    assert results.observed[0].z == pytest.approx((np.log(2) / 2 - np.log(1.1)) / inflated)
    assert results.size.type1_error == pytest.approx(stats.norm.sf(stats.norm.isf(0.025) * inflated / true))
    assert results.simulation.type1_error == pytest.approx(results.size.type1_error, abs=0.002)
    assert "synthesis_not_discounted" not in [finding.code for finding in results.findings]
    assert "historical variance is multiplied by 3" in memo_text(SYNTHESIS, **changes)
    with pytest.raises(reportgen.DesignError, match="variance_inflation: has no effect"):
        results_of(SYNTHESIS, **changes, analysis={"method": "cox"})


def test_the_smallest_margin_is_the_one_at_which_the_verdict_turns():
    observed = [{"name": "a", "test": {"count": 150, "n": 200}, "control": {"count": 160, "n": 200}}]
    found = results_of(BINARY, observed=observed).observed[0]
    wider, tighter = (
        results_of(BINARY, observed=observed, margin={"value": found.smallest_margin + step}) for step in (-1e-6, 1e-6)
    )
    assert (wider.observed[0].noninferior, tighter.observed[0].noninferior) == (True, False)
    assert found.smallest_margin_index == pytest.approx(wider.margin.index, abs=1e-5)


def test_two_coprimary_endpoints_have_their_regions_drawn_at_their_margins():
    design = reportgen.load(DESIGNS / "sankoh-two-endpoints.yaml")
    (panel,) = pages_of(DESIGNS / "sankoh-two-endpoints.yaml")[1]["regions"].content
    corner = tuple(axis[1] for axis in panel.lines[0].curve)
    assert corner == pytest.approx((design.margin.value, design.further[0].margin.value))
