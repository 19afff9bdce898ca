"""The words for a design's choices, shared by findings, summaries, figures and documents."""

from reportgen import formats
from reportgen.results.margin import Margin
from reportgen.spec import composed
from reportgen.spec.design import Design

# Each method's name, and those of the forms that a result can take under one.
METHODS = {name: row.label for name, row in composed.METHODS.items()} | {
    "welch": "Welch t test",
    "stratified": "stratified Miettinen–Nurminen test",
}
ASSUMPTIONS = {key: str(field.title) for key, field in composed.Assumptions.model_fields.items()} | {"margin": "margin"}
POWER_FOR = {"each": "each test arm", "any": "at least one test arm", "all": "all the test arms"}
CONCERNS = {
    "type1_error_inflated": "type I error too high",
    "power_below_target": "power too low",
    "margin_exceeds_control_effect": "margin wider than M1",
    "margin_not_justified": "margin not justified",
    "slope_not_tangent": "slope not the tangent’s",
    "synthesis_not_discounted": "historical effect not discounted",
    "history_heterogeneous": "historical trials disagree",
    "history_not_significant": "historical effect not significant",
    "margin_from_point_estimate": "historical effect taken as certain",
    "review_excludes_plan": "planned size outside the range of re-estimation",
    "history_too_weak": "historical evidence too weak",
    "assumption_in_null": "assumed effect outside the margin",
    "assurance_out_of_reach": "assurance out of reach",
    "prior_truncated": "prior cut short",
    "hierarchy_branches": "testing sequence branches",
    "degenerate_interval": "confidence interval of no width",
    "results_after_stop": "results after the trial had ended",
    "result_not_adjusted": "result not by the primary analysis",
    "estimate_undefined": "no estimate exists",
    "too_few_for_bioequivalence": "fewer than 12 participants",
    "interval_level_assumed": "confidence level not stated",
    "degrees_of_freedom_unknown": "tested by z, not t",
    "control_data_differ": "control data differ",
    "level_not_for_bioequivalence": "not the usual 90% interval",
    "limit_met_when_rounded": "limit met only when rounded",
    "sequences_unbalanced": "verdict rests on the variance formula",
    "few_clusters": "few clusters",
    "claim_not_sustained": "claim not supported by later results",
    "look_cannot_succeed": "interim analysis that cannot succeed",
    "event_rate_high": "event rate very high",
    "look_off_schedule": "interim analysis off schedule",
}


def method_name(design: Design, method: str) -> str:
    """What the design's test, or a form of it, is called."""
    return design.test.label_in(design) if method == design.method else METHODS[method]


def scale_name(design: Design) -> str:
    """What the comparison of the arms is called."""
    return design.comparison.label


def assumption_name(design: Design, key: str) -> str:
    """What an assumption, or the margin, is called in this design."""
    return "margin" if key == "margin" else design.kind.model_for(design).assumption_name(design, key)


def show_margin(value: float | None, lower: float | None = None, upper: float | None = None) -> str:
    """A margin, a pair of equivalence limits, or the lack of either."""
    if lower is not None:
        return f"{formats.effect(lower)} to {formats.effect(upper)}"
    return "none fixed" if value is None else formats.effect(value)


def margin_unit(design: Design, margin: Margin) -> str:
    """What follows a margin's figure: a space and its unit, where the scale fixes one."""
    unit = design.comparison.unit
    if not unit or (margin.value is None and margin.lower is None):
        return ""
    return f" {unit}" if margin.value in (1, -1) else f" {unit}s"


def capital(text: str) -> str:
    """The text as the start of a sentence or a heading, with its other capitals kept."""
    return text[:1].upper() + text[1:]
