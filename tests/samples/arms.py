"""Designs with more than two arms: one for each model of an endpoint, and the features that each is tried with."""

from reportgen.inputs.tree import merge

_BASE = {"study": {"id": "trial", "title": "A trial"}, "size": {"power": 0.8, "evaluable": 0.9}}
_MEANS = _BASE | {
    "endpoint": {"name": "score", "type": "continuous", "better": "higher"},
    "assumptions": {"sd": 10},
    "margin": {"value": -4},
}
_RATES = _BASE | {
    "endpoint": {"name": "cure", "type": "binary", "better": "higher"},
    "assumptions": {"control_rate": 0.7},
    "margin": {"value": -0.12},
}
_COUNTS = _BASE | {
    "endpoint": {"name": "attacks", "type": "count", "better": "lower"},
    "assumptions": {"control_events_per_year": 1.5, "dispersion": 0.4},
    "margin": {"value": 1.3},
}
_TIMES = _BASE | {
    "endpoint": {"name": "death", "type": "time_to_event", "better": "lower"},
    "assumptions": {"control_median": 12},
    "margin": {"value": 1.5},
    "size": {"power": 0.8, "accrual_months": 12, "followup_months": 12},
}
_AT_A_TIME = merge(_TIMES, {"endpoint": {"scale": "survival_difference", "at_months": 12}, "margin": {"value": -0.15}})
_VISITS = {"times": [4, 8, 12], "observed": [0.95, 0.9, 0.85], "correlation": 0.8}
_STRATA = [{"name": "mild", "share": 0.6, "control_rate": 0.8}, {"name": "severe", "share": 0.4, "control_rate": 0.6}]
_MEAN, _COUNT = {"mean": 5.0, "sd": 10, "n": 150}, {"count": 140, "n": 200}


def _doses(base, procedure, low, result, power_for="each", **changes):
    arms = {"tests": [{"name": "the high dose"}, {"name": "the low dose", "assumptions": low}]}
    observed = [{"name": "All", "arm": arm["name"], **result} for arm in arms["tests"]]
    own = {"arms": arms, "analysis": {"multiplicity": procedure}, "size": {"power_for": power_for}}
    return merge(merge(base, own), changes) | {"observed": observed}


def _quoted(estimate, se):
    return {"test_vs_control": {"estimate": estimate, "se": se}}


def _placebo(base, assumptions, placebo, **changes):
    arm = _MEAN if "mean" in placebo else _COUNT
    observed = [{"name": "All", "test": arm, "control": arm, "placebo": arm | placebo}]
    own = {"placebo_arm": {"ratio": 0.5}, "assumptions": assumptions}
    return merge(merge(base, own), changes) | {"observed": observed}


_RETAINING = {"placebo_arm": {"retention": 0.5}, "margin": None}
_ADJUSTED = {"covariates": ["baseline"]}
DOSES = {
    "t": _doses(_MEANS, "holm", {"difference": -0.5}, {"test": _MEAN, "control": _MEAN}),
    "welch": _doses(_MEANS, "dunnett", {}, _quoted(0.2, 1), "all", assumptions={"sd_test": 13}, arms={"ratio": 0.7}),
    "ancova": _doses(
        _MEANS,
        "dunnett",
        {},
        _quoted(0.2, 1),
        analysis={"method": "ancova", **_ADJUSTED},
        assumptions={"r_squared": 0.3},
    ),
    "mmrm": _doses(
        _MEANS,
        "bonferroni",
        {"difference": -0.5},
        _quoted(0.2, 1),
        "all",
        analysis={"method": "mmrm", **_ADJUSTED},
        assumptions={"visits": _VISITS},
        size={"evaluable": None},
    ),
    "score": _doses(_RATES, "fixed_sequence", {"test_rate": 0.69}, {"test": _COUNT, "control": _COUNT}),
    "risk-ratio": _doses(
        _RATES,
        "holm",
        {"test_rate": 0.68},
        _quoted(1, 0.06),
        "any",
        endpoint={"scale": "risk_ratio"},
        margin={"value": 0.85},
    ),
    "strata": _doses(
        _RATES,
        "bonferroni",
        {},
        _quoted(0, 0.04),
        "all",
        analysis={"method": "mantel_haenszel"},
        assumptions={"control_rate": None, "strata": _STRATA},
    ),
    "counts": _doses(_COUNTS, "holm", {"rate_ratio": 1.05}, _quoted(1, 0.08), "all"),
    "cox": _doses(_TIMES, "dunnett", {"hazard_ratio": 1.05}, _quoted(1, 0.12), "all"),
    "survival": _doses(_AT_A_TIME, "holm", {"hazard_ratio": 1.1}, _quoted(0, 0.05), "all"),
}
PLACEBO = {
    "means-margin": _placebo(_MEANS, {"placebo_difference": -6}, {"mean": -1}),
    "means-retention": _placebo(_MEANS, {"placebo_difference": -6, "sd_placebo": 14}, {"mean": -1}, **_RETAINING),
    "rates-margin": _placebo(_RATES, {"placebo_rate": 0.5}, {"count": 90}, placebo_arm={"first": "control"}),
    "rates-retention": _placebo(
        _RATES, {"placebo_rate": 0.4}, {"count": 90}, analysis={"method": "wald"}, **_RETAINING
    ),
}
SAMPLES = DOSES | PLACEBO
CASES = [(name, one) for name in SAMPLES for one in ("plain", "given", "results", "scenarios")]
CASES += [(name, "equivalence") for name in ("t", "welch", "score", "counts", "cox")]
CASES += [(name, "simulated") for name in ("t", "rates-retention")]


def sample(name, feature="plain"):
    """The design, with one feature."""
    design = SAMPLES[name]
    if feature == "equivalence":
        margin = design["margin"]["value"]
        lower, upper = sorted([margin, 1 / margin if margin > 0 else -margin])
        return merge(design, {"objective": "equivalence", "margin": {"value": None, "lower": lower, "upper": upper}})
    if feature == "results":
        arms = {"tests": [{"name": arm["name"]} for arm in design["arms"]["tests"]]} if name in DOSES else {}
        return {key: value for key, value in design.items() if key not in ("size", "assumptions")} | {"arms": arms}
    changes = {
        "plain": {},
        "given": {"size": {"n_total": 601}},
        "scenarios": {"scenarios": {"larger": {"size": {"power": 0.95}}}},
        "simulated": {"size": {"formula": "simulated"}, "simulation": {"trials": 500}},
    }
    return merge(design, changes[feature])
