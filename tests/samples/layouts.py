"""A design for each type, layout and method besides parallel arms, and the features that each is tried with."""

from reportgen.inputs.tree import merge

_BASE = {"study": {"id": "trial", "title": "A trial"}, "size": {"power": 0.8, "evaluable": 0.9}}
_MEANS = _BASE | {"endpoint": {"name": "score", "type": "continuous", "better": "higher"}, "margin": {"value": -3}}
_RATIO = merge(_MEANS, {"endpoint": {"scale": "ratio"}, "margin": {"value": 0.8}})
_RATES = _BASE | {"endpoint": {"name": "cure", "type": "binary", "better": "higher"}, "margin": {"value": -0.1}}
_CLUSTERS = {"type": "cluster", "cluster_size": 20, "icc": 0.05, "size_cv": 0.6}
_PAIRS = {"pairs": {"both": 60, "test_only": 12, "control_only": 9, "neither": 19}}
_DISCORDANT = {"test_only": 0.11, "control_only": 0.09}


def _design(base, layout, assumptions, result, **more):
    return base | {"layout": layout, "assumptions": assumptions, "observed": [{"name": "Result", **result}], **more}


SAMPLES = {
    "crossover-means": _design(
        _MEANS,
        {"type": "crossover"},
        {"sd_within": 6, "difference": 0.5},
        {"within": {"estimate": 0.4, "sd": 6, "per_sequence": [20, 19]}},
    ),
    "replicate-ratio": _design(
        _RATIO,
        {"type": "crossover", "sequences": ["TRR", "RTR", "RRT"]},
        {"cv_within": 0.35, "ratio": 0.97},
        {"within": {"estimate": 0.95, "cv": 0.3, "per_sequence": [9, 8, 9]}},
    ),
    "paired-means": _design(
        _MEANS, {"type": "paired"}, {"sd_difference": 8}, {"within": {"estimate": 0.4, "sd": 6, "per_sequence": [40]}}
    ),
    "paired-score": _design(_RATES, {"type": "paired"}, _DISCORDANT, _PAIRS),
    "crossover-wald": _design(_RATES, {"type": "crossover"}, _DISCORDANT, _PAIRS, analysis={"method": "wald"}),
    "cluster-means": _design(
        _MEANS, _CLUSTERS, {"sd": 10}, {"clustered": {"estimate": 0.3, "se": 1, "clusters": 40}}, arms={"ratio": 2}
    ),
    "cluster-ratio": _design(
        _RATIO, _CLUSTERS, {"cv": 0.8}, {"clustered": {"estimate": 0.98, "se": 0.08, "clusters": 40}}
    ),
    "cluster-rates": _design(
        _RATES,
        _CLUSTERS,
        {"control_rate": 0.7, "test_rate": 0.71},
        {"clustered": {"estimate": 0.01, "se": 0.04, "clusters": 40}},
    ),
}
FEATURES = (
    "plain", "lower", "equivalence", "given", "results", "coprimary", "hierarchy", "priors", "scenarios", "interim",
    "simulated",
)  # fmt: skip
CASES = [(name, one) for name in SAMPLES for one in FEATURES if one != "interim" or "cluster" not in name]


def sample(name, feature="plain"):
    """The design, with one feature."""
    design = SAMPLES[name]
    margin, is_cluster = design["margin"]["value"], "cluster" in name
    mirrored = 1 / margin if margin > 0 else -margin
    second = {
        "endpoint": {"name": "second", "type": "continuous", "better": "lower"},
        "assumptions": {"sd": 5} if is_cluster else {"sd_within": 3},
        "margin": {"value": 2},
    }
    steps = [{"claim": "noninferiority"}, {"claim": "noninferiority", "endpoint": "second"}, {"claim": "superiority"}]
    no_layout = dict.fromkeys(("cluster_size", "icc", "size_cv")) if is_cluster else {}
    changes = {
        "plain": {},
        "lower": {"endpoint": {"better": "lower"}, "margin": {"value": mirrored}},
        "equivalence": {"objective": "equivalence", "margin": {"value": None, "lower": margin, "upper": mirrored}},
        "given": {"size": {"clusters_control": 16} if is_cluster else {"n_total": 41}},
        "results": {"size": None, "assumptions": None, "arms": None, "layout": no_layout},
        "coprimary": {"coprimary": {"correlation": 0.4, "endpoints": [second]}},
        "hierarchy": {"hierarchy": {"endpoints": [second], "steps": steps}},
        "priors": {"priors": {"effect": {"sd": 1 if margin == -3 else 0.02}, "target": 0.8}},
        "scenarios": {"scenarios": {"larger": {"size": {"power": 0.95}}}},
        "interim": {"interim": {"looks": [0.5, 1], "futility": "pocock"}, "observed": {"0": {"look": 1}}},
        "simulated": {"size": {"formula": "simulated"}, "simulation": {"trials": 500}},
    }
    return merge(design, changes[feature])
