"""Rules between keys. Each yields a key and a message that names the other keys involved."""

from reportgen.spec.design import Design
from reportgen.spec.rules import endpoint, evidence, trial
from reportgen.spec.rules.common import Violations


def violations(design: Design) -> Violations:
    """Every rule that this design breaks."""
    section, _ = design.endpoint_group
    further = [(f"{section}.endpoints.{i}.", one) for i, one in enumerate(design.further)]
    for prefix, one in [("", design), *further]:
        mismatch = list(endpoint.choices(one))
        rules = () if mismatch else (endpoint.assumptions, endpoint.margin, endpoint.method, evidence.history)
        for key, message in [*mismatch, *(broken for rule in rules for broken in rule(one))]:
            yield prefix + key, message
    for rule in (evidence.observed, *trial.RULES):
        yield from rule(design)
