"""Rules for one endpoint: its scale, test, assumptions and margin."""

from collections.abc import Sequence

from reportgen.formats import series
from reportgen.inputs.scalars import quoted
from reportgen.spec.design import METHODS, SCALES, Design
from reportgen.spec.rules.common import Violations, exclusive, needed, unused, wrong_side
from reportgen.spec.scope import out_of_scope
from reportgen.spec.sections import Assumptions


def assumption_keys(design: Design) -> list[str]:
    """The assumptions that this kind of endpoint has."""
    return {
        "binary": ["control_rate", "test_rate"],
        "continuous": ["sd", "sd_test", "difference", *(["cv", "ratio"] if design.is_ratio else [])],
        "time_to_event": ["hazard_ratio", "retention", "control_median", "dropout_per_year"],
    }[design.endpoint.type]


def foreign_assumptions(design: Design) -> tuple[str, str]:
    """The other assumptions, and why they have no effect."""
    own = assumption_keys(design)
    keys = " ".join(key for key in Assumptions.model_fields if key not in own)
    return keys, f"for this endpoint type and scale, which takes {series(own)}"


def choices(design: Design) -> Violations:
    """The scale and the test must exist for the endpoint's type, and its direction be known where it matters."""
    kind = design.endpoint.type
    if design.endpoint.better is None and (design.history or not design.equivalence):
        yield (
            "endpoint.better",
            "is missing; give higher or lower: which way the rate, the mean or the hazard is better",
        )
    if design.scale not in SCALES[kind]:
        yield "endpoint.scale", _not_offered(design.scale, kind, SCALES[kind])
    elif design.method not in METHODS[kind]:
        yield "analysis.method", _not_offered(design.method, kind, METHODS[kind])


def _not_offered(word: str, kind: str, options: Sequence[str]) -> str:
    problem = out_of_scope(word) or f"{quoted(word)} does not apply where endpoint.type is {kind}"
    return f"{problem}; the choices are {series(options)}"


def assumptions(design: Design) -> Violations:
    """The assumptions that the size or the margin needs, and no others."""
    given, margin, kind = design.assumptions, design.margin, design.endpoint.type
    yield from unused(given, "assumptions", *foreign_assumptions(design))
    for keys in ("sd cv", "sd_test cv", "difference ratio", "hazard_ratio retention"):
        yield from exclusive(given, "assumptions", keys)
    needs_rate = (
        margin.index or margin.shape != "fixed" or design.method == "chi_2013" or design.scale == "standardized"
    )
    if kind == "binary" and (
        design.size or given.test_rate or ((needs_rate or design.method == "chi_li") and not margin.anchor)
    ):
        yield from needed(given, "assumptions", "control_rate", "give the control arm's rate, such as 0.80")
    needs_sd = design.scale != "standardized" and (margin.index or design.method == "chi_li")
    if kind == "continuous" and not given.cv and (design.size or given.sd_test or needs_sd):
        yield from needed(given, "assumptions", "sd", "give the control arm's standard deviation")
    if design.is_ratio and kind == "continuous":
        for key in given.given("sd", "sd_test", "difference"):
            if abs(getattr(given, key)) > 5:
                advice = "give it for the natural logs, or give cv and ratio"
                yield f"assumptions.{key}", f"is too large for the log scale on which a ratio is analysed; {advice}"
    if kind == "time_to_event" and given.retention is not None and not design.history:
        yield "assumptions.retention", "is a share of the effect in history; add history, or give hazard_ratio"
    yield from _hopeless(design)


def _hopeless(design: Design) -> Violations:
    """The plain cases of an assumption beyond the margin; the rest show when the margin has been derived."""
    given, value = design.assumptions, design.margin.value
    if not (design.size and design.size.power and value and design.margin.shape == "fixed"):
        return
    if given.test_rate and given.control_rate and design.scale == "difference":
        key, effect = "test_rate", given.test_rate - given.control_rate
    elif given.difference and design.scale == "difference":
        key, effect = "difference", given.difference
    elif given.hazard_ratio:
        key, effect = "hazard_ratio", given.hazard_ratio
    else:
        return
    sign = 1 if design.higher_is_better else -1
    if sign * (effect - value) < 1e-12 and sign * (value - design.is_ratio) < 0:
        problem = f"puts test versus control at {effect:.4g}, which is no better than margin.value, {value:g}"
        yield f"assumptions.{key}", f"{problem}, so no size can give the power; assume less harm, or widen the margin"


