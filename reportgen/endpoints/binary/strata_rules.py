"""The rules of a stratified or adjusted analysis of rates."""

from reportgen import formats
from reportgen.endpoints.binary.methods import METHODS, ONE_TABLE_ONLY
from reportgen.endpoints.design import EndpointDesign
from reportgen.inputs.rules import Violations

_SHARES_TOLERANCE = 1e-6


def rules(design: EndpointDesign, overall_control_rate: float) -> Violations:
    """Assumed strata that agree with the rest of the design, and nothing that needs a single table."""
    method = METHODS[design.method]
    if not method.adjusts(design):
        return
    if design.assumptions.strata:
        yield from _assumed(design, overall_control_rate)
    if not method.estimators:
        yield from _stratified_score(design)


def _assumed(design: EndpointDesign, overall_control_rate: float) -> Violations:
    given, path = design.assumptions, "assumptions.strata"
    if design.scale != "difference":
        remedy = "give the overall control_rate in their place, and name the factors in analysis.strata"
        yield path, f"has no effect unless endpoint.scale is difference; for a ratio, {remedy}"
        return
    for key in given.given("control_rate", "test_rate"):
        yield f"assumptions.{key}", f"cannot stand with {path}, from which the overall rates follow; keep one"
    total = sum(stratum.share for stratum in given.strata)
    if abs(total - 1) > _SHARES_TOLERANCE:
        yield path, f"the shares add up to {total:.7g}, and not to 1; correct them (a share may be a fraction, as 1/3)"
    names = [stratum.name for stratum in given.strata]
    for i, name in enumerate(names):
        if name in names[:i]:
            yield f"{path}.{i}.name", f"'{name}' is used twice; give each stratum its own"
    prior = getattr(getattr(design, "priors", None), "control_rate", None)
    widest = (overall_control_rate * (1 - overall_control_rate) / 2) ** 0.5
    if prior and prior.mean is None and prior.sd > widest:
        problem = f"is too wide for a beta prior about {formats.rate(overall_control_rate)}"
        yield "priors.control_rate.sd", f"{problem}; write less than {widest:.2g}"


def _stratified_score(design: EndpointDesign) -> Violations:
    """What the score tests go with only while they are unstratified."""
    if design.scale != "difference" and design.analysis.strata:
        problem = f"the {design.method} method is stratified on the difference scale alone"
        yield "analysis.strata", f"{problem}; for a ratio, set analysis.method to mantel_haenszel"
    if design.margin.shape != "fixed":
        yield "margin.shape", f"{design.margin.shape} cannot go with a stratified analysis; write fixed, or delete it"
    asked = {
        "analysis.calibrate": design.analysis.calibrate,
        "size.formula": design.size and design.size.formula == "exact",
        "reestimation": getattr(design, "reestimation", None),
    }
    for key in filter(asked.get, asked):
        yield key, f"cannot go with strata: {ONE_TABLE_ONLY}; delete it, or the strata"


def against_tables(design: EndpointDesign) -> str | None:
    """Why a result cannot be analysed from a table for each stratum, if it cannot."""
    method = METHODS[design.method]
    if method.estimators and design.analysis.covariates:
        return "cannot give a model with analysis.covariates; give its fitted estimate, as test_vs_control"
    is_score_of_a_difference = "analysis.strata" in method.own_keys and design.scale == "difference"
    if method.estimators or (is_score_of_a_difference and not design.margin_moves):
        return None
    needs = "the difference scale, a fixed shape, and the score or miettinen_nurminen method"
    return f"need {needs}, or else mantel_haenszel or logistic; change those, or add the strata up"
