"""The points that the figures join. They are only worked out for a build."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from reportgen.stats import index as indices
from reportgen.stats.binary.boundary import OddsRatio
from reportgen.stats.numeric import Num, density
from reportgen.study.assurance import assurance_at
from reportgen.study.constancy import Repeated, implied_margins
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.continuous import ContinuousModel
from reportgen.study.endpoints.survival import SurvivalModel
from reportgen.study.extras import Reestimation
from reportgen.study.frozen import Curve, FrozenMap, column
from reportgen.study.multiple import by_correlation
from reportgen.study.plans import Joint, Plan
from reportgen.study.reestimation import review_key
from reportgen.study.results import Results
from reportgen.study.sensitivity import sweep
from reportgen.study.sizing import Trial
from reportgen.study.terms import TIMING

Named = Iterator[tuple[str, Curve]]
Axes = Mapping[str, Sequence[float]]
FAMILY_INDICES, FAMILY_ODDS, LEVELS = (0.05, 0.10, 0.15), (0.43, 0.50, 0.55), (0.95, 0.80, 0.50)


def _curve(x: Num, y: Num) -> Curve:
    return Curve(column(x), column(y))


def axes_of(trial: Trial, r: Results) -> Axes:
    """For each assumption in the sensitivity tables, close steps over its range; the scenarios share them."""
    axes = {}
    for key, table in r.sensitivity.items():
        values = [*table.values, *([] if table.assumed is None else [table.assumed])]
        if min(values) < max(values):
            axes[key] = np.linspace(min(values), max(values), 46 if trial.exact else 25).tolist()
    return axes


def _sweeps(trial: Trial, r: Results, axes: Axes) -> Named:
    for key, values in axes.items():
        if key == "margin" and trial.model.retention:
            continue
        if key == "retention" and not (r.history and r.history.m1):
            continue
        if key in TIMING and not trial.participants:
            continue
        table = sweep(trial, key, values, smooth=True)
        by_participants = table.events is None or key in TIMING
        yield f"{key}.power", _curve(values, table.power)
        yield f"{key}.size", _curve(values, table.n_control if by_participants else table.events)
        if table.type1_error and key == "control_rate":
            yield f"{key}.type1_error", _curve(values, table.type1_error)


def _binary(trial: Trial, model: BinaryModel, r: Results, axes: Axes) -> Named:
    if r.margin.anchor is None:
        return
    sign, turn = model.scale.sign, model.scale.rate
    good = np.linspace(
        max(0.005, min(0.5, model.anchor - 0.15, *(a - 0.1 for a, *_ in model.null.tangents))), 0.995, 100
    )
    good = np.union1d(good, [model.anchor])

    def margins(difference: Num, rates: Num = good) -> Curve:
        return _curve(
            turn(rates), sign * np.where((rates + difference >= 0) & (difference < 1 - rates), difference, np.nan)
        )

    for index in FAMILY_INDICES:
        yield f"family.index.{index:.2f}", margins(indices.binary_margin(index, good))
    for odds in FAMILY_ODDS:
        yield f"family.odds.{odds:.2f}", margins(OddsRatio(odds).at(good) - good)
    steps = np.clip([good[0], 0.8, 0.8 + 1e-9, 0.9, 0.9 + 1e-9, good[-1]], good[0], None)
    yield "family.fda", margins(indices.fda_1992_margin(steps), steps)
    yield "family.roehmel", margins(indices.roehmel_margin(good))
    yield "margin", margins(model.rule.lower.boundary.at(good) - good)
    if r.margin.shape == "fixed":
        return
    yield "index_curve", margins(indices.binary_margin(model.null.index, good))
    pieces = [(model.anchor, model.margin, r.margin.tangent_slope or 0.0), *model.null.tangents[1:]]
    for i, (anchor, margin, slope) in enumerate(pieces):
        yield f"tangent.{i}", margins(margin + slope * (good - anchor))
    if "control_rate" in axes and trial.plan.target and r.margin.shape != "curve":
        yield from _anchors(trial, model, axes["control_rate"])


def _anchors(trial: Trial, model: BinaryModel, values: Sequence[float]) -> Named:
    """The size needed under the tangent at each of several anchors, as in Chi's Figures 7 and 8."""
    tangent = trial.design.margin.model_copy(update={"shape": "hybrid", "slope": None, "second_anchor": None})
    design = trial.design.model_copy(update={"margin": tangent})
    step = min(0.05, (1 - model.anchor) / 4, model.anchor / 2)
    for anchor in model.anchor + step * np.arange(-1, 3):
        margin = float(indices.binary_margin(model.null.index, anchor))
        if np.isfinite(margin):
            other = replace(model, design=design, anchor=anchor, margin=margin, _rules={})
            sizes = (
                other.under(nuisance=np.array(values))
                .approximation()
                .closed_form(trial.plan.target or 0, design.allocation)
            )
            yield f"anchor.{model.scale.rate(anchor):.6g}", _curve(values, sizes)