def margin(design: Design) -> Violations:
    """Exactly one source for the margin, on the harmful side, in a shape that the endpoint allows."""
    given, better = design.margin, design.endpoint.better
    if design.superiority_only:
        if given.given() or design.history:
            yield (
                "margin" if given.given() else "history",
                "has no effect where the only claim is superiority; delete it",
            )
        return
    if design.tests_retention:
        keys = "value index lower upper anchor second_anchor slope" + " shape" * (given.shape != "fixed")
        yield from unused(given, "margin", keys, f"where analysis.method is {design.method}, which has no fixed margin")
        return
    if design.equivalence:
        yield from unused(given, "margin", "value index", "where objective is equivalence, which takes lower and upper")
        yield from needed(given, "margin", "lower upper", "where objective is equivalence, give both limits")
        for key in given.given("lower", "upper"):
            why = "for the limits to enclose no difference"
            yield from wrong_side(design, f"margin.{key}", getattr(given, key), key == "lower", why)
    else:
        yield from unused(given, "margin", "lower upper", "unless objective is equivalence")
        yield from exclusive(given, "margin", "value index")
        if not (given.given("value", "index") or design.history):
            yield "margin", "is missing; give margin.value or margin.index, or a history to derive it from"
        if given.value is not None:
            why = f"as the null value of test versus control where endpoint.better is {better}"
            yield from wrong_side(design, "margin.value", given.value, better == "higher", why)
    yield from _shape(design)


def _shape(design: Design) -> Violations:
    given, binary = design.margin, design.endpoint.type == "binary"
    if given.shape != "fixed" and (not binary or design.scale != "difference" or design.equivalence):
        where = "a binary endpoint type on the difference scale, with the objective of non-inferiority"
        yield "margin.shape", f"{given.shape} needs {where}; write fixed, or delete it"
        return
    if not binary or design.equivalence:
        yield from unused(
            given, "margin", "anchor", "except for a binary endpoint type and a non-inferiority objective"
        )
    if given.shape not in ("hybrid", "piecewise"):
        yield from unused(given, "margin", "slope", "unless margin.shape is hybrid or piecewise")
    if given.shape != "piecewise":
        yield from unused(given, "margin", "second_anchor", "unless margin.shape is piecewise")
        return
    yield from needed(given, "margin", "second_anchor", "this shape needs the control rate of its second tangent")
    if given.second_anchor and given.second_anchor == (given.anchor or design.assumptions.control_rate):
        yield "margin.second_anchor", "is the first anchor again; choose another rate, or margin.shape hybrid"


def method(design: Design) -> Violations:
    """What each test is defined for."""
    name, shape = design.method, design.margin.shape
    faults = {
        "is defined for the difference scale alone": name in ("newcombe", "chi_2013") and design.scale != "difference",
        "is defined for the difference and standardized scale alone": name == "chi_li" and design.is_ratio,
        "has no form for the standardized scale": design.scale == "standardized"
        and name not in ("chi_li", "synthesis"),
        f"has no form where margin.shape is {shape}": (name in ("newcombe", "exact", "chi_li") and shape != "fixed")
        or (name == "chi_2013" and shape == "curve"),
        "has no form where objective is equivalence": design.equivalence
        and name in ("synthesis", "ratio", "chi_2013", "chi_li"),
        f"needs equal arms, but the ratio of the arms is {design.allocation:g}": name == "chi_2013"
        and design.allocation != 1,
        "needs a history of the control's effect, and there is none": design.tests_retention and not design.history,
    }
    for fault, applies in faults.items():
        if applies and design.analysis.method:
            yield "analysis.method", f"{name} {fault}; change that, or delete the method to use the default test"
        elif applies:
            unit = ", with assumptions.sd: 1" if design.endpoint.type == "continuous" else ""
            yield "endpoint.scale", f"the test for {design.scale} {fault}; write scale: difference{unit}"
