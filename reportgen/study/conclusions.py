"""What observed results show, in words."""

from reportgen import formats as f
from reportgen.results.observed import Observed, Verdict
from reportgen.spec.design import Design
from reportgen.study.parts import Parts
from reportgen.study.vocabulary import capital

_STANDINGS = {"shown": "shown", "not_shown": "not shown", "not_tested": "not tested", "no_result": "left undecided"}
_DECISIONS = {
    "success": "the trial succeeds",
    "failure": "the trial does not succeed",
    "continue": "the trial continues",
    "futility": "the trial has crossed its futility boundary",
    "incomplete": "no verdict can be given while a result is lacking",
}
_SETS = {"full": "the full analysis set", "per_protocol": "the per-protocol set"}


def _bio(result: Observed, design: Design | None) -> str:
    """The prefix of "equivalent" in a bioequivalence study."""
    return "bio" if design and design.of_endpoint(result.endpoint).bioequivalence else ""


def verdict(result: Observed, design: Design | None = None) -> str:
    """An observed result's conclusion, in a few words; with the design, in those of its field."""
    bio = _bio(result, design)
    if not result.tested:
        return "not tested, since an earlier test has not succeeded"
    if design and design.retention_within_trial:
        return "retention shown" if result.noninferior else "retention not shown"
    at_interim = "futility boundary crossed" if result.futile else "continue" if result.decision == "continue" else None
    if result.equivalent is not None:
        if result.equivalent:
            return f"{bio}equivalent"
        shown = f"not {bio}equivalent" if result.outside_limits else f"{bio}equivalence not shown"
        return "; ".join(filter(None, (at_interim, shown)))
    if result.noninferior is None:
        return "superior" if result.superior else "significantly worse" if result.worse else "superiority not shown"
    if result.superior:
        return "non-inferior and superior"
    if result.noninferior:
        return "non-inferior, yet significantly worse" if result.worse else "non-inferior"
    shortfall = "inferior" if result.inferior else "significantly worse" if result.worse else None
    if at_interim:
        return "; ".join(filter(None, (at_interim, shortfall)))
    if result.inferior:
        return "inferior"
    return "non-inferiority not shown, and significantly worse" if result.worse else "non-inferiority not shown"


def claims_of(r: Parts) -> list[str]:
    """What each step of the trial's verdict claims."""
    steps = [(step.claim, step.endpoint) for step in r.hierarchy.steps] if r.hierarchy else []
    return [
        ("superiority" if claim == "superiority" else r.design.objective_name)
        + (f" in {endpoint}" if r.design.further else "")
        for claim, endpoint in steps or [("", "every co-primary endpoint")]
    ]


def _standing(found: Verdict, step: int) -> str:
    """The rest of a sentence that starts with the step's claim."""
    shown_at = found.shown_at[step] if found.look else None
    if shown_at and shown_at != found.look:
        doubt = found.unsupported_at[step]
        return f"was shown at analysis {shown_at}" + (
            f", but the results of analysis {doubt} do not support it" if doubt else ""
        )
    return "lacks a result" if found.steps[step] == "no_result" else f"is {_STANDINGS[found.steps[step]]}"


def _failing_primaries(r: Parts, found: Verdict) -> list[str]:
    """The co-primary endpoints that fall short at the analysis of the verdict."""
    deciding = [one for one in r.observed if r.design.deciding.counts(one.analysis_set) and one.look == found.look]
    failed = {one.endpoint for one in deciding if not one.succeeds}
    return [one.endpoint.name for one in r.design.primaries if one.endpoint.name in failed]


def _verdict_by_arm(r: Parts, found: Verdict) -> str:
    arms = list(zip(r.comparisons, found.steps, strict=True))
    by_standing = {phrase: [arm.name for arm, own in arms if own == key] for key, phrase in _STANDINGS.items()}
    clauses = [f"{phrase} for {f.series(names)}" for phrase, names in by_standing.items() if names]
    return f"{capital(r.design.objective_name)} is {'; '.join(clauses)}."


def _verdict_with_placebo(r: Parts, found: Verdict) -> str:
    first_tests = [one.first_test for one in r.observed if one.decides and one.first_test]
    first = f"superiority of the {first_tests[0].arm} arm to placebo"
    second = "retention" if r.design.retention_within_trial else "non-inferiority"
    if not all(one.superior for one in first_tests):
        outcome = f"{first} is not shown, so assay sensitivity is not established, and no claim of {second} follows"
    elif found.decision == "incomplete":
        outcome = f"{first} and {second} must be shown in both analysis sets"
    else:
        outcome = f"{first} is shown, and {f'so is {second}' if found.decision == 'success' else f'{second} is not'}"
    return f"{capital(_DECISIONS[found.decision])}: {outcome}."


def _in_deciding_sets(design: Design, found: Verdict) -> str:
    """The standing of a trial's only claim."""
    where = _SETS.get(design.deciding.rule or "", "both analysis sets")
    outcome = {"shown": ", and it is", "no_result": ""}.get(found.steps[0], ", and it is not")
    return f"{design.objective_name} must be shown in {where}{outcome}"


def _verdict_by_claim(r: Parts, found: Verdict) -> str:
    decision = _DECISIONS[found.decision]
    if found.decision == "success" and found.look and found.unsupported_at[0]:
        decision += " only on its earlier results"
    opening = capital(f"at analysis {found.look}, {decision}" if found.look else decision)
    if not (r.hierarchy or r.coprimary):
        return f"{opening}: {_in_deciding_sets(r.design, found)}."
    claims = [f"{claim} {_standing(found, step)}" for step, claim in enumerate(claims_of(r))]
    if r.coprimary and found.steps[0] == "not_shown" and (failing := _failing_primaries(r, found)):
        claims[0] = f"{r.design.objective_name} is not shown in {f.series(failing, 'or')}"
    return f"{opening}: {'; '.join(claims)}."


def trial_verdict(r: Parts) -> str:
    """The conclusion from all the results together, in words; empty for a trial that one result decides."""
    found = r.verdict
    if found is None:
        return ""
    if r.comparisons:
        words = _verdict_by_arm(r, found)
    elif r.design.placebo_arm:
        words = _verdict_with_placebo(r, found)
    else:
        words = _verdict_by_claim(r, found)
    lacking = f.series(_SETS[name] for name in found.lacking_sets)
    return f"{words} Results are needed for {lacking}." if lacking else words


def p_values(result: Observed, design: Design | None = None) -> str:
    """Each one-sided p-value that the verdict rests on, with its name."""

    def labelled(claim: str, p_value: float | None) -> str:
        text = f.chance(p_value, [result.nominal_alpha])
        relation = f"{text[0]}\u00a0{text[1:]}" if text[0] in "<>" else f"=\u00a0{text}"
        return f"p\u00a0{relation} for {claim}"

    if result.noninferior is None and result.equivalent is None:
        return labelled("superiority", result.p_value) + (", approximately" if result.p_approximate else "")
    claim = "non-inferiority" if result.equivalent is None else f"{_bio(result, design)}equivalence"
    found = [labelled("retention" if design and design.retention_within_trial else claim, result.p_value)]
    if result.first_test:
        found.insert(
            0, labelled(f"superiority of the {result.first_test.arm} arm to placebo", result.first_test.p_value)
        )
    if result.adjusted_p_value is not None:
        found[0] += f" ({f.chance(result.adjusted_p_value, [design.alpha if design else None])} when adjusted)"
    if result.superior and result.equivalent is None:
        found.append(labelled("superiority", result.superiority_p_value))
    return " and ".join(found) + (", approximately" if result.p_approximate else "")
