"""What a statistical reviewer would raise, each with its numbers and its remedy."""

from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale
from reportgen.results.review import Finding, note, warning
from reportgen.results.simulation import CLEAR
from reportgen.results.size import Size
from reportgen.study.level_findings import level_findings
from reportgen.study.margin_findings import margin_findings
from reportgen.study.real_rates import real_rates
from reportgen.study.results import Results
from reportgen.study.several_arms import control_findings
from reportgen.study.stopping_findings import stopping_findings
from reportgen.trial.size import Trial, in_null

Found = Iterator[Finding]
SHORTFALL, TRUNCATED = 0.02, 0.01


def _reestimation(r: Results) -> Found:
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
        quoted = given.test_vs_control
        if quoted and quoted.se is None and not quoted.given("level") and one.confidence < quoted.level - 1e-9:
            message = f"The limits for {one.label} have no stated level, so they are taken as {f.share(quoted.level)}"
            remedy = (
                f"If they are {f.share(one.confidence)} limits already, the verdict may be wrong: give their level."
            )
            yield warning("interval_level_assumed", f"{message} limits, and narrowed for the test. {remedy}")
        if quoted and quoted.se and design.kind.result_has_df:
            message = f"{one.label} is given by a standard error alone, so it is tested by z, and not by the planned t"
            yield warning("degrees_of_freedom_unknown", f"{message} test. Give it as {design.kind.result_key}.")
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
    found = [*level_findings(trial, r), *_reestimation(r), *_power(trial, r), *margin_findings(r)]
    found += [*_observed(r), *_published(r), *stopping_findings(trial, r), *control_findings(r.design)]
    found += r.design.layout_row.findings(r.design, r.size) if r.size else ()
    for position, endpoint in enumerate(trial.endpoints):
        results = zip(r.design.observed, r.observed, strict=True)
        own = [(given, one) for given, one in results if r.design.position_of(given.endpoint) == position]
        found += [finding for finding in endpoint.findings(own) if finding not in found]
    return tuple(sorted(found, key=lambda finding: finding.severity != "warning"))
