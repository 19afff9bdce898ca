"""Rules for the trial as a whole: its level, its size, and which features can be combined."""

from itertools import combinations, pairwise

from reportgen.formats import series
from reportgen.inputs.rules import Violations, exclusive, unused
from reportgen.spec.design import Design
from reportgen.spec.rules.comparisons import off_scale, wrong_side

_FEATURES = ("coprimary", "hierarchy", "interim", "reestimation", "priors")
_COMPATIBLE = [{"interim", "priors"}, {"hierarchy", "priors"}]


def _analysis(design: Design) -> Violations:
    given = design.analysis
    yield from exclusive(given, "analysis", "alpha_one_sided alpha_two_sided")
    yield from exclusive(given, "analysis", "critical_value calibrate")
    for key in given.given("critical_value", "calibrate"):
        clashing = ["interim", "coprimary", "hierarchy"] + (["reestimation"] if key == "calibrate" else [])
        if features := design.given(*clashing):
            yield f"analysis.{key}", f"is not available with {series(features)}; to be stricter, lower alpha_one_sided"
    if given.calibrate and not design.size:
        yield "analysis.calibrate", "has no effect without size; add size.power, or delete it"
    elif given.calibrate and given.calibrate[0] > given.calibrate[1]:
        yield "analysis.calibrate", "runs backwards; write [from, to] with the lower control rate first"


def _size(design: Design) -> Violations:
    size = design.size
    if size is None:
        if not design.observed:
            yield "size", "is missing; give size.power to get the size, or n_control or events to get the power"
        for key in design.given("sensitivity", *_FEATURES):
            if key != "interim" or (design.interim and design.interim.futility is not None):
                yield key, "has no effect without size; add size.power, or delete it"
        return
    yield from exclusive(size, "size", "n_control n_total events")
    yield from exclusive(size, "size", "evaluable dropout")
    if size.n_test and not size.n_control:
        yield "size.n_test", "gives only one arm; add size.n_control, or give n_total"
    elif size.solved and not size.power:
        yield "size.power", "is missing; give it to get the size, or n_total, n_control or events to get the power"
    elif size.n_test and design.arms.given("ratio") and abs(design.allocation - design.arms.ratio) > 1e-9:
        yield "size.n_test", f"is not {design.arms.ratio:g} times n_control, as arms.ratio says; delete one of them"
    elif not 0.05 <= design.allocation <= 20:
        yield "size.n_test", "makes an allocation outside 1:20 to 20:1; check it and n_control"
    if design.kind.model_for(design).unit != "events" or design.coprimary:
        reason = "except for a single primary endpoint whose type is time_to_event; give n_control or power"
        yield from unused(size, "size", "events", reason)
    if size.formula != "normal" and not size.solved:
        yield from unused(size, "size", "formula", "when the size is given")
    if size.formula == "exact" and design.given("interim", "coprimary", "reestimation"):
        yield "size.formula", "exact sums over a single test, with no interim, coprimary or reestimation; delete it"
    if size.formula == "published" and design.coprimary:
        yield "size.formula", "published is the paper's formula for one endpoint; delete it"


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
    for first, second in combinations(design.given(*_FEATURES), 2):
        if {first, second} not in _COMPATIBLE:
            yield second, f"has no valid method here together with {first}; keep one, or compare them as scenarios"
    for key in design.given("hierarchy", "interim", "reestimation") if design.equivalence else ():
        yield key, "has no valid method here where objective is equivalence; delete it"


def _interim(design: Design) -> Violations:
    interim = design.interim
    if interim is None:
        return
    if interim.looks[-1] != 1 or any(b - a < 0.02 - 1e-9 for a, b in pairwise(interim.looks)):
        yield "interim.looks", "must rise by at least 0.02 each time and end in 1, such as [0.5, 0.75, 1]"
    if interim.futility is not None and design.size and not design.size.power:
        yield "interim.futility", "spends the type II error, so it needs size.power; add that"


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
    least = design.kind.least_pilot_arm
    if review.pilot_total * min(design.arms.ratio, 1) / (1 + design.arms.ratio) < least:
        yield "reestimation.pilot_total", f"must put at least {least} participants in each arm; raise it"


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
    if priors.sd and not priors.sd.sd < (priors.sd.mean if priors.sd.mean is not None else design.assumptions.sd or 1):
        yield "priors.sd", "must have a positive mean, and an sd of its own below that mean"
    if priors.effect and priors.effect.mean is not None:
        yield from off_scale(design, "priors.effect.mean", priors.effect.mean)
    if priors.effect and priors.effect.sd > 3 and (design.is_ratio or design.comparison.of_proportions):
        yield "priors.effect.sd", "is too wide for this scale; give it as a fraction, or for the log of a ratio"


def _endpoints(design: Design) -> Violations:
    key, group = design.endpoint_group
    if group is None:
        return
    names = [one.endpoint.name for one in (design, *design.further)]
    if len(set(names)) < len(names):
        yield f"{key}.endpoints", "repeat an endpoint's name; give each its own"
    matrix = group.correlation
    if isinstance(matrix, tuple):
        symmetric = all(row[j] == matrix[j][i] and row[i] == 1 for i, row in enumerate(matrix) for j in range(i + 1))
        if len(matrix) != len(names) or not symmetric:
            shape = f"a symmetric {len(names)} by {len(names)} matrix with 1 on its diagonal"
            yield f"{key}.correlation", f"must be one number, or {shape}, the first of the endpoints first"
    if design.hierarchy and not design.coprimary:
        yield from _steps(design, names)


def _steps(design: Design, names: list[str]) -> Violations:
    hierarchy = design.hierarchy
    assert hierarchy is not None
    claims = [(step.endpoint or names[0], step.claim) for step in hierarchy.steps]
    fixed_margin = {one.endpoint.name: one.margin.shape == "fixed" for one in (design, *design.further)}
    if claims[0] != (names[0], "noninferiority"):
        yield "hierarchy.steps.0", "must be the claim of noninferiority on the primary endpoint; put that first"
    for i, (step, claim) in enumerate(zip(hierarchy.steps, claims, strict=True)):
        if claim[0] not in names:
            yield (
                f"hierarchy.steps.{i}.endpoint",
                f"'{claim[0]}' is not among the endpoints; write {series(names, 'or')}",
            )
        elif claim in claims[:i]:
            yield f"hierarchy.steps.{i}", "repeats an earlier step; delete it"
        elif step.claim == "superiority" and not fixed_margin[claim[0]]:
            yield (
                f"hierarchy.steps.{i}.claim",
                "superiority is read from the same interval, which needs a fixed margin shape",
            )
        if (step.after or 0) > i:
            yield f"hierarchy.steps.{i}.after", "must be an earlier step, counted from 1"
    for i, name in enumerate(names[1:]):
        if name not in dict(claims):
            yield f"hierarchy.endpoints.{i}", "is in none of the steps; add a step for it, or delete it"
    if len(names) == 1:
        yield from unused(hierarchy, "hierarchy", "correlation", "without further endpoints")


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
        if size.formula == "simulated":
            yield "size.formula", "simulated cannot stand with reestimation, which uses the normal formula; delete it"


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
    _interim,
    _reestimation,
    _priors,
    _endpoints,
    _simulation,
    _index_table,
)
