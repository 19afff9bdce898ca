"""What a statistical reviewer would raise, each with its numbers and its remedy."""

import math
from collections.abc import Iterator

from reportgen import formats as f
from reportgen.inputs.scalars import squeezed
from reportgen.spec.design import Design
from reportgen.study.endpoints.binary import INFLATED, NEARBY
from reportgen.study.parts import Finding, History, Margin, NearbyErrors
from reportgen.study.quoted import Quoted
from reportgen.study.results import Results
from reportgen.study.scale import Scale
from reportgen.study.sizing import Trial, in_null
from reportgen.study.summary import real_rates
from reportgen.study.terms import METHODS, capital, show_margin

Found = Iterator[Finding]
SHORTFALL, HETEROGENEOUS, TRUNCATED = 0.02, 0.5, 0.01


def _warning(code: str, message: str) -> Finding:
    return Finding(code, "warning", message)


def _note(code: str, message: str) -> Finding:
    return Finding(code, "note", message)


def _level_remedy(design: Design, method: str) -> str:
    options = ["calibrate the critical value"] * (not design.given("interim", "coprimary", "hierarchy"))
    if method in ("wald", "chi_2013", "chi_li") and design.scale != "standardized":
        options.append("use the score test")
    elif design.margin.shape == "fixed" and not design.interim and design.scale != "standardized":
        options.append("use Chan’s exact test")
    return capital(", or ".join(options or ["test at a stricter level"]))


def _extent(r: Results, nearby: NearbyErrors) -> str:
    """A sentence on the control rates at which the type I error is too high."""
    runs = nearby.inflated_rates
    if not runs:
        return ""
    spans = [f.rate(low) if low == high else f"{f.rate(low)} to {f.rate(high)}" for low, high in runs]
    where = f.series(spans) if len(runs) <= 3 else f"several from {f.rate(runs[0][0])} to {f.rate(runs[-1][1])}"
    threshold = f.plain(INFLATED * r.analysis.alpha_one_sided)
    return f"Of the rates tried, within {f.rate(NEARBY)} of the assumed one, it is above {threshold} at {where}. "


def _worst_errors(r: Results) -> Iterator[tuple[float | None, str, str]]:
    """Each type I error to watch, with the words that place it, and its remedy."""
    size, group = r.size, r.coprimary or r.hierarchy
    if size is None:
        return
    if review := r.reestimation:
        binary = review.pooled_rate is not None
        near = [row for row in (review, *review.rows) if not binary or abs(row.value - review.value) <= NEARBY + 1e-9]
        worst = max(near, key=lambda row: row.type1_error or 0)
        where = f"with the review, at a true {'control rate' if binary else 'spread'} of {f.rate(worst.value)}"
        yield worst.type1_error, where, "Review the size later, or test at a stricter level"
    elif size.worst_type1_error is not None:
        single = f" for {r.design.endpoint.name}" if r.design.further else " in a single analysis" * bool(r.interim)
        where = f"at a control rate of {f.rate(size.worst_type1_rate)}{single}"
        yield size.worst_type1_error, where, _extent(r, size) + _level_remedy(r.design, r.analysis.method)
    elif not group:
        yield size.type1_error, "at this size", "Test at a stricter level"
    for one in group.endpoints[1:] if group else ():
        where = f"at a control rate of {f.rate(one.worst_type1_rate)} for {one.name}"
        yield one.worst_type1_error, where, _extent(r, one) + _level_remedy(r.design, one.method)


def _level(r: Results) -> Found:
    alpha = r.analysis.alpha_one_sided
    for error, where, remedy in _worst_errors(r):
        if error is not None and error > INFLATED * alpha:
            message = (
                f"The type I error reaches {f.chance(error, [alpha])} {where}, against a nominal {f.plain(alpha)}."
            )
            yield _warning("type1_error_inflated", f"{message} {remedy}.")


def _review(r: Results) -> Found:
    given, planned = r.design.reestimation, r.size.n_total or 0 if r.size else 0
    if given and not given.pilot_total <= planned <= given.max_total:
        bounds = f"{f.count(given.pilot_total)} to {f.count(given.max_total)}"
        message = f"The assumptions call for {f.count(planned)} evaluable participants, but the review allows {bounds}."
        yield _warning("review_excludes_plan", f"{message} Move its pilot or its maximum.")


