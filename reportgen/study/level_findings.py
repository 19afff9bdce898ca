"""What a reviewer would raise about the type I error."""

from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.model import Endpoint
from reportgen.results.review import Finding, note, warning
from reportgen.results.simulation import CLEAR, SimulatedRates
from reportgen.results.size import INFLATED, NEARBY, NearbyErrors
from reportgen.spec.design import Design
from reportgen.study.results import Results
from reportgen.study.vocabulary import assumption_name, capital
from reportgen.trial.size import Trial


def _level_remedy(design: Design, endpoint: Endpoint) -> str:
    options = [] if design.given("interim", "coprimary", "hierarchy") else ["calibrate the critical value"]
    return capital(", or ".join(options + endpoint.level_remedies() or ["test at a stricter level"]))


def _extent(r: Results, nearby: NearbyErrors) -> str:
    """A sentence on the control rates at which the type I error is too high."""
    runs = nearby.inflated_rates
    if not runs:
        return ""
    spans = [f.rate(low) if low == high else f"{f.rate(low)} to {f.rate(high)}" for low, high in runs]
    where = f.series(spans) if len(runs) <= 3 else f"several from {f.rate(runs[0][0])} to {f.rate(runs[-1][1])}"
    threshold = f.plain(INFLATED * r.analysis.alpha_one_sided)
    return f"Of the rates tried, within {f.rate(NEARBY)} of the assumed one, it is above {threshold} at {where}. "


def _is_left_to_the_simulation(r: Results) -> bool:
    """Whether the simulated type I error is clearly on one side of its threshold."""
    if r.simulation is None or r.size is None or r.size.type1_error_is_exact:
        return False
    distance = abs(r.simulation.type1_error - INFLATED * r.analysis.alpha_one_sided)
    return distance > CLEAR * r.simulation.type1_error_se


def _worst_errors(trial: Trial, r: Results) -> Iterator[tuple[float | None, str, str]]:
    """Each type I error to watch, with the words that place it, and its remedy."""
    size = r.size
    if size is None:
        return
    by_itself = " in a single analysis" if r.interim else ""
    if review := r.reestimation:
        binary = review.pooled_rate is not None
        near = [row for row in (review, *review.rows) if not binary or abs(row.value - review.value) <= NEARBY + 1e-9]
        worst = max(near, key=lambda row: row.type1_error or 0)
        where = f"with re-estimation, at a true {assumption_name(r.design, review.key)} of {f.rate(worst.value)}"
        yield worst.type1_error, where, "Re-estimate the size later, or test at a stricter level"
    elif size.worst_type1_error is not None:
        where = f"at a control rate of {f.rate(size.worst_type1_rate)}"
        where += (f" for {r.design.endpoint.name}" if r.design.further else "") + by_itself
        yield size.worst_type1_error, where, _extent(r, size) + _level_remedy(r.design, trial.endpoint)
    elif not r.endpoints and not _is_left_to_the_simulation(r):
        where = f"for the {size.stand_in} at this size" if size.stand_in else "at this size"
        yield size.type1_error, where, "Test at a stricter level"
    for one, endpoint in zip(r.endpoints[1:], trial.rule.further, strict=True):
        where = f"at a control rate of {f.rate(one.worst_type1_rate)} for {one.name}{by_itself}"
        yield one.worst_type1_error, where, _extent(r, one) + _level_remedy(r.design, endpoint)


def _simulated_errors(r: Results) -> Iterator[tuple[SimulatedRates, str]]:
    """Those that have no exact figure, each with the words that place it."""
    if r.simulation is None or r.size is None or (r.size.type1_error_is_exact and not r.design.further):
        return
    if not r.design.further:
        yield r.simulation, "over all the analyses" if r.interim else "at this size"
        return
    for rates, one in zip(r.simulation.endpoints, r.endpoints, strict=True):
        if one.worst_type1_error is None or r.interim:
            yield rates, f"for {one.name}"


def level_findings(trial: Trial, r: Results) -> Iterator[Finding]:
    """By the exact figures where there are any, and otherwise by the simulation."""
    alpha = r.analysis.alpha_one_sided
    threshold, against = INFLATED * alpha, f"against a nominal {f.plain(alpha)}"
    for rates, where in _simulated_errors(r):
        at_least = rates.type1_error - CLEAR * rates.type1_error_se
        error = f"{f.chance(rates.type1_error, [alpha])} (standard error {f.fixed(rates.type1_error_se, 4)})"
        message = f"The simulated type I error is {error} {where}, {against}."
        if at_least > threshold:
            options = [*trial.endpoint.level_remedies(), "test at a stricter level"]
            options += ["make the first interim analysis later"] if r.interim else []
            remedy = capital(", or ".join(options))
            yield warning("type1_error_inflated", f"{message} {remedy}.")
        elif at_least > alpha and rates.type1_error > threshold:
            remedy = f"To tell whether it is above {f.plain(threshold)}, raise simulation.trials."
            yield note("type1_error_in_doubt", f"{message} {remedy}")
    for worst, where, remedy in _worst_errors(trial, r):
        if worst is not None and worst > threshold:
            message = f"The type I error reaches {f.chance(worst, [alpha])} {where}, {against}."
            yield warning("type1_error_inflated", f"{message} {remedy}.")
