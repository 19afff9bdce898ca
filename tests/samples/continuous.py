from samples import Sample

METHODS = {
    "t": ("difference ratio", "fixed equivalence"),
    "z": ("difference ratio", "fixed equivalence"),
    "chi_li": ("difference standardized", "fixed"),
    "synthesis": ("difference ratio standardized", "fixed"),
}
NO_MIRROR = ()


def sample(scale, method, rng):
    sd = round(rng.uniform(0.3, 0.6) if scale == "ratio" else rng.uniform(2, 20), 2)
    assumptions = {"sd": sd, "sd_test": round(sd * rng.choice([1, 1.1]), 3), "difference": round(sd * 0.03, 3)}
    arms = {
        arm: {
            "mean": round(rng.gauss(0, sd / 6), 3),
            "sd": round(sd * rng.uniform(0.8, 1.2), 3),
            "n": rng.randint(40, 160),
        }
        for arm in ("test", "control")
    }
    return Sample(0.35 if scale == "standardized" else 0.4 * sd, {"assumptions": assumptions}, arms)


def mirror(design):
    design["assumptions"]["difference"] *= -1
    for arm in ("test", "control"):
        design["observed"][0][arm]["mean"] *= -1
