"""What a statistical reviewer would raise, each with its numbers and its remedy."""

from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale
from reportgen.results.review import Finding, note, warning
from reportgen.results.simulation import SimulatedRates
from reportgen.results.size import INFLATED, NEARBY, NearbyErrors, Size
from reportgen.spec.design import Design
from reportgen.study.margin_findings import margin_findings
from reportgen.study.results import Results
from reportgen.study.stopping_findings import stopping_findings
from reportgen.study.summary import real_rates
from reportgen.study.vocabulary import assumption_name, capital
from reportgen.trial.size import Trial, in_null

Found = Iterator[Finding]
SHORTFALL, TRUNCATED = 0.02, 0.01
CLEAR = 3  # the standard errors by which a simulated figure must pass a threshold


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


def _level(trial: Trial, r: Results) -> Found:
    alpha = r.analysis.alpha_one_sided
    threshold, against = INFLATED * alpha, f"against a nominal {f.plain(alpha)}"
    for rates, where in _simulated_errors(r):
        if rates.type1_error - CLEAR * rates.type1_error_se > threshold:
            error = f"{f.chance(rates.type1_error, [alpha])} (standard error {f.fixed(rates.type1_error_se, 4)})"
            options = [*trial.endpoint.level_remedies(), "test at a stricter level"]
            options += ["make the first interim analysis later"] if r.interim else []
            remedy = capital(", or ".join(options))
            yield warning(
                "type1_error_inflated", f"The simulated type I error is {error} {where}, {against}. {remedy}."
            )
    for worst, where, remedy in _worst_errors(trial, r):
        if worst is not None and worst > threshold:
            message = f"The type I error reaches {f.chance(worst, [alpha])} {where}, {against}."
            yield warning("type1_error_inflated", f"{message} {remedy}.")


def _review(r: Results) -> Found:
    given, review, planned = r.design.reestimation, r.reestimation, r.size.n_total or 0 if r.size else 0
    if given is None or review is None:
        return
    least = given.min_total or given.pilot_total
    if not least <= planned <= given.max_total:
        bounds = f"{f.count(least)} to {f.count(given.max_total)}"
        message = (
            f"The assumptions call for {f.count(planned)} evaluable participants, but re-estimation allows {bounds}."
        )
        yield warning("review_excludes_plan", f"{message} Move its pilot, its minimum or its maximum.")
    elif least < planned:
        falls = sum(chance for total, chance in zip(review.totals, review.chances, strict=True) if total < planned)
        message = (
            f"Re-estimation can lower the size from the planned {f.count(planned)} evaluable participants to "
            f"{f.count(least)}. If the assumptions hold, it ends below the plan in {f.percent(falls, 0)} of trials."
        )
        yield note("size_may_fall", f"{message} To prevent that, make the planned size its minimum.")


def _shortfall(trial: Trial, r: Results, size: Size, power: float) -> Found:
    """By the simulation where that is clearly on one side of the threshold, and otherwise by the figure given."""
    if size.target_power is None:
        return
    threshold, simulated = size.target_power - SHORTFALL, None if size.power_is_exact else r.simulation
    if simulated and abs(simulated.power - threshold) <= CLEAR * simulated.power_se:
        simulated = None
    if (simulated.power if simulated else power) >= threshold:
        return
    formula_falls_short = size.power < threshold
    if r.reestimation:
        remedy = "Raise the maximum size or, if that is not reached, the size of the pilot."
    elif simulated and not formula_falls_short:
        remedy = f"The formula’s {f.percent(power)} is too hopeful here. Set size.formula to simulated."
    elif size.needed_for_target is None:
        remedy = "No size reaches it under these assumptions."
    elif size.needed_for_target > trial.size:
        unit = "events" if size.unit == "events" else r.design.layout_row.noun(r.design.counted)
        remedy = f"Reaching it takes {f.count(size.needed_for_target)} {unit}, not {f.count(trial.size)}."
    else:
        remedy = "Size the trial by exact power."
    if simulated:
        figure = f"simulated power is {f.percent(simulated.power)}"
    else:
        figure = f"{'exact' if size.power_is_exact else 'approximate'} power is {f.percent(power)}"
    yield warning("power_below_target", f"The {figure}, short of the {f.share(size.target_power)} target. {remedy}")


