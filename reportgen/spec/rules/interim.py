"""Rules for what happens while the trial runs: interim analyses, and blinded re-estimation."""

from itertools import pairwise

from reportgen.formats import chance, plain
from reportgen.inputs.rules import Violations, unused
from reportgen.spec.design import Design
from reportgen.spec.stopping import Interim, OwnSpending
from reportgen.stats.sequential import INTERIM_Z, Boundaries


def _efficacy(interim: Interim, alpha: float) -> Violations:
    rule, key = interim.efficacy, "interim.efficacy"
    if isinstance(rule, OwnSpending):
        spent = rule.cumulative_alpha
        if len(spent) != len(interim.looks):
            yield key, f"has {len(spent)} figures for {len(interim.looks)} analyses; give one for each"
        elif abs(spent[-1] - alpha) > 1e-12 or spent[-2] >= alpha or any(b < a for a, b in pairwise(spent)):
            yield key, f"must never fall, and reach the one-sided level, {plain(alpha)}, only at the last analysis"
    elif rule == "none" and interim.futility is None:
        yield key, "is none and there is no futility rule, so the trial could never stop early; add interim.futility"
    elif rule == "haybittle_peto":
        early = interim.looks[:-1]
        used = Boundaries(early, (INTERIM_Z[rule],) * len(early)).power(0.0)
        if used >= alpha:
            problem = f"haybittle_peto spends {chance(used)} before the last analysis, and the level is {plain(alpha)}"
            yield key, f"{problem}; use obrien_fleming"


def _interim(design: Design) -> Violations:
    interim = design.interim
    if interim is None:
        return
    if interim.looks[-1] != 1 or any(b - a < 0.02 - 1e-9 for a, b in pairwise(interim.looks)):
        yield "interim.looks", "must rise by at least 0.02 each time and end in 1; write, say, [0.5, 0.75, 1]"
    else:
        yield from _efficacy(interim, design.alpha)
    if interim.futility is None:
        yield from unused(interim, "interim", "binding", "without interim.futility")
    elif design.size and not design.size.power and not interim.futile_below:
        yield "interim.futility", "spends the type II error, so it needs size.power; add that"
    if not (design.hierarchy and any(step.claim == "superiority" for step in design.hierarchy.steps)):
        yield from unused(interim, "interim", "stop_for", "without a hierarchy that has a step of superiority")
    elif interim.efficacy == "none":
        yield from unused(interim, "interim", "stop_for", "where interim.efficacy is none")


def _reestimation(design: Design) -> Violations:
    review, size = design.reestimation, design.size
    if review is None or size is None:
        return
    if design.assumptions.sd_test not in (None, design.assumptions.sd) or design.analysis.welch:
        yield "reestimation", "takes one blinded variance for both arms; delete assumptions.sd_test and analysis.welch"
    if not size.power or not size.solved:
        yield "reestimation", "finds the size from the power; give size.power, and no size"
    if review.max_total <= review.pilot_total:
        yield "reestimation.max_total", f"must be above pilot_total, {review.pilot_total:,}; raise it"
    elif review.min_total and not review.pilot_total <= review.min_total < review.max_total:
        bounds = f"at least pilot_total, {review.pilot_total:,}, and below max_total, {review.max_total:,}"
        yield "reestimation.min_total", f"must be {bounds}; move it"
    least = design.kind.least_pilot_arm
    if review.pilot_total * min(design.arms.ratio, 1) / (1 + design.arms.ratio) < least:
        yield "reestimation.pilot_total", f"must put at least {least} participants in each arm; raise it"


RULES = (_interim, _reestimation)
