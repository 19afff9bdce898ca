"""The words for a design's choices, shared by findings, summaries, figures and documents."""

from reportgen import formats
from reportgen.spec.design import Design

METHODS = {
    "score": "score test",
    "miettinen_nurminen": "Miettinen–Nurminen test",
    "wald": "Wald test",
    "newcombe": "Newcombe interval",
    "exact": "unconditional test of Chan",
    "chi_2013": "test of Chi (2013)",
    "chi_li": "test of Chi and Li",
    "t": "two-sample t test",
    "welch": "Welch t test",
    "z": "large-sample z test",
    "cox": "Cox model test",
    "ratio": "ratio test",
    "synthesis": "synthesis test",
    "stratified": "stratified Miettinen–Nurminen test",
}
ASSUMPTIONS = {
    "control_rate": "control rate",
    "test_rate": "test rate",
    "sd": "standard deviation",
    "sd_test": "standard deviation in the test arm",
    "cv": "coefficient of variation",
    "difference": "difference in means",
    "ratio": "ratio of geometric means",
    "hazard_ratio": "hazard ratio",
    "retention": "retained fraction",
    "control_median": "control median in months",
    "dropout_per_year": "dropout per year",
    "margin": "margin",
}
TIMING = ("control_median", "dropout_per_year")  # these move the participants and the duration, and not the events
CONCERNS = {
    "type1_error_inflated": "type I error too high",
    "power_below_target": "power too low",
    "margin_exceeds_control_effect": "margin wider than M1",
    "margin_not_justified": "margin not justified",
    "slope_not_tangent": "slope not the tangent’s",
    "synthesis_not_discounted": "history not discounted",
    "history_heterogeneous": "historical trials disagree",
    "history_not_significant": "historical effect not significant",
    "margin_from_point_estimate": "history taken as certain",
    "review_excludes_plan": "planned size outside the review’s range",
    "history_too_weak": "history too weak",
    "assumption_in_null": "assumed effect outside the margin",
    "assurance_out_of_reach": "assurance out of reach",
    "prior_truncated": "prior cut short",
    "hierarchy_branches": "order of claims branches",
    "degenerate_interval": "interval of no width",
    "look_off_schedule": "look off schedule",
}


def scale_name(design: Design) -> str:
    """What the comparison of the arms is called."""
    return {
        "difference": "difference in rates" if design.endpoint.type == "binary" else "difference in means",
        "standardized": "standardized difference",
        "ratio": "ratio of geometric means",
    }.get(design.scale, design.scale.replace("_", " "))


def assumption_name(design: Design, key: str) -> str:
    """What an assumption is called; for a ratio of means, some are of the logs."""
    of_logs = design.scale == "ratio" and key in ("sd", "sd_test", "difference")
    alone = key == "sd" and design.assumptions.sd_test is not None
    return ("control " * alone + ASSUMPTIONS[key]) + " of the logs" * of_logs


def show_margin(value: float | None, lower: float | None = None, upper: float | None = None) -> str:
    """A margin, a pair of equivalence limits, or the lack of either."""
    if lower is not None:
        return f"{formats.effect(lower)} to {formats.effect(upper)}"
    return "none fixed" if value is None else formats.effect(value)


def capital(text: str) -> str:
    """The text as the start of a sentence or a heading, with its other capitals kept."""
    return text[:1].upper() + text[1:]
