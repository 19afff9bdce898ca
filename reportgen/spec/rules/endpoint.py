"""Rules for one endpoint: its scale, test, assumptions and margin."""

from collections.abc import Iterable

from reportgen.endpoints.table import TYPES
from reportgen.formats import series
from reportgen.inputs.rules import Violations, exclusive, needed, unused
from reportgen.inputs.scalars import quoted
from reportgen.spec.composed import Assumptions
from reportgen.spec.design import Design
from reportgen.spec.features import REQUESTS
from reportgen.spec.rules.comparisons import wrong_side
from reportgen.spec.scope import out_of_scope


def choices(design: Design) -> Violations:
    """The scale and the test must exist for the endpoint's type, and its direction be known where it matters."""
    kind = design.kind
    if design.endpoint.better is None and (design.history or not design.equivalence):
        yield (
            "endpoint.better",
            "is missing; give higher or lower: which way the rate, the mean or the hazard is better",
        )
    if reason := kind.refused_layouts.get(design.layout_name):
        problem = f"{design.endpoint.type} cannot go with a {design.layout_row.label}: {reason}"
        yield "endpoint.type", f"{problem}; use two parallel arms, or a continuous or binary endpoint"
    elif design.scale not in kind.scales:
        yield "endpoint.scale", _not_offered(design, design.scale, kind.scales)
    elif design.method not in kind.methods:
        yield "analysis.method", _not_offered(design, design.method, kind.methods)
    elif design.endpoint.scale is None and (
        given := [key for key in design.comparison.lacks if design.assumptions.given(key)]
    ):
        serving = [name for name, row in kind.scales.items() if given[0] not in row.lacks]
        problem = f"is missing, and assumptions.{given[0]} has no effect on the default scale, {design.scale}"
        yield "endpoint.scale", f"{problem}; write {series(serving, 'or')}, or delete that assumption"


def _in_layout(design: Design) -> str:
    return f" in a {design.layout_row.label}" if design.kind.variant else ""


def _not_offered(design: Design, word: str, options: Iterable[str]) -> str:
    where = f"where endpoint.type is {design.endpoint.type}{_in_layout(design)}"
    problem = out_of_scope(word) or f"{quoted(word)} does not apply {where}"
    return f"{problem}; the choices are {series(options)}"


def _assumptions(design: Design) -> Violations:
    """Only the assumptions of this type and scale, each said in one way."""
    own = design.assumption_keys
    foreign = " ".join(key for key in Assumptions.model_fields if key not in (*own, *design.kind.misplaced))
    reason = f"for this endpoint type and scale{_in_layout(design)}, which takes {series(own)}"
    for key, why in design.kind.misplaced.items():
        for path in (f"assumptions.{key}", f"sensitivity.{key}"):
            if _is_given(design, path):
                yield path, f"has no effect in a {design.layout_row.label}, {why}"
    yield from unused(design.assumptions, "assumptions", foreign, reason)
    if design.sensitivity:
        yield from unused(design.sensitivity, "sensitivity", foreign, reason)
    for keys in design.kind.alternatives:
        yield from exclusive(design.assumptions, "assumptions", " ".join(keys))


def _is_given(design: Design, path: str) -> bool:
    name, _, key = path.partition(".")
    section = getattr(design, name)
    return bool(section and section.given(*key.split()))


def _foreign_keys(design: Design) -> Violations:
    """A key that some type or method has made its own has no effect for the others. The size serves every endpoint."""
    for path in dict.fromkeys(path for kind in TYPES.values() for path in kind.own_keys):
        served = (design, *design.further) if path.startswith("size.") else (design,)
        left_to_the_primary = path.startswith("size.") and design.is_further
        if _is_given(design, path) and not left_to_the_primary and not any(path in one.kind.own_keys for one in served):
            owners = [name for name, kind in TYPES.items() if path in kind.own_keys]
            where = f"unless the endpoint type is {series(owners, 'or')}"
            yield (
                path,
                f"has no effect {_in_layout(design).strip() if design.endpoint.type in owners else where}; delete it",
            )
    rows = [(name, row) for kind in TYPES.values() for name, row in kind.methods.items()]
    for path in dict.fromkeys(path for _, row in rows for path in row.own_keys):
        if _is_given(design, path) and path not in design.test.own_keys:
            offered = [name for name, row in design.kind.methods.items() if path in row.own_keys]
            owners = offered or list(dict.fromkeys(name for name, row in rows if path in row.own_keys))
            remedy = f"set analysis.method to {offered[0]}, or delete it" if offered else "delete it"
            where = _in_layout(design).strip() or f"unless the method is {series(owners, 'or')}"
            yield path, f"has no effect {where}; {remedy}"


