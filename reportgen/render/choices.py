"""What the design has settled of its protocol, and so what is left on a reviewer's checklist."""

from dataclasses import dataclass
from typing import Literal

from reportgen.spec.design import Design
from reportgen.spec.rules.wording import proposed_passages
from reportgen.study.results import Results

Status = Literal["addressed", "proposed", "open"]


@dataclass(frozen=True)
class Choices:
    """Each passage of standard wording is either `accepted` or `awaiting` acceptance."""

    accepted: set[str]
    awaiting: set[str]
    usual_sensitivity: list[str]  # the analyses of missing data that are proposed where the design names none
    unjustified: list[str]  # the endpoints whose margins have no clinical reason


def choices_of(design: Design) -> Choices:
    """From the design's `document` and `estimand`."""
    named, passages = set[str](design.document.accepted), proposed_passages(design)
    accepted = passages if "all" in named else passages & named
    primaries = design.primaries
    has_margins = not any(one.tests_retention for one in primaries)
    usual = ["imputation_under_null", "tipping_point"] if has_margins else ["tipping_point"]
    with_margins = [one for one in (design, *design.further) if not one.superiority_only]
    return Choices(
        accepted=accepted,
        awaiting=passages - accepted,
        usual_sensitivity=[one for one in usual if one != design.document.missing_data.primary],
        unjustified=[one.endpoint.name for one in with_margins if not one.margin.justification],
    )


def checklist_of(r: Results, choices: Choices) -> dict[str, Status | None]:
    """Each item's status, or None where it does not apply."""
    design, history, document = r.design, r.history, r.design.document
    says, sets, codes = document.paragraphs, document.analysis_sets, {finding.code for finding in r.findings}

    def needs(fact: object) -> Status:
        return "addressed" if fact else "open"

    def wording(passage: str) -> Status:
        return "proposed" if passage in choices.awaiting else "addressed"

    needs_rationale = history or not design.bioequivalence  # whose limits are a convention
    needs_history = needs_rationale and document.margin_for != "safety" and (history or not design.placebo_arm)
    has_m1 = bool(history and history.m1)
    allows_for_uncertainty = design.tests_retention or bool(history and history.confidence)
    has_both_sets = sets.decided_by or (sets.full and sets.per_protocol)
    return {
        "rationale": needs(says.rationale) if needs_rationale and not design.placebo_arm else None,
        "m1": needs(has_m1 and allows_for_uncertainty) if needs_history else None,
        "m2": needs(has_m1 and "margin_exceeds_control_effect" not in codes) if needs_history else None,
        "justification": needs(not choices.unjustified),
        "constancy": needs(says.constancy) if needs_history else None,
        "assay_sensitivity": wording("assay_sensitivity"),
        "prespecified": needs(says.prespecified or not r.observed),
        "randomization": needs(document.randomization.blocks or document.randomization.strata),
        "blinding": needs(document.blinding),
        "estimand": wording("intercurrent_events") if design.estimand.population else "open",
        "analysis_sets": "addressed" if has_both_sets else wording("analysis_sets"),
        "missing_data": wording("missing_data"),
        "multiplicity": "open" if "hierarchy_branches" in codes else wording("multiplicity"),
        "stopping": "addressed" if r.interim else None,
    }
