from samples import Sample

METHODS = {
    "cox": ("hazard_ratio", "fixed equivalence"),
    "ratio": ("hazard_ratio", "fixed"),
    "synthesis": ("hazard_ratio", "fixed"),
}
NO_MIRROR = ()


def sample(scale, method, rng):
    assumptions = {"hazard_ratio": 1.03, "control_median": 12, "dropout_per_year": 0.05}
    return Sample(0.3, {"assumptions": assumptions, "size": {"accrual_months": 18, "followup_months": 12}})


def mirror(design):
    design["assumptions"]["hazard_ratio"] **= -1
