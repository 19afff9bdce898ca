"""Counts, and the features that they take from the rest with no code of their own."""

import pytest
from support import STUDY, memo_text, results_of

import reportgen

COUNT = {
    "study": STUDY,
    "endpoint": {"name": "bleeds", "type": "count", "better": "lower"},
    "assumptions": {"control_events_per_year": 2, "dispersion": 0.5},
    "margin": {"value": 1.3},
    "size": {"power": 0.9},
}
POISSON = {"analysis": {"method": "poisson"}, "assumptions": {"dispersion": None}}


def test_swapping_the_arms_turns_the_direction():
    one = results_of(COUNT, assumptions={"rate_ratio": 0.8}, arms={"ratio": 2}, size={"n_control": 100})
    swapped = {"assumptions": {"control_events_per_year": 1.6, "rate_ratio": 1.25}, "margin": {"value": 1 / 1.3}}
    other = results_of(COUNT, **swapped, endpoint={"better": "higher"}, arms={"ratio": 0.5}, size={"n_control": 200})
    assert other.size.power == pytest.approx(one.size.power)


def test_a_margin_from_trials_in_person_time():
    trial = {"study": "A", "control_count": 100, "control_time": 200, "placebo_count": 240, "placebo_time": 210}
    results = results_of(COUNT, margin=None, history={"trials": [trial]})
    # R: confint.default(glm(c(100, 240) ~ c(0, 1), poisson, offset = log(c(200, 210)))) has the lower limit 0.59339624.
    assert results.history.m1 == pytest.approx(2.718281828**0.59339624, rel=1e-6)
    assert results.margin.value == pytest.approx(results.history.m1**0.5)


def test_interim_analyses_inflate_the_size_as_for_any_normal_test():
    fixed, sequential = results_of(COUNT), results_of(COUNT, interim={"looks": [0.5, 1]})
    # rpact: getDesignCharacteristics(getDesignGroupSequential(kMax = 2, typeOfDesign = "asOF", beta = 0.1))
    assert sequential.size.n_control_unrounded / fixed.size.n_control_unrounded == pytest.approx(1.0034, abs=5e-5)


def test_a_result_at_an_interim_analysis_has_the_information_of_its_events():
    result = {"name": "First", "look": 1, "test": {"count": 150, "time": 75}, "control": {"count": 150, "time": 75}}
    results = results_of(COUNT, **POISSON, size={"n_control": 150}, interim={"looks": [0.5, 1]}, observed=[result])
    assert results.observed[0].information == pytest.approx(0.5)


def test_independent_coprimary_counts_multiply_their_powers():
    second = {key: COUNT[key] for key in ("assumptions", "margin")} | {"endpoint": COUNT["endpoint"] | {"name": "b"}}
    both = {"size": {"n_control": 300}, "coprimary": {"correlation": 0, "endpoints": [second]}}
    assert results_of(COUNT, **both).size.power == pytest.approx(results_of(COUNT, size=both["size"]).size.power ** 2)
    assert "control rate 2 a year, dispersion 0.5" in memo_text(COUNT, **both)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"assumptions": {"dispersion": None}}, "assumptions.dispersion: is missing"),
        ({"analysis": {"method": "poisson"}}, "assumptions.dispersion: has no effect"),
        ({"observed": [{"name": "a", "test": {"count": 1, "time": 2}}]}, "cannot give a negative binomial interval"),
        (POISSON | {"observed": [{"name": "a", "test": {"count": 1, "n": 2}}]}, "observed.0.test.n: has no effect"),
        ({"margin": {"value": None, "index": 0.1}}, "margin.index: has no effect"),
        ({"assumptions": {"rate_ratio": 1.4}}, "assumptions.rate_ratio: puts test versus control at 1.4"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(reportgen.DesignError, match=message):
        results_of(COUNT, **changes)
