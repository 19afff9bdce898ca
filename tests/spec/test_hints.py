"""A hint never steers to another trial, and ordinary ways to type a design are taken."""

import pytest
from support import BINARY, CONTINUOUS, SURVIVAL, results_of

import reportgen

EQUIVALENCE = {"objective": "equivalence", "margin": {"value": None, "lower": -0.5, "upper": 0.5}}


@pytest.mark.parametrize(
    ("base", "changes", "said", "unsaid"),
    [
        (CONTINUOUS, {"assumptions": {"difference": 1}, "margin": {"value": 0.6}}, "superiority", "-0.6"),
        (BINARY, {"margin": {"value": 0}}, "superiority", "did you mean"),
        (BINARY, {"objective": "Superiority"}, "hierarchy", "did you mean"),
        (SURVIVAL, {"margin": {"value": 0.03}}, "difference in survival", "33"),
        (SURVIVAL, {"margin": {"value": -0.03}}, "difference in survival", "log"),
        (
            BINARY,
            {"endpoint": {"scale": "risk_ratio", "better": "lower"}, "margin": {"value": 0.1}},
            "a difference",
            "10",
        ),
        (CONTINUOUS, EQUIVALENCE | {"endpoint": {"scale": "standardized"}}, "endpoint.scale", "method"),
        (CONTINUOUS, {"analysis": {"method": "wilcoxon"}}, "out of scope", "cox"),
        (SURVIVAL, {"analysis": {"method": "guess"}}, "cox", "newcombe"),
        (BINARY, {"endpoint": {"type": "ordinal"}}, "out of scope", "did you mean"),
        (BINARY, {"analysis": {"bayesian": True}}, "out of scope", "keys here"),
        (BINARY, {"assumptions": {"hazard": 1}}, "control_rate", "hazard_ratio"),
        (BINARY, {"endpoint": {"better": None}}, "endpoint.better: is missing", "margin"),
        (BINARY, {"size": {"n_test": 100}}, "n_control", "events"),
        (BINARY, {"size": {"n_control": "100/100"}}, "is not a number", "fraction"),
        (BINARY, {"size": {"evaluable": "1/0"}}, "divides by zero", "range"),
        (BINARY, {"size": {"evaluable": 0.9, "dropout": 0.2}}, "keep one", "range"),
        (SURVIVAL, {"observed": [{"name": "A", "events": 300}]}, "events: is not needed", "size.events"),
        (BINARY, {"observed": [{"name": "A", "test": {"events": 3, "n": 9}}]}, "count", "size.events"),
        (BINARY, {"sensitivity": {"margin": [0.1]}}, "sensitivity.margin.0", "did you mean"),
    ],
)
def test_a_refusal_points_the_right_way(base, changes, said, unsaid):
    with pytest.raises(reportgen.DesignError) as caught:
        results_of(base, **changes)
    assert said in str(caught.value)
    assert unsaid not in str(caught.value)


@pytest.mark.parametrize(
    ("base", "typed", "usual"),
    [
        (BINARY, {"interim": {"looks": ["2/3", 1]}}, {"interim": {"looks": [2 / 3, 1]}}),
        (BINARY, {"margin": {"value": "−1/8"}}, {"margin": {"value": -0.125}}),
        (BINARY, {"size": {"dropout": "15%"}}, {"size": {"evaluable": 0.85}}),
        (BINARY, {"size": {"n_total": 300}, "arms": {"ratio": 2}}, {"size": {"n_control": 100, "n_test": 200}}),
        (BINARY, {"analysis": {"method": "Wilson"}}, {"analysis": {"method": "newcombe"}}),
        (SURVIVAL, {"analysis": {"method": "log_rank"}}, {}),
        (CONTINUOUS, EQUIVALENCE | {"endpoint": {"better": None}}, EQUIVALENCE),
    ],
)
def test_an_ordinary_way_to_type_it(base, typed, usual):
    assert results_of(base, **typed).size == results_of(base, **usual).size
