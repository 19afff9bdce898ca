from samples import Sample

METHODS = {
    "cox": ("hazard_ratio", "fixed equivalence"),
    "kaplan_meier": ("survival_difference risk_difference", "fixed equivalence"),
    "rmst": ("rmst_difference", "fixed equivalence"),
    "ratio": ("hazard_ratio", "fixed"),
    "synthesis": ("hazard_ratio", "fixed"),
}
NO_MIRROR = ("survival_difference", "risk_difference", "rmst_difference")  # each variance follows its arm's curve


def sample(scale, method, rng):
    size = {"accrual_months": 18, "followup_months": 12}
    if scale == "hazard_ratio":
        assumptions = {"hazard_ratio": 1.03, "control_median": 12, "dropout_per_year": 0.05}
        return Sample(0.3, {"assumptions": assumptions, "size": size})
    assumptions = {
        "hazard_ratio": 1.02,
        "control_survival": {"at_months": 12, "value": round(rng.uniform(0.5, 0.7), 2)},
        "weibull_shape": rng.choice([0.8, 1, 1.3]),
        "dropout_per_year": 0.05,
    }
    # A higher difference is to be better, so on the scales of survival a lower hazard is.
    endpoint = {"at_months": rng.choice([12, 15]), "better": "higher" if scale == "risk_difference" else "lower"}
    keys = {"endpoint": endpoint, "assumptions": assumptions, "size": size}
    return Sample(1.2 if scale == "rmst_difference" else 0.12, keys)


def mirror(design):
    design["assumptions"]["hazard_ratio"] **= -1