def _continuous(model: ContinuousModel, r: Results) -> Named:
    shift, ratio, index = r.margin.standardized, r.margin.variance_ratio, r.margin.index
    if shift is None or ratio is None or index is None:
        return
    s = np.sqrt(ratio)
    x = np.linspace(min(-3.5, shift - 3.5 * s), max(3.5, shift + 3.5 * s), 121)
    yield "density.control", _curve(x, density(x))
    yield "density.test", _curve(x, density((x - shift) / s) / s)
    yield "density.cut", _curve([model.scale.sign * indices.widest_point(-abs(shift), s)], [index])
    ratios = np.geomspace(min(0.4, ratio), max(2.5, ratio), 81)
    yield "margin_by_variance", _curve(ratios, model.scale.sign * indices.normal_margin(index, np.sqrt(ratios)))


def _survival(trial: Trial, model: SurvivalModel, r: Results) -> Named:
    losses = np.linspace(1e-6, max(np.log(2), -1.2 * model.margin), 60)
    yield "index", _curve(model.scale.value(-losses), model.index_of(-losses))
    if model.course and trial.size and (people := trial.participants) and r.size:
        months = np.linspace(0, 1.2 * (r.size.months or model.course.accrual + model.course.control_median), 61)
        yield "events_over_time", _curve(months, model.course.events(people, months))


def _constancy(repeated: Repeated, se: float) -> Named:
    lost, f = np.linspace(0, 0.5, 26), np.geomspace(0.1, 10, 31)
    f = np.union1d(f, np.geomspace(1, (repeated.history_se / se) ** 2, 12))
    derived = not repeated.model.design.margin.given("value", "index")
    variants = {"design": repeated} | {f"{level:.2f}": repeated.at_level(level) for level in LEVELS if derived}
    for name, variant in variants.items():
        for axis, x, errors in (
            ("lost", lost, variant.errors(lost, se)),
            ("f", f, variant.errors(0.0, repeated.history_se / np.sqrt(f))),
        ):
            yield f"{axis}.retention.{name}", _curve(x, errors[0])
            yield f"{axis}.efficacy.{name}", _curve(x, errors[1])


def _by_size(trial: Trial, r: Results, largest: float) -> Named:
    model, plan = trial.model, trial.plan
    sizes = largest * np.linspace(0.13, 1, 41) ** 2
    if r.assurance:
        at = assurance_at(trial)[0]
        yield "assurance", _curve(sizes[::2], [at(size) for size in sizes[::2]])
    if not isinstance(plan, Joint):
        yield "power_by_size", _curve(sizes, [plan.smooth_power(model, size) for size in sizes])
    if model.retention and type(plan) is Plan:
        yield "implied", _curve(sizes, implied_margins(model, sizes))


def _reviewed(key: str, review: Reestimation, ratio: float) -> Named:
    """The trial as it will be run, in place of the fixed design that it starts from."""
    rows = sorted({row.value: row for row in (*review.rows, review)}.values(), key=lambda row: row.value)
    values = [row.value for row in rows]
    yield f"{key}.power", _curve(values, [row.power for row in rows])
    yield f"{key}.type1_error", _curve(values, [row.type1_error for row in rows])
    yield f"{key}.size", _curve(values, [row.expected_total / (1 + ratio) for row in rows])
    totals, below = np.array(review.totals), np.cumsum(review.chances)
    shown = (below > 1e-4) & (below - review.chances < 1 - 1e-4)
    steps = np.column_stack([below - review.chances, below])[shown].ravel()
    yield "final_size", _curve(np.repeat(totals[shown], 2), steps)


def largest_size(r: Results) -> float:
    """How far the curves against size should run."""
    assert r.size is not None
    wanted = r.size.needed_for_target or 0, r.assurance.size_for_target or 0 if r.assurance else 0
    return max(2.5 * getattr(r.size, r.size.unit), 1.3 * max(wanted))


def trace(trial: Trial, r: Results, axes: Axes, largest: float, main: bool) -> Mapping[str, Curve]:
    """Every curve of the main design, or those that a scenario lays over it."""
    model = trial.model
    curves = dict(_sweeps(trial, r, axes)) | dict(_by_size(trial, r, largest)) if trial.size else {}
    if r.reestimation:
        curves.update(_reviewed(review_key(trial), r.reestimation, trial.design.allocation))
    if main and isinstance(model, BinaryModel):
        curves.update(_binary(trial, model, r, axes))
    if main and isinstance(model, ContinuousModel):
        curves.update(_continuous(model, r))
    if main and isinstance(model, SurvivalModel):
        curves.update(_survival(trial, model, r))
    if main and (repeated := Repeated.of(trial)):
        curves.update(_constancy(repeated, float(model.se(trial.arms))))
    if main and isinstance(trial.plan, Joint):
        table = by_correlation(trial, trial.plan, np.linspace(min(0, trial.plan.correlation.min()), 0.99, 23).tolist())
        curves["power_by_correlation"] = _curve(table.values, table.power)
    return FrozenMap(curves)