def _power(trial: Trial, r: Results) -> Found:
    size, power = r.size, real_rates(r)[0]
    if size is None or power is None:
        return
    if in_null(trial.endpoint):
        message = (
            f"The assumed effect, {f.effect(r.assumed.effect)}, is not inside the margin, so the chance of success"
        )
        yield warning("assumption_in_null", f"{message}, {f.percent(power)}, is an error rate. Check the assumptions.")
    elif size.power_ceiling is not None:
        message = (
            f"The historical evidence is so uncertain that no size gives over {f.percent(size.power_ceiling)} power."
        )
        yield warning("history_too_weak", f"{message} Find stronger evidence, or retain less of the effect.")
    yield from _shortfall(trial, r, size, power)
    if r.assurance and r.assurance.truncated > TRUNCATED:
        message = f"The priors put {f.percent(r.assurance.truncated)} of their weight on rates below 0 or above 1."
        remedy = "Assurance is conditional on the rest. Narrow the priors, or state the effect as a ratio."
        yield warning("prior_truncated", f"{message} {remedy}")
    if r.assurance and r.assurance.target and r.assurance.size_for_target is None:
        message = f"No feasible size gives {f.share(r.assurance.target)} assurance: under the priors the ceiling is"
        remedy = "Lower the target, or gather evidence that narrows the priors."
        yield warning(
            "assurance_out_of_reach", f"{message} {f.percent(r.assurance.ceiling, 1, [r.assurance.target])}. {remedy}"
        )


def _observed(r: Results) -> Found:
    for given, one in zip(r.design.observed, r.observed, strict=True):
        design = r.design.of_endpoint(given.endpoint)
        history = r.endpoints[r.design.position_of(given.endpoint)].history if r.endpoints else r.history
        m1 = history.m1 if history and design.margin.shape != "fixed" else None
        if m1 and one.margin and one.margin / m1 > 1 + 1e-9:
            message = f"At the control rate seen in {one.label} the margin is {f.effect(one.margin, [m1])},"
            remedy = "Success would not show that the test treatment works. Compare the confidence limit with M1."
            yield warning(
                "margin_exceeds_control_effect", f"{message} which is wider than M1, {f.effect(m1)}. {remedy}"
            )
        if one.z is None:
            message = f"{one.label} has no variation in its data, so the Wald confidence interval has no width."
            yield warning("degenerate_interval", f"{message} Use the score test.")
        if r.interim and one.look and one.information and abs(one.information - r.interim.looks[one.look - 1]) > 0.05:
            planned = f.share(r.interim.looks[one.look - 1])
            message = (
                f"{one.label} holds {f.percent(one.information, 0)} of the information, where {planned} was planned."
            )
            yield warning(
                "look_off_schedule",
                f"{message} Its boundary has been recomputed for that. Check the analysis’s number and its figures.",
            )
        if given.test_vs_control and Quoted.read(given.test_vs_control, Scale.of(design)).off_centre:
            message = (
                f"The confidence interval for {one.label} is not centred on {f.effect(one.estimate)}, its estimate."
            )
            remedy = "Its own limits decide the verdict, and the p-value is approximate. Check the three figures."
            yield note("observed_interval_asymmetric", f"{message} {remedy}")


def _published(r: Results) -> Found:
    for entry in r.published:
        if not entry.agrees and not entry.note:
            i = entry.cells.index(False)
            printed, found = (x[i] if isinstance(x, tuple) else x for x in (entry.printed, entry.recomputed))
            message = (
                f"{entry.label} is printed as {f.plain(printed)} in {entry.source}, but comes to {f.plain(found)}."
            )
            yield warning("published_value_differs", f"{message} Find the cause, and record it in a note.")


def review(trial: Trial, r: Results) -> tuple[Finding, ...]:
    """Warnings first."""
    found = [*_level(trial, r), *_review(r), *_power(trial, r), *margin_findings(r), *_observed(r), *_published(r)]
    found += stopping_findings(trial, r)
    found += r.design.layout_row.findings(r.design, r.size) if r.size else ()
    for position, endpoint in enumerate(trial.endpoints):
        results = zip(r.design.observed, r.observed, strict=True)
        own = [(given, one) for given, one in results if r.design.position_of(given.endpoint) == position]
        found += [finding for finding in endpoint.findings(own) if finding not in found]
    return tuple(sorted(found, key=lambda finding: finding.severity != "warning"))
