"""Rules between keys. Each yields a key and a message that names the other keys involved."""

from reportgen.inputs.rules import Violations
from reportgen.spec.design import Design
from reportgen.spec.rules import endpoint, evidence, trial, wording

_SHARED_SECTIONS = ("size", "hierarchy", "interim")  # a further endpoint's violation of these is reported at the top


def _of_one_endpoint(design: Design) -> Violations:
    unsettled = list(endpoint.choices(design))
    yield from unsettled
    if not unsettled:
        for rule in (*endpoint.RULES, evidence.history):
            yield from rule(design)


def violations(design: Design) -> Violations:
    """Every rule that this design breaks."""
    yield from _of_one_endpoint(design)
    section, _ = design.endpoint_group
    for i, further in enumerate(design.further):
        for key, message in _of_one_endpoint(further):
            is_shared = key.partition(".")[0] in _SHARED_SECTIONS
            yield key if is_shared else f"{section}.endpoints.{i}.{key}", message
    if all(one.has_known_choices for one in (design, *design.further)):
        for rule in (evidence.observed, *trial.RULES, wording.rules):
            yield from rule(design)
