"""Rules for the trial as a whole: its level, its size, and which features can be combined."""

from reportgen.formats import series
from reportgen.inputs.rules import Violations, exclusive, unused
from reportgen.spec.combinations import REFUSALS
from reportgen.spec.design import Design
from reportgen.spec.rules.comparisons import off_scale, wrong_side


def _analysis(design: Design) -> Violations:
    given = design.analysis
    yield from exclusive(given, "analysis", "alpha_one_sided alpha_two_sided")
    yield from exclusive(given, "analysis", "critical_value calibrate")
    if given.calibrate and not design.size:
        yield "analysis.calibrate", "has no effect without size; add size.power, or delete it"
    elif given.calibrate and given.calibrate[0] > given.calibrate[1]:
        yield "analysis.calibrate", "runs backwards; write [from, to] with the lower control rate first"


def _size(design: Design) -> Violations:
    size, ways = design.size, series(design.layout_row.size_keys, "or")
    if size is None:
        if not design.observed:
            yield "size", f"is missing; give size.power to get the size, or {ways} to get the power"
        needing_size = design.given("sensitivity", "reestimation", "priors")
        needing_size += ["interim"] if design.interim and design.interim.futility is not None else []
        for key in needing_size:
            yield key, "has no effect without size; add size.power, or delete it"
        return
    yield from exclusive(size, "size", "n_control n_total events")
    yield from exclusive(size, "size", "evaluable dropout")
    if size.n_test and not size.n_control:
        yield "size.n_test", "gives only one arm; add size.n_control, or give n_total"
    elif size.solved and not size.power:
        yield "size.power", f"is missing; give it to get the size, or {ways} to get the power"
    elif size.n_test and design.arms.given("ratio") and abs(design.allocation - design.arms.ratio) > 1e-9:
        yield "size.n_test", f"is not {design.arms.ratio:g} times n_control, as arms.ratio says; delete one of them"
    elif not 0.05 <= design.allocation <= 20:
        yield "size.n_test", "makes an allocation outside 1:20 to 20:1; check it and n_control"
    if design.kind.model_for(design).unit != "events" or design.coprimary:
        reason = "except for a single primary endpoint whose type is time_to_event; give n_control or power"
        yield from unused(size, "size", "events", reason)
    if size.formula != "normal" and not size.solved:
        yield from unused(size, "size", "formula", "when the size is given")


def _sensitivity(design: Design) -> Violations:
    grids = design.sensitivity
    if grids is None:
        return
    if design.tests_retention:
        yield from unused(grids, "sensitivity", "margin", f"with the {design.method} method, which has no fixed margin")
        return
    for i, value in enumerate(grids.margin or ()):
        # For equivalence, a value on either side stands for a symmetric pair of limits.
        below = value < design.no_difference if design.equivalence else design.higher_is_better
        yield from wrong_side(design, f"sensitivity.margin.{i}", value, below, "as a margin")


def _combinations(design: Design) -> Violations:
    for feature, others, reason, remedy in REFUSALS:
        clashing = [other.label for other in others if other.is_used(design)]
        if clashing and feature.is_used(design):
            yield feature.key, f"{feature.label} cannot go with {series(clashing)}: {reason}; {remedy}"


def _priors(design: Design) -> Violations:
    priors = design.priors
    if priors is None:
        return
    if not priors.given("control_rate", "effect", "sd"):
        yield "priors", "has no prior; give control_rate, effect or sd, each as {mean, sd}"
    if priors.control_rate:
        mean = design.assumptions.control_rate if priors.control_rate.mean is None else priors.control_rate.mean
        if mean is not None and not 0 < mean < 1:
            yield "priors.control_rate.mean", f"{mean:g} is not a rate; write one such as 0.80 or 80%"
        elif mean and priors.control_rate.sd**2 > mean * (1 - mean) / 2:
            most = (mean * (1 - mean) / 2) ** 0.5
            yield "priors.control_rate.sd", f"is too wide for a beta prior about {mean:g}; write less than {most:.2g}"
    assumed_sd = (
        design.assumptions.sd or design.assumptions.sd_within or (design.assumptions.sd_difference or 0) / 2**0.5
    )
    if priors.sd and not priors.sd.sd < (priors.sd.mean if priors.sd.mean is not None else assumed_sd or 1):
        yield "priors.sd", "must have a positive mean, and an sd of its own below that mean"
    if priors.effect and priors.effect.mean is not None:
        yield from off_scale(design, "priors.effect.mean", priors.effect.mean)
    if priors.effect and priors.effect.sd > 3 and (design.is_ratio or design.comparison.of_proportions):
        yield "priors.effect.sd", "is too wide for this scale; give it as a fraction, or for the log of a ratio"


def _simulation(design: Design) -> Violations:
    given, size = design.simulation, design.size
    if given.trials == 0:
        yield from unused(given, "simulation", "seed scenarios sensitivity", "where simulation.trials is 0")
        if size and size.formula == "simulated":
            yield "size.formula", "simulated cannot stand with simulation.trials of 0; keep one"
        return
    if given.trials is not None and given.trials < 100:
        yield "simulation.trials", "is too few to estimate anything; write at least 100, or 0 for no simulation"
    if size is None:
        yield from unused(given, "simulation", "trials seed sensitivity", "without size")
    elif design.reestimation:
        yield from unused(given, "simulation", "trials seed sensitivity", "with reestimation, which is not simulated")


def _index_table(design: Design) -> Violations:
    table = design.index_table
    if table is None:
        return
    yield from exclusive(table, "index_table", "margins indices")
    if not table.given("margins", "indices"):
        yield "index_table", "has nothing to tabulate; give margins or indices"
    for i, value in enumerate(table.margins or ()):
        yield from wrong_side(design, f"index_table.margins.{i}", value, design.higher_is_better, "as a margin")


RULES = (
    _analysis,
    _size,
    _sensitivity,
    _combinations,
    _priors,
    _simulation,
    _index_table,
)
