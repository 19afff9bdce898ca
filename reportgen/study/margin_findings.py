"""What a reviewer would raise about the margins, their history, and the order of testing."""

import math
from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale
from reportgen.results.margin import History, Margin
from reportgen.results.review import Finding, note, warning
from reportgen.spec.design import Design
from reportgen.study.results import Results
from reportgen.study.vocabulary import METHODS, margin_unit, show_margin

Found = Iterator[Finding]
HETEROGENEOUS = 0.5


def _margin(design: Design, margin: Margin, history: History | None, name: str, for_safety: bool) -> Found:
    """`name` tells one endpoint's margin from another's."""
    shown = show_margin(margin.value, margin.lower, margin.upper)
    unit = margin_unit(design, margin)
    subject = f"The margin{name}, {shown}{unit},"
    if design.equivalence and history:  # only the limit on the side of harm is compared with it
        side, limit = ("lower", margin.lower) if design.higher_is_better else ("upper", margin.upper)
        subject = f"The {side} limit{name}, {f.effect(limit)}{unit},"
    if design.retention_within_trial:
        subject = f"The share to be retained, {f.share(design.retention_within_trial)},"
    if history is None:
        if (for_safety or design.placebo_arm) and not design.margin.justification:
            remedy = f"Say why any smaller {'harm' if for_safety else 'loss'} would be clinically acceptable."
            yield warning("margin_not_justified", f"{subject} has no stated reason. {remedy}")
        elif not design.margin.justification:
            message = f"{subject} rests on no historical evidence and has no stated reason."
            yield warning("margin_not_justified", f"{message} Give that evidence, or a clinical justification.")
    elif history.m1 is None:
        message = f"{subject} exceeds the control’s effect: at its confidence bound, {f.effect(history.limit)}, and"
        remedy = "Success would not show that the test treatment works. Find stronger evidence for the control."
        yield warning("margin_exceeds_control_effect", f"{message} after any discount, there is none. {remedy}")
    elif margin.retained is not None and margin.retained < -1e-9:
        message = f"{subject} is wider than M1, {f.effect(history.m1, [margin.value])}, so a treatment no better than"
        yield warning(
            "margin_exceeds_control_effect",
            f"{message} placebo could succeed. Narrow it, ideally to {f.effect(history.m2)}.",
        )
    elif margin.retained is not None and design.history and margin.retained < design.history.retention - 1e-9:
        kept = f.percent(margin.retained, 1, [design.history.retention])
        message = f"{subject} keeps {kept} of M1, less than the {f.share(design.history.retention)} to be retained."
        yield note("margin_wider_than_m2", f"{message} Justify that, or narrow it to {f.effect(history.m2)}.")
    if design.margin.slope is not None and abs(design.margin.slope - (margin.tangent_slope or 0)) > 5e-4:
        slopes = f"{f.plain(margin.slope)}, is not that of the tangent to its curve, {f.fixed(margin.tangent_slope, 4)}"
        message = f"The slope of the margin{name}, {slopes}, so the line does not follow that curve at the anchor."
        yield warning("slope_not_tangent", f"{message} Use the tangent unless a publication is being reproduced.")


def _derived_without_caution(design: Design, history: History, name: str) -> Found:
    """A margin that is derived from less than the usual 95% limit."""
    given = design.history
    if given is None or design.tests_retention or design.margin.given("value", "index", "lower"):
        return
    lower = -math.inf if history.lower is None else history.lower
    upper = math.inf if history.upper is None else history.upper
    if lower <= design.no_difference <= upper:
        limits = f"{f.effect(history.lower)} to {f.effect(history.upper)}"
        message = f"The historical 95% confidence interval{name}, {limits}, includes no effect,"
        yield warning("history_not_significant", f"{message} so the margin may exceed it. Find stronger evidence.")
    elif not (given.confidence or given.discount or given.discount_fraction):
        message = f"The margin{name} takes the historical estimate, {f.effect(history.estimate)}, as certain,"
        remedy = "Start from a confidence limit, or discount it."
        yield warning("margin_from_point_estimate", f"{message} so retention is claimed too often. {remedy}")


