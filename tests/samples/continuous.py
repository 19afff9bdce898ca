from samples import Sample

METHODS = {
    "t": ("difference ratio", "fixed equivalence"),
    "ancova": ("difference ratio", "fixed equivalence"),
    "mmrm": ("difference ratio", "fixed equivalence"),
    "z": ("difference ratio", "fixed equivalence"),
    "chi_li": ("difference standardized", "fixed"),
    "synthesis": ("difference ratio standardized", "fixed"),
}
NO_MIRROR = ()
FITTED_ONLY = ("ancova", "mmrm")


def sample(scale, method, rng):
    sd = round(rng.uniform(0.3, 0.6) if scale == "ratio" else rng.uniform(2, 20), 2)
    assumptions = {"sd": sd, "sd_test": round(sd * rng.choice([1, 1.1]), 3), "difference": round(sd * 0.03, 3)}
    if method in FITTED_ONLY:
        return Sample(0.3 * sd, _adjusted(method, assumptions, rng))
    arms = {
        arm: {
            "mean": round(rng.gauss(0, sd / 6), 3),
            "sd": round(sd * rng.uniform(0.8, 1.2), 3),
            "n": rng.randint(40, 160),
        }
        for arm in ("test", "control")
    }
    return Sample(0.35 if scale == "standardized" else 0.4 * sd, {"assumptions": assumptions}, arms)


def _adjusted(method, assumptions, rng):
    assumptions |= {"sd_test": None, rng.choice(["r_squared", "baseline_correlation"]): 0.3}
    keys = {"assumptions": assumptions, "analysis": {"covariates": ["baseline"], "strata": ["region"]}}
    if method == "ancova":
        return keys
    assumptions["visits"] = {
        "times": [1, 2, 4],
        "observed": [0.98, 0.9, 0.8],
        "observed_test": [1, 0.9, rng.choice([0.75, 0.85])],
        "correlation": 0.7,
        "structure": rng.choice(["ar1", "compound_symmetry"]),
    }
    return keys | {"size": {"evaluable": None}}


def mirror(design):
    design["assumptions"]["difference"] *= -1
    for arm in design["observed"][0].keys() & {"test", "control"}:
        design["observed"][0][arm]["mean"] *= -1
