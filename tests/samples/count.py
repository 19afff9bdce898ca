from samples import Sample

METHODS = {
    "negative_binomial": ("rate_ratio", "fixed equivalence"),
    "poisson": ("rate_ratio", "fixed equivalence"),
    "synthesis": ("rate_ratio", "fixed"),
}
FITTED_ONLY = ("negative_binomial", "synthesis")
NO_MIRROR = ("rate_ratio",)  # the variance follows the test arm's own rate


def sample(scale, method, rng):
    assumptions = {"control_events_per_year": round(rng.uniform(0.5, 3), 2), "rate_ratio": 1.02, "exposure_years": 1.5}
    if method != "poisson":
        return Sample(0.3, {"assumptions": assumptions | {"dispersion": round(rng.uniform(0.2, 1), 2)}})
    arms = {arm: {"count": rng.randint(150, 200), "time": 120.5} for arm in ("test", "control")}
    return Sample(0.3, {"assumptions": assumptions}, arms)