def _history(design: Design, history: History, name: str) -> Found:
    given = design.history
    assert given is not None
    if design.tests_retention and not (given.discount or given.discount_fraction or given.variance_inflation > 1):
        message = (
            f"The {METHODS[design.method]}{name} takes the historical effect, {f.effect(history.estimate)}, to hold"
        )
        remedy = "If it has shrunk, the type I error is above its level. Discount it, or use a fixed margin."
        yield warning("synthesis_not_discounted", f"{message} in full today. {remedy}")
    yield from _derived_without_caution(design, history, name)
    if history.i2 is not None and history.i2 > HETEROGENEOUS:
        message = f"The historical trials{name} disagree (I² is {f.percent(history.i2, 0, [HETEROGENEOUS])}),"
        remedy = "Pool by random effects, and" if given.pooling == "fixed" else "Explain the differences, and"
        yield warning(
            "history_heterogeneous", f"{message} which puts constancy in doubt. {remedy} discount the effect."
        )
    if history.left_out:
        message = (
            f"With no events to compare, these say nothing of a ratio and are left out: {f.series(history.left_out)}."
        )
        yield note("trials_left_out", f"{message} Pool differences to include them.")
    if given.hartung_knapp and history.q is not None and history.q < len(history.trials) - 1:
        message = (
            f"The trials{name} agree more closely than chance predicts (Q is {f.fixed(history.q, 2)}), which shrinks"
        )
        yield note("hartung_knapp_narrow", f"{message} the Hartung–Knapp standard error. Compare the ordinary limits.")
    yield from _off_centre_history(design, history, name)


def _off_centre_history(design: Design, history: History, name: str) -> Found:
    given, scale = design.history, Scale.of(design)
    assert given is not None
    from_width = "The standard error is taken from the whole width. Check the figures, or give the standard error."
    quoted = given.placebo_vs_control or given.control_vs_placebo
    if quoted and Quoted.read(quoted, scale).off_centre:
        message = (
            f"The historical confidence interval{name} is not centred on {f.effect(quoted.estimate)}, its estimate."
        )
        own_limit = f"M1 starts from the side that faces no effect, at {f.effect(history.limit)}. Check the figures."
        yield note("history_interval_asymmetric", f"{message} {own_limit if history.confidence else from_width}")
    estimates = [trial for trial in given.trials or () if trial.estimate is not None]
    lopsided = [trial.study for trial in estimates if Quoted.read(trial, scale).off_centre]
    if lopsided and len(history.trials) > 1:
        message = f"These trials’ confidence intervals{name} are off centre: {f.series(lopsided)}."
        yield note("history_interval_asymmetric", f"{message} {from_width}")


def _endpoints(r: Results) -> Found:
    parts = [(one.margin, one.history) for one in r.endpoints] or [(r.margin, r.history)]
    for design, (margin, history) in zip((r.design, *r.design.further), parts, strict=True):
        name = f" for {design.endpoint.name}" if len(parts) > 1 else ""
        if not design.superiority_only:
            yield from _margin(design, margin, history, name, r.design.document.margin_for == "safety")
        if history:
            yield from _history(design, history, name)
    if r.hierarchy and r.hierarchy.branches > 1:
        bound = f"{f.plain(r.hierarchy.error_bound)}, not {f.plain(r.analysis.alpha_one_sided)}"
        message = f"The order of testing has {r.hierarchy.branches} branches, so the chance of a false claim is bounded"
        yield warning("hierarchy_branches", f"{message} only by {bound}. Put the claims in one chain.")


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
        yield note("margin_outgrows_control_effect", f"{message} If that is plausible, add a second tangent.")


def _starter_text(r: Results) -> Found:
    """A starter's stand-ins for the source and the justification would go into the protocol as they are."""
    designs = r.design, *r.design.further
    texts = [text for one in designs for text in (one.margin.justification, one.history and one.history.source)]
    if any(text and text.startswith("Illustrative") and "to be replaced" in text for text in texts):
        message = "The source of the history, or the reason for the margin, is still the starter’s illustration."
        yield note("starter_text_left", f"{message} Replace it, and check that every figure is your own.")


def margin_findings(r: Results) -> Found:
    """For every endpoint."""
    yield from _endpoints(r)
    yield from _drift(r)
    yield from _starter_text(r)
