"""The power and the type I error that a design's documents lead with, and whether they are exact."""

from reportgen.study.parts import Parts


def real_rates(results: Parts) -> tuple[float | None, float | None]:
    """The power and the type I error of the trial as it will be run."""
    source = results.reestimation or results.size
    return (source.power, source.type1_error) if source else (None, None)


def exactness(results: Parts) -> tuple[bool, bool]:
    """Whether each of those is exact."""
    if results.reestimation:  # the chance imbalance of any covariates is averaged over approximately
        is_unadjusted = not results.design.analysis.given("covariates", "strata")
        return is_unadjusted, is_unadjusted
    return (results.size.power_is_exact, results.size.type1_error_is_exact) if results.size else (False, False)


def basis_of(is_exact: bool) -> str:
    """The word that goes with a figure that is not simulated."""
    return "exact" if is_exact else "approximate"
