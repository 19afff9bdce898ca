"""What a reviewer would raise about a crossover of means, and above all about a bioequivalence study."""

from collections.abc import Iterator

import numpy as np

from reportgen import formats as f
from reportgen.endpoints import sections
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.layouts import LEAST_FOR_BIOEQUIVALENCE
from reportgen.endpoints.scale import Scale
from reportgen.results.observed import Observed
from reportgen.results.review import Finding, note, warning
from reportgen.stats.crossover import Crossover


def level_findings(design: EndpointDesign) -> Iterator[Finding]:
    """The default level is that of an efficacy trial."""
    has_usual_limits = design.is_ratio and (design.margin.lower, design.margin.upper) == (0.8, 1.25)
    stated = design.origin.tree.get("analysis") or {}  # the trial's, which a co-primary endpoint shares
    if has_usual_limits and not stated.keys() & {"alpha_one_sided", "alpha_two_sided"}:
        message = "The limits are those of bioequivalence, but the default level gives a 95% confidence interval."
        remedy = "For the usual 90%, set analysis.alpha_one_sided to 0.05."
        yield warning("level_not_for_bioequivalence", f"{message} {remedy}")


def result_findings(design: EndpointDesign, given: sections.Observed, judged: Observed) -> Iterator[Finding]:
    """Too few participants; and an interval that passes only as regulators round it."""
    if not (design.equivalence and design.is_ratio):
        return
    if given.within and (count := sum(given.within.per_sequence)) < LEAST_FOR_BIOEQUIVALENCE:
        message = f"{judged.label} rests on {count} participants, and regulators ask for at least"
        least = f"{LEAST_FOR_BIOEQUIVALENCE} in a bioequivalence study. Treat it as a pilot."
        yield warning("too_few_for_bioequivalence", f"{message} {least}")
    if design.bioequivalence and judged.lower and judged.upper and not (judged.equivalent or judged.look):
        lower, upper = f.rounded(judged.lower, 4), f.rounded(judged.upper, 4)
        if lower >= (design.margin.lower or 0) and upper <= (design.margin.upper or 0):
            limits = f"{f.in_percent(lower)} to {f.in_percent(upper)}"
            message = f"The interval for {judged.label} is not strictly inside the limits, but rounds to {limits}."
            remedy = "The verdict here is unrounded. A regulator that rounds to two decimals would accept it."
            yield warning("limit_met_when_rounded", f"{message} {remedy}")


def unbalanced_findings(
    design: EndpointDesign, crossover: Crossover, given: sections.Observed, judged: Observed
) -> Iterator[Finding]:
    """The usual variance of a partial replicate is a little more than the model's, if its sequences are unequal."""
    if given.within is None or judged.se is None or judged.critical_value is None:
        return
    sizes, scale = given.within.per_sequence, Scale.of(design)
    shrinkage = np.sqrt(crossover.least_squares_factor(sizes) / crossover.variance_factor(sizes))
    if abs(shrinkage - 1) > 1e-4:
        benefit, half_width = scale.benefit(given.within.estimate), judged.critical_value * judged.se * shrinkage
        own = scale.interval(benefit, benefit - half_width, benefit + half_width)
        message = f"The sequences of {judged.label} are unequal, so its interval, by the usual formula, is approximate."
        limits = (f.in_percent(x) if design.bioequivalence else f.fixed(x, 4) for x in (own.lower, own.upper))
        message += f" The analysis of variance itself gives {' to '.join(limits)}."
        if judged.succeeds and shrinkage < 1:
            yield note("sequences_unbalanced", f"{message} The conclusion is the same.")
        else:
            yield warning("sequences_unbalanced", f"{message} To have it decide, give it as test_vs_control.")