def _power(trial: Trial, r: Results) -> Found:
    size, power = r.size, real_rates(r)[0]
    if size is None or power is None:
        return
    unit = "events" if size.unit == "events" else "evaluable controls"
    if in_null(trial.model):
        message = (
            f"The assumed effect, {f.effect(r.assumed.effect)}, is not inside the margin, so the chance of success"
        )
        yield _warning("assumption_in_null", f"{message}, {f.percent(power)}, is an error rate. Check the assumptions.")
    elif size.power_ceiling is not None:
        message = f"The history is so uncertain that no size gives more than {f.percent(size.power_ceiling)} power."
        yield _warning("history_too_weak", f"{message} Find stronger evidence, or retain less of the effect.")
    if size.target_power and power < size.target_power - SHORTFALL:
        remedy = "Size the trial by exact power."
        if r.reestimation:
            remedy = "Raise the maximum size or, if that is not reached, the size of the pilot."
        elif size.needed_for_target is None:
            remedy = "No size reaches it under these assumptions."
        elif size.needed_for_target > trial.size:
            remedy = f"Reaching it takes {f.count(size.needed_for_target)} {unit}, not {f.count(trial.size)}."
        message = f"The real power is {f.percent(power)}, short of the {f.share(size.target_power)} target."
        yield _warning("power_below_target", f"{message} {remedy}")
    if r.assurance and r.assurance.truncated > TRUNCATED:
        message = f"The priors put {f.percent(r.assurance.truncated)} of their weight on rates below 0 or above 1."
        remedy = "Assurance is conditional on the rest. Narrow the priors, or state the effect as a ratio."
        yield _warning("prior_truncated", f"{message} {remedy}")
    if r.assurance and r.assurance.target and r.assurance.size_for_target is None:
        message = f"No feasible size gives {f.share(r.assurance.target)} assurance: under the priors the ceiling is"
        remedy = "Lower the target, or gather evidence that narrows the priors."
        yield _warning(
            "assurance_out_of_reach", f"{message} {f.percent(r.assurance.ceiling, 1, [r.assurance.target])}. {remedy}"
        )


def _margin(design: Design, margin: Margin, history: History | None, name: str) -> Found:
    """`name` tells one endpoint's margin from another's."""
    shown = show_margin(margin.value, margin.lower, margin.upper)
    subject = f"The margin{name}, {shown},"
    if history is None:
        if not design.margin.justification:
            message = f"{subject} rests on no historical evidence and has no stated reason."
            yield _warning(
                "margin_not_justified", f"{message} Give the control’s history, or a clinical justification."
            )
    elif history.m1 is None:
        message = f"{subject} exceeds the control’s effect: at its cautious limit, {f.effect(history.limit)}, and after"
        remedy = "Success would not show that the test treatment works. Find stronger evidence for the control."
        yield _warning("margin_exceeds_control_effect", f"{message} any discount, history shows none. {remedy}")
    elif margin.retained is not None and margin.retained < -1e-9:
        message = f"{subject} is wider than M1, {f.effect(history.m1, [margin.value])}, so a treatment no better than"
        yield _warning(
            "margin_exceeds_control_effect",
            f"{message} placebo could succeed. Narrow it, ideally to {f.effect(history.m2)}.",
        )
    elif margin.retained is not None and design.history and margin.retained < design.history.retention - 1e-9:
        kept = f.percent(margin.retained, 1, [design.history.retention])
        message = f"{subject} keeps {kept} of M1, less than the {f.share(design.history.retention)} to be retained."
        yield _note("margin_wider_than_m2", f"{message} Justify that, or narrow it to {f.effect(history.m2)}.")
    if design.margin.slope is not None and abs(design.margin.slope - (margin.tangent_slope or 0)) > 5e-4:
        slopes = f"{f.plain(margin.slope)}, is not that of the tangent to its curve, {f.fixed(margin.tangent_slope, 4)}"
        message = f"The slope of the margin{name}, {slopes}, so the line does not follow that curve at the anchor."
        yield _warning("slope_not_tangent", f"{message} Use the tangent unless a publication is being reproduced.")


