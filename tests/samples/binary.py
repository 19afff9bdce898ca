from samples import Sample

USUAL = "difference risk_ratio odds_ratio"
ANY_FORM = "fixed equivalence hybrid piecewise curve"
METHODS = {
    "score": (USUAL, ANY_FORM),
    "miettinen_nurminen": (USUAL, ANY_FORM),
    "wald": (USUAL, ANY_FORM),
    "mantel_haenszel": (USUAL, "fixed equivalence"),
    "logistic": (USUAL, "fixed equivalence"),
    "newcombe": ("difference", "fixed equivalence"),
    "exact": (USUAL, "fixed equivalence"),
    "chi_2013": ("difference", "fixed hybrid piecewise"),
    "chi_li": ("difference standardized", "fixed"),
    "synthesis": (f"{USUAL} standardized", "fixed"),
}
NO_MIRROR = ("risk_ratio",)


def sample(scale, method, rng):
    rate = round(rng.uniform(0.45, 0.85), 2)
    keys = {"assumptions": {"control_rate": rate, "test_rate": round(rate + rng.choice([0, 0.01, -0.01]), 2)}}
    if method == "chi_2013":
        keys["arms"] = {"ratio": 1}
    sizes = {"test": rng.randint(40, 160), "control": rng.randint(40, 160)}
    arms = {arm: {"count": round(n * (rate + rng.uniform(-0.08, 0.08))), "n": n} for arm, n in sizes.items()}
    if method in ("mantel_haenszel", "logistic"):
        keys["analysis"] = {"strata": ["severity"]}
        arms = {"strata": [arms, {"test": {"count": 21, "n": 40}, "control": {"count": 19, "n": 33}}]}
        if scale == "difference":
            strata = {"Mild": (0.6, 0.06), "Severe": (0.4, -0.09)}
            keys["assumptions"] = {
                "strata": [
                    {"name": name, "share": share} | {key: x + shift for key, x in keys["assumptions"].items()}
                    for name, (share, shift) in strata.items()
                ]
            }
    return Sample({"difference": 0.14, "risk_ratio": 0.2, "odds_ratio": 0.7, "standardized": 0.35}[scale], keys, arms)


def mirror(design):
    for section in (design["assumptions"], *design["assumptions"].get("strata", ()), design.get("margin", {})):
        section.update(
            {key: 1 - section[key] for key in ("control_rate", "test_rate", "second_anchor") if key in section}
        )
    result = design["observed"][0]
    for arm in (table[key] for table in result.get("strata", [result]) for key in ("test", "control")):
        arm["count"] = arm["n"] - arm["count"]
