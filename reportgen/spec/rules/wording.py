"""Rules for the protocol's choices: each must make sense for the trial, and have an effect on the text."""

from reportgen.inputs.rules import Violations, exclusive, unused
from reportgen.spec.design import Design
from reportgen.spec.wording import PASSAGES

# The ways of handling missing data that suit only the types that list them.
_SUITS_ONLY = {
    "non_responder": "is for a yes-or-no outcome, which {name} is not",
    "censoring": "is for an outcome that is followed over time, which {name} is not",
    "complete_cases": "would discard the follow-up of those who leave early, which the analysis of {name} can use",
}


def _primary_endpoints(design: Design) -> tuple[Design, ...]:
    return design.primaries


def _unsuited(handling: str, one: Design) -> str | None:
    """Why missing data cannot be handled in this way for an endpoint."""
    if handling in _SUITS_ONLY and handling not in one.kind.missing_data:
        return _SUITS_ONLY[handling].format(name=one.endpoint.name)
    if handling == "imputation_under_null" and one.tests_retention:
        return f"shifts the imputed outcomes to the margin, and the {one.test.label} has none"
    return None


def _missing_data(design: Design) -> Violations:
    given, path = design.document.missing_data, "document.missing_data"
    chosen: dict[str, str] = {"primary": given.primary} if given.primary else {}
    for i, handling in enumerate(given.sensitivity):
        if handling in chosen.values():
            yield f"{path}.sensitivity.{i}", f"repeats {handling}, which is already planned; delete it"
        chosen[f"sensitivity.{i}"] = handling
    if given.primary == "complete_cases" and any(one.kind.models_losses(one) for one in _primary_endpoints(design)):
        problem = "complete_cases leaves out those who drop out, whose earlier data the size counts on"
        yield f"{path}.primary", f"{problem}; delete it, or list it under sensitivity"
    for key, way in chosen.items():
        reasons = [reason for one in _primary_endpoints(design) if (reason := _unsuited(way, one))]
        if reasons:
            yield f"{path}.{key}", f"{way} {reasons[0]}; choose another, such as multiple_imputation"


def _blocks(design: Design) -> Violations:
    given, path = design.document.randomization, "document.randomization"
    if design.size is None:
        yield from unused(given, path, "blocks", "without size, where the design has no allocation")
        return
    smallest, allocation = design.layout_row.smallest_block(design)
    for i, block in enumerate(given.blocks):
        if block % smallest:
            yield (
                f"{path}.blocks.{i}",
                f"a block of {block} cannot be split {allocation}; write a multiple of {smallest}",
            )
        elif block in given.blocks[:i]:
            yield f"{path}.blocks.{i}", "repeats an earlier size; delete it"


def _margin_for_safety(design: Design) -> Violations:
    if design.document.margin_for != "safety":
        return
    if design.equivalence:
        yield "document.margin_for", "safety is for one margin, on the side of harm, and equivalence has two; delete it"
    elif design.placebo_arm or any(one.history for one in design.primaries):
        source = "placebo_arm" if design.placebo_arm else "history"
        problem = f"safety says that the margin retains no effect of the control, yet {source} gives one to retain"
        yield "document.margin_for", f"{problem}; delete one of them"
    reason = "with a margin for safety, which relies on no past effect of the control"
    yield from unused(design.document.paragraphs, "document.paragraphs", "constancy", reason)


def _accepted(design: Design) -> Violations:
    """A passage that is named must be one that the protocol would otherwise mark as proposed."""
    proposed = proposed_passages(design)
    for i, passage in enumerate(design.document.accepted):
        if passage != "all" and passage not in proposed:
            reason = f"this design has no proposed wording for {passage}, or has its own in its place"
            yield f"document.accepted.{i}", f"has no effect: {reason}; delete it"


def proposed_passages(design: Design) -> set[str]:
    """The passages of standard wording that this design's protocol has, whether or not it accepts them."""
    document = design.document
    sets = document.analysis_sets
    applies = {
        "analysis_sets": not (sets.full and sets.per_protocol and sets.safety and (sets.primary or sets.decided_by)),
        "estimation": not document.paragraphs.primary_analysis,
        "intercurrent_events": not design.estimand.intercurrent_events,
        "missing_data": not document.missing_data.primary,
        "secondary": not design.secondaries,
        "secondary_estimands": bool(design.secondaries),
        "interim": bool(design.interim or design.reestimation),
        "multiplicity": not design.hierarchy,
    }
    return {passage for passage in PASSAGES if applies.get(passage, True)} - set(document.paragraphs.given())


def rules(design: Design) -> Violations:
    """A scenario inherits these keys but has no documents, so they are not held against it."""
    if design.origin.prefix:
        return
    document = design.document
    yield from exclusive(document.analysis_sets, "document.analysis_sets", "decided_by primary")
    if not design.observed:
        yield from unused(document.paragraphs, "document.paragraphs", "prespecified", "without observed results")
    for rule in (_missing_data, _blocks, _margin_for_safety, _accepted):
        yield from rule(design)
