"""Rules between keys. Each yields a key and a message that names the other keys involved."""

from reportgen.inputs.rules import Violations
from reportgen.spec.design import Design
from reportgen.spec.rules import arms, endpoint, evidence, interim, layout, several, trial, wording

_SHARED_SECTIONS = ("size", "hierarchy", "interim")  # a further endpoint's violation of these is reported at the top


def _of_one_endpoint(design: Design) -> Violations:
    unsettled = list(endpoint.choices(design))
    yield from unsettled
    if not unsettled:
        for rule in (*endpoint.RULES, evidence.history):
            yield from rule(design)


def _of_each_endpoint(design: Design) -> Violations:
    yield from _of_one_endpoint(design)
    claims_are_known = not any(several.misnamed_steps(design))
    for block, further in zip(design.further_blocks, design.further, strict=True):
        if block.section == "hierarchy" and not claims_are_known and further.has_known_choices:
            continue  # what such an endpoint needs depends on what is claimed of it
        for key, message in _of_one_endpoint(further):
            is_shared = key.partition(".")[0] in _SHARED_SECTIONS
            yield key if is_shared else f"{block.section}.endpoints.{block.position}.{key}", message


def violations(design: Design) -> Violations:
    """Every rule that this design breaks. What several endpoints say of a shared key is said once."""
    said = set()
    for violation in _of_each_endpoint(design):
        if violation not in said:
            said.add(violation)
            yield violation
    if all(one.has_known_choices for one in (design, *design.further)):
        for rule in (
            layout.rules,
            *arms.RULES,
            evidence.observed,
            *trial.RULES,
            *interim.RULES,
            *several.RULES,
            wording.rules,
        ):
            yield from rule(design)