def _caution(design: Design, history: History, name: str) -> Found:
    """A margin that is derived from less than the usual 95% limit."""
    given = design.history
    if given is None or design.tests_retention or design.margin.given("value", "index", "lower"):
        return
    if (history.lower or 0) <= design.is_ratio <= (math.inf if history.upper is None else history.upper):
        limits = f"{f.effect(history.lower)} to {f.effect(history.upper)}"
        message = f"The 95% limits of the historical effect{name}, {limits}, include no effect,"
        yield _warning("history_not_significant", f"{message} so the margin may exceed it. Find stronger evidence.")
    elif not (given.confidence or given.discount or given.discount_fraction):
        message = f"The margin{name} takes the historical estimate, {f.effect(history.estimate)}, as certain,"
        remedy = "Start from a confidence limit, or discount it."
        yield _warning("margin_from_point_estimate", f"{message} so retention is claimed too often. {remedy}")


def _history(design: Design, history: History, name: str) -> Found:
    given = design.history
    assert given is not None
    if design.tests_retention and not (given.discount or given.discount_fraction):
        message = (
            f"The {METHODS[design.method]}{name} takes the historical effect, {f.effect(history.estimate)}, to hold"
        )
        remedy = "If it has shrunk, the type I error is above its level. Discount it, or use a fixed margin."
        yield _warning("synthesis_not_discounted", f"{message} in full today. {remedy}")
    yield from _caution(design, history, name)
    if history.i2 is not None and history.i2 > HETEROGENEOUS:
        message = f"The historical trials{name} disagree (I² is {f.percent(history.i2, 0, [HETEROGENEOUS])}),"
        remedy = "Pool by random effects, and" if given.pooling == "fixed" else "Explain the differences, and"
        yield _warning(
            "history_heterogeneous", f"{message} which puts constancy in doubt. {remedy} discount the effect."
        )
    if history.left_out:
        message = (
            f"With no events to compare, these say nothing of a ratio and are left out: {f.series(history.left_out)}."
        )
        yield _note("trials_left_out", f"{message} Pool differences to include them.")
    if given.hartung_knapp and history.q is not None and history.q < len(history.trials) - 1:
        message = (
            f"The trials{name} agree more closely than chance predicts (Q is {f.fixed(history.q, 2)}), which shrinks"
        )
        yield _note("hartung_knapp_narrow", f"{message} the Hartung–Knapp standard error. Compare the ordinary limits.")
    yield from _off_centre_history(design, history, name)


def _off_centre_history(design: Design, history: History, name: str) -> Found:
    given, scale = design.history, Scale.of(design)
    assert given is not None
    from_width = "The standard error is taken from the whole width. Check the figures, or give the standard error."
    quoted = given.placebo_vs_control or given.control_vs_placebo
    if quoted and Quoted.read(quoted, scale).off_centre:
        message = f"The historical interval{name} is not centred on its estimate, {f.effect(quoted.estimate)}."
        own_limit = f"M1 starts from the side that faces no effect, at {f.effect(history.limit)}. Check the figures."
        yield _note("history_interval_asymmetric", f"{message} {own_limit if history.confidence else from_width}")
    estimates = [trial for trial in given.trials or () if trial.estimate is not None]
    lopsided = [trial.study for trial in estimates if Quoted.read(trial, scale).off_centre]
    if lopsided and len(history.trials) > 1:
        message = f"These historical intervals{name} are not centred on their estimates: {f.series(lopsided)}."
        yield _note("history_interval_asymmetric", f"{message} {from_width}")


def _endpoints(r: Results) -> Found:
    group = r.coprimary or r.hierarchy
    parts = [(one.margin, one.history) for one in group.endpoints] if group else [(r.margin, r.history)]
    for design, (margin, history) in zip((r.design, *r.design.further), parts, strict=True):
        name = f" for {design.endpoint.name}" * (len(parts) > 1)
        if not design.superiority_only:
            yield from _margin(design, margin, history, name)
        if history:
            yield from _history(design, history, name)
    if r.hierarchy and r.hierarchy.branches > 1:
        bound = f"{f.plain(r.hierarchy.error_bound)}, not {f.plain(r.analysis.alpha_one_sided)}"
        message = f"The order of testing has {r.hierarchy.branches} branches, so the chance of a false claim is bounded"
        yield _warning("hierarchy_branches", f"{message} only by {bound}. Put the claims in one chain.")


