"""What a reviewer would raise about the stopping rules, and about results that were judged by them."""

import math
from collections.abc import Iterator

from reportgen import formats as f
from reportgen.results.review import Finding, note, warning
from reportgen.study.conclusions import claims_of
from reportgen.study.results import Results
from reportgen.study.vocabulary import capital
from reportgen.trial.size import Trial

Found = Iterator[Finding]


def _overruled(r: Results) -> Found:
    latest = max((one.look or 0 for one in r.observed), default=0)
    futile = [one.look for one in r.observed if one.futile and one.decides and one.look and one.look < latest]
    if r.design.interim and r.design.interim.binding:
        message = "The futility boundary is binding: if the trial goes on after crossing it, the type I error is no"
        yield note("futility_binding", f"{message} longer held. Regulators usually ask for a non-binding one.")
    elif futile:
        message = f"The trial went on after crossing its futility boundary at analysis {min(futile)}."
        yield note("futility_overruled", f"{message} The type I error still holds. Record why it went on.")
    ended = [one for one in r.observed if (one.adjusted or one.decision == "success") and (one.look or 0) < latest]
    end = r.verdict.look if r.verdict else ended[0].look if ended else None
    if end and end < latest:
        message = (
            f"By its stopping rules the trial ended at analysis {end}, yet there are results of analysis {latest}."
        )
        yield warning("results_after_stop", f"{message} Treat the later ones as descriptive.")


def _off_schedule(r: Results) -> Found:
    """Another analysis set leaves some participants out, so the full one says how far the trial has come."""
    with_full_set = {(one.endpoint, one.look) for one in r.observed if one.analysis_set == "full"}
    for given, one in zip(r.design.observed, r.observed, strict=True):
        if not (r.interim and one.look and one.information):
            continue
        planned = r.interim.looks[one.look - 1]
        is_subset = one.analysis_set in ("per_protocol", "other") and (one.endpoint, one.look) in with_full_set
        if abs(one.information - planned) <= 0.05 or (is_subset and one.information < planned):
            continue
        held = f.percent(one.information, 0, is_chance=False)
        message = (
            f"{one.label} holds {held} of the information, where {f.share(planned)} was planned. "
            "It is judged at that fraction. Check the analysis’s number and its figures."
        )
        if given.test_vs_control and not given.information and r.size and r.size.unit != "events":
            message += (
                " The fraction comes from the estimate’s precision. If the outcome’s spread is not as assumed,"
                " give the share of the participants as the result’s information."
            )
        yield warning("look_off_schedule", message)


def _superiority_forgone(trial: Trial, r: Results) -> Found:
    """A trial that stops for non-inferiority does so soonest when the test treatment is superior."""
    interim, target = r.design.interim, trial.rule.target
    if interim is None or interim.efficacy == "none" or trial.rule.order.stops_at:
        return
    chance = r.hierarchy.superior_chance if r.hierarchy else None
    if chance and target and chance < target - 0.1:
        message = (
            f"The trial stops once non-inferiority is shown, so where superiority would have {f.share(target)} power, "
            f"its chance of being shown is about {f.percent(chance, 0)}."
        )
        yield note("superiority_forgone", f"{message} To go on until it is shown, set interim.stop_for to superiority.")


def _unsupported(r: Results) -> Found:
    """A claim stands once it is shown, though the trial goes on and its data may turn."""
    if r.verdict is None or r.verdict.look is None:
        return
    for claim, shown, later in zip(claims_of(r), r.verdict.shown_at, r.verdict.unsupported_at, strict=True):
        if later:
            message = f"{capital(claim)} was shown at analysis {shown}, but the fuller data of analysis {later}"
            remedy = (
                "The claim stands by the stopping rules, yet a reviewer will weigh the later estimate. Report both."
            )
            yield warning("claim_not_sustained", f"{message} do not cross its boundary. {remedy}")


def _too_early(trial: Trial, r: Results) -> Found:
    """Analyses at which the repeated confidence interval is wider than the limits of equivalence."""
    if r.interim is None or not trial.size or not r.design.equivalence:
        return
    drifts = [trial.drifts(test) for test in trial.rule.order.claims[0].tests]
    errors_between_limits = min(one.lower + one.upper for one in drifts)  # at the final analysis
    interims = enumerate(zip(r.interim.looks[:-1], r.interim.efficacy_z, strict=False), 1)
    idle = [str(k) for k, (share, z) in interims if z is not None and 2 * z >= errors_between_limits * math.sqrt(share)]
    if idle:
        which = f"{'Analysis' if len(idle) == 1 else 'Analyses'} {f.series(idle)}"
        message = (
            f"{which} cannot stop the trial for {r.design.objective_name}: with the precision that is assumed, the "
            "confidence interval that the boundary asks for is wider than the limits, so no estimate passes."
        )
        remedy = "Look later, spend more of the type I error early, or stop only for futility."
        yield warning("look_cannot_succeed", f"{message} {remedy}")


def stopping_findings(trial: Trial, r: Results) -> Found:
    """There are none without interim analyses."""
    yield from _off_schedule(r)
    yield from _overruled(r)
    yield from _superiority_forgone(trial, r)
    yield from _unsupported(r)
    yield from _too_early(trial, r)
