"""What a design says of an analysis that adjusts for covariates, and the rules for it."""

from collections import Counter

from reportgen.endpoints.continuous.visits import visit_rules
from reportgen.endpoints.design import EndpointDesign
from reportgen.inputs.rules import Violations, unused
from reportgen.stats.numeric import round_up

EXPLAINED = ("r_squared", "baseline_correlation")  # two ways to say what the covariates explain


def is_adjusted(design: EndpointDesign) -> bool:
    """Whether the analysis fits a model, which the arms' summaries do not determine."""
    return design.method in ("ancova", "mmrm")


def covariate_count(design: EndpointDesign) -> int:
    """Each name counts as one term of the model."""
    return len(design.analysis.covariates) + len(design.analysis.strata)


def fewest_in_all(design: EndpointDesign) -> int:
    """The smallest trial whose model can be fitted; with dropout, on average."""
    terms, visits = 2 + covariate_count(design), design.assumptions.visits
    if visits is None:
        return terms + 1
    return round_up((terms + len(visits.times)) / min(shares[-1] for shares in visits.shares))


def adjustment_rules(design: EndpointDesign) -> Violations:
    """Each assumption needs the model that uses it, and that model its covariates and enough participants."""
    visits = design.assumptions.visits
    if visits and design.method != "mmrm":
        problem = f"has no effect with the {design.method} method, which uses one visit"
        yield "assumptions.visits", f"{problem}; set analysis.method to mmrm, or delete it"
        return
    explained = [f"assumptions.{key}" for key in design.assumptions.given(*EXPLAINED)]
    explained += [f"sensitivity.{key}" for key in design.sensitivity.given(*EXPLAINED)] if design.sensitivity else []
    if not is_adjusted(design):
        for path in explained:
            problem = f"has no effect with the {design.method} method, which adjusts for nothing"
            yield path, f"{problem}; set analysis.method to ancova and name analysis.covariates, or delete it"
        return
    yield from _covariates(design, explained)
    faults = list(visit_rules(visits)) if visits else []
    yield from faults
    yield from _losses(design) if visits else _one_variance(design)
    if not faults:
        yield from _enough(design)


def _covariates(design: EndpointDesign, explained: list[str]) -> Violations:
    analysis = design.analysis
    if not covariate_count(design) and (explained or design.method == "ancova"):
        needs = explained[0] if explained else "ancova"
        yield "analysis.covariates", f"is missing, and {needs} needs it; name them, such as [the baseline value]"
    for name, count in Counter(name.casefold() for name in (*analysis.covariates, *analysis.strata)).items():
        if count > 1:
            key = "strata" if name in map(str.casefold, analysis.strata) else "covariates"
            yield f"analysis.{key}", f"repeats '{name}', which can enter the model only once; delete one"


def _one_variance(design: EndpointDesign) -> Violations:
    model = "the ancova method" if design.method == "ancova" else "mmrm and no assumptions.visits"
    reason = f"with {model}, where both arms have one residual variance"
    yield from unused(design.assumptions, "assumptions", "sd_test", reason)
    if design.sensitivity:
        yield from unused(design.sensitivity, "sensitivity", "sd_test", reason)


def _losses(design: EndpointDesign) -> Violations:
    if design.size:
        reason = "with assumptions.visits, whose shares observed already allow for those who are lost"
        yield from unused(design.size, "size", "evaluable dropout", reason)


def _enough(design: EndpointDesign) -> Violations:
    given, fewest = design.given_participants, fewest_in_all(design)
    if design.size and given and sum(given) < fewest:
        key = "size.n_total" if design.size.n_total else "size.n_control"
        yield key, f"is too few to fit the model, which takes at least {fewest:,} participants in all; raise it"