def _hopeless(design: Design) -> Violations:
    """The plain cases of an assumption beyond the margin; the rest show when the margin has been derived."""
    value, effect = design.margin.value, design.kind.typed_effect(design)
    if not (effect and design.size and design.size.power and value and design.margin.shape == "fixed"):
        return
    sign = 1 if design.higher_is_better else -1
    margin_is_a_loss = sign * (value - design.no_difference) < 0
    if margin_is_a_loss and sign * (effect.value - value) < 1e-12:
        problem = f"puts test versus control at {effect.value:.4g}, which is no better than margin.value, {value:g}"
        remedy = "assume less harm, or widen the margin"
        yield f"assumptions.{effect.key}", f"{problem}, so no size can give the power; {remedy}"


def _margin(design: Design) -> Violations:
    """Exactly one source for the margin, on the harmful side, in a shape that the scale allows."""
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
    if design.retention_within_trial:
        reason = "beside placebo_arm.retention, which measures the control's effect in the trial itself"
        yield from unused(given, "margin", "value lower upper shape", reason)
        yield from unused(design, "", "history", reason)
        yield from unused(design.sensitivity, "sensitivity", "margin", reason) if design.sensitivity else ()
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
            other = "placebo_arm.retention" if design.placebo_arm else "margin.index"
            yield "margin", f"is missing; give margin.value or {other}, or a history to derive it from"
        if given.value is not None:
            why = f"as the null value of test versus control where endpoint.better is {better}"
            if quantity := design.comparison.falls_as_rises:
                why += f" (of the {quantity})"
            yield from wrong_side(design, "margin.value", given.value, design.higher_is_better, why)
    yield from _shape(design)


def _shape(design: Design) -> Violations:
    given = design.margin
    is_risk_difference = design.comparison.pooled_as == "difference"
    if given.shape != "fixed" and (not is_risk_difference or design.equivalence):
        where = "a binary endpoint type on the difference scale, with the objective of non-inferiority"
        yield "margin.shape", f"{given.shape} needs {where}; write fixed, or delete it"


def _method(design: Design) -> Violations:
    """The method's row says what it is defined for."""
    name, row = design.method, design.test
    if design.scale not in row.scales:
        yield from _at_the_method(design, f"is defined for the {series(row.scales, 'or')} scale alone")
    if design.tests_retention and not design.history:
        yield from _at_the_method(design, "needs a history of the control's effect, and there is none")
    shape_is_refused = any(_shape(design))
    for feature, request in REQUESTS.items():
        if not request.is_made(design) or feature in row.goes_with:
            continue
        reason = row.reasons.get(feature, request.reason)
        if request.key:
            serving = [key for key, other in design.kind.methods.items() if feature in other.goes_with]
            remedy = f"use {series(serving, 'or')}, or delete it" if serving else "delete it"
            yield (
                request.key,
                f"{request.label} cannot go with the {name} method{_in_layout(design)}: {reason}; {remedy}",
            )
        elif not (shape_is_refused and feature.endswith("margin")):
            yield from _at_the_method(design, f"cannot go with {request.label}: {reason}")


def _at_the_method(design: Design, fault: str) -> Violations:
    """A default method's fault is that of the scale that chose it."""
    if design.kind.variant:
        yield design.layout_row.key, f"the {design.test.label} {fault}; change that, or use two parallel arms"
    elif design.analysis.method:
        yield "analysis.method", f"{design.method} {fault}; change that, or delete the method to use the default test"
    else:
        usual = next(iter(design.kind.scales))
        yield "endpoint.scale", f"the test for {design.scale} {fault}; restate the margin, with scale: {usual}"


def _of_its_type(design: Design) -> Violations:
    return design.kind.rules(design)


RULES = (_assumptions, _foreign_keys, _of_its_type, _hopeless, _margin, _method)
