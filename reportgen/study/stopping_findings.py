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
    if r.design.interim and r.design.interim.binding:
        message = "The futility boundary is binding: if the trial goes on after crossing it, the type I error is no"
        yield note("futility_binding", f"{message} longer held. Regulators usually ask for a non-binding one.")
    latest = max((one.look or 0 for one in r.observed), default=0)
    ended = [one for one in r.observed if (one.adjusted or one.decision == "success") and (one.look or 0) < latest]
    end = r.verdict.look if r.verdict else ended[0].look if ended else None
    if end and end < latest:
        message = (
            f"By its stopping rules the trial ended at analysis {end}, yet there are results of analysis {latest}."
        )
        yield warning("results_after_stop", f"{message} Treat the later ones as descriptive.")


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
    yield from _overruled(r)
    yield from _unsupported(r)
    yield from _too_early(trial, r)