def _drift(r: Results) -> Found:
    """A margin that moves can outgrow M1 at other control rates."""
    table, m1 = r.sensitivity.get("control_rate"), r.history.m1 if r.history else None
    if table is None or table.margin is None or m1 is None or (r.margin.retained or 0) < 0 or r.design.is_ratio:
        return
    wide = [rate for rate, margin in zip(table.values, table.margin, strict=True) if (margin or 0) / m1 > 1 + 1e-9]
    if wide:
        message = (
            f"At a control rate of {f.series(map(f.rate, wide), 'or')} the margin is wider than M1, {f.effect(m1)}."
        )
        yield _note("margin_outgrows_control_effect", f"{message} If that is plausible, add a second tangent.")


def _observed(r: Results) -> Found:
    for given, one in zip(r.design.observed, r.observed, strict=True):
        m1 = r.history.m1 if r.history and r.margin.shape != "fixed" else None
        if m1 and one.margin and one.margin / m1 > 1 + 1e-9:
            message = f"At the control rate seen in {one.name} the margin is {f.effect(one.margin, [m1])},"
            remedy = "Success would not show that the test treatment works. Judge the interval against M1 too."
            yield _warning(
                "margin_exceeds_control_effect", f"{message} which is wider than M1, {f.effect(m1)}. {remedy}"
            )
        if one.z is None:
            message = f"{one.name} has no variation within its arms, so the Wald interval has no width."
            yield _warning("degenerate_interval", f"{message} Use the score test.")
        if r.interim and one.look and one.information and abs(one.information - r.interim.looks[one.look - 1]) > 0.05:
            planned = f.share(r.interim.looks[one.look - 1])
            message = (
                f"{one.name} holds {f.percent(one.information, 0)} of the information, where {planned} was planned."
            )
            yield _warning(
                "look_off_schedule",
                f"{message} Its boundary has been recomputed for that. Check that the look and the figures are right.",
            )
        if given.test_vs_control and Quoted.read(given.test_vs_control, Scale.of(r.design)).off_centre:
            message = f"The interval quoted for {one.name} is not centred on its estimate, {f.effect(one.estimate)}."
            remedy = "Its own limits decide the verdict, and the p-value is approximate. Check the three figures."
            yield _note("observed_interval_asymmetric", f"{message} {remedy}")
        sds = [cell.sd or 1 for cell in (given.test, given.control) if cell]
        if one.method == "t" and abs(math.log(sds[0] / sds[1])) > math.log(1.5):
            message = f"In {one.name} the SDs, {f.series(map(f.plain, sds))}, differ, but the t test pools them."
            yield _note("observed_sds_differ", f"{message} Check the verdict with Welch’s test.")


def _renamed_test(design: Design) -> Found:
    """A test that was typed under the name of its near relation."""
    typed = (design.origin.tree.get("analysis") or {}).get("method") or ""
    if squeezed(typed).startswith("logrank"):
        message = "The log-rank test has no margin. Against one, the trial is analysed by a Cox model,"
        yield _note("log_rank_as_cox", f"{message} whose score test at a hazard ratio of 1 is the log-rank test.")


def _published(r: Results) -> Found:
    for entry in r.published:
        if not entry.agrees and not entry.note:
            i = entry.cells.index(False)
            printed, found = (x[i] if isinstance(x, tuple) else x for x in (entry.printed, entry.recomputed))
            message = (
                f"{entry.label} is printed as {f.plain(printed)} in {entry.source}, but comes to {f.plain(found)}."
            )
            yield _warning("published_value_differs", f"{message} Find the cause, and record it in a note.")


def review(trial: Trial, r: Results) -> tuple[Finding, ...]:
    """Warnings first."""
    found = [*_level(r), *_review(r), *_power(trial, r), *_endpoints(r), *_drift(r), *_observed(r), *_published(r)]
    found += _renamed_test(r.design)
    return tuple(sorted(found, key=lambda finding: finding.severity != "warning"))
