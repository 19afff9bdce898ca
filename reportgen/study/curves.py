"""The points that the figures join. They are only worked out for a build."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from reportgen.results.interim import Reestimation
from reportgen.results.values import Curve, FrozenMap, curve
from reportgen.study.assurance import assurance_at
from reportgen.study.constancy import AcrossTrialError, implied_margins
from reportgen.study.multiplicity import by_correlation
from reportgen.study.placebo_arm import placebo_curves
from reportgen.study.results import Results
from reportgen.study.sensitivity import sweep
from reportgen.study.several_arms import power_curves
from reportgen.trial.size import Trial

Named = Iterator[tuple[str, Curve]]
Axes = Mapping[str, Sequence[float]]
POINTS, EXACT_POINTS = 25, 46  # along a curve; an exact one is saw-toothed
LEVELS = 0.95, 0.80, 0.50


def axes_of(trial: Trial, r: Results) -> Axes:
    """For each assumption in the sensitivity tables, close steps over its range; the scenarios share them."""
    axes = {}
    for key, table in r.sensitivity.items():
        values = [*table.values, *([] if table.assumed is None else [table.assumed])]
        if min(values) < max(values):
            axes[key] = np.linspace(min(values), max(values), EXACT_POINTS if trial.exact else POINTS).tolist()
    return axes


def _sweeps(trial: Trial, r: Results, axes: Axes) -> Named:
    timing = trial.design.kind.timing_keys
    for key, values in axes.items():
        if key == "margin" and trial.endpoint.retention:
            continue
        if key == "retention" and not (r.history and r.history.m1):
            continue
        if key in timing and not trial.participants:
            continue
        table = sweep(trial, key, values, smooth=True)
        by_participants = table.events is None or key in timing
        yield f"{key}.power", curve(values, table.power)
        yield f"{key}.size", curve(values, (table.sizes if by_participants else table.events) or ())
        if table.type1_error and key == "control_rate":
            yield f"{key}.type1_error", curve(values, table.type1_error)


def _constancy(across_trials: AcrossTrialError, se: float) -> Named:
    lost, f = np.linspace(0, 0.5, 26), np.geomspace(0.1, 10, 31)
    f = np.union1d(f, np.geomspace(1, (across_trials.history_se / se) ** 2, 12))
    derived = not across_trials.endpoint.design.margin.given("value", "index")
    variants = {"design": across_trials} | {
        f"{level:.2f}": across_trials.at_level(level) for level in LEVELS if derived
    }
    for name, variant in variants.items():
        for axis, x, errors in (
            ("lost", lost, variant.errors(lost, se)),
            ("f", f, variant.errors(0.0, across_trials.history_se / np.sqrt(f))),
        ):
            yield f"{axis}.retention.{name}", curve(x, errors[0])
            yield f"{axis}.efficacy.{name}", curve(x, errors[1])


def _by_size(trial: Trial, r: Results, largest: float) -> Named:
    endpoint, rule = trial.endpoint, trial.rule
    sizes = largest * np.linspace(0.13, 1, 41) ** 2
    if r.assurance:
        at = assurance_at(trial)[0]
        yield "assurance", curve(sizes[::2], [at(size) for size in sizes[::2]])
    if not rule.coprimary:
        yield "power_by_size", curve(sizes, [rule.smooth_power(endpoint, size) for size in sizes])
    if r.comparisons:
        yield from power_curves(trial, sizes[::2])
    if r.placebo_arm:
        yield from placebo_curves(trial, sizes)
    if endpoint.retention and rule.is_single_test:
        yield "implied", curve(sizes, implied_margins(endpoint, sizes))


def _reviewed(review: Reestimation, ratio: float) -> Named:
    """The trial as it will be run, in place of the fixed design that it starts from."""
    key = review.key
    rows = sorted({row.value: row for row in (*review.rows, review)}.values(), key=lambda row: row.value)
    values = [row.value for row in rows]
    yield f"{key}.power", curve(values, [row.power for row in rows])
    yield f"{key}.type1_error", curve(values, [row.type1_error for row in rows])
    yield f"{key}.size", curve(values, [row.expected_total / (1 + ratio) for row in rows])
    totals, below = np.array(review.totals), np.cumsum(review.chances)
    shown = (below > 1e-4) & (below - review.chances < 1 - 1e-4)
    steps = np.column_stack([below - review.chances, below])[shown].ravel()
    yield "final_size", curve(np.repeat(totals[shown], 2), steps)


def largest_size(r: Results) -> float:
    """How far the curves against size should run."""
    assert r.size is not None
    for_assurance = r.assurance.size_for_target if r.assurance else None
    wanted = max(r.size.needed_for_target or 0, for_assurance or 0)
    return max(2.5 * getattr(r.size, r.size.unit), 1.3 * wanted)


def trace(trial: Trial, r: Results, axes: Axes, largest: float, main: bool) -> Mapping[str, Curve]:
    """Every curve of the main design, or those that a scenario lays over it."""
    endpoint = trial.endpoint
    curves = dict(_sweeps(trial, r, axes)) | dict(_by_size(trial, r, largest)) if trial.size else {}
    if r.reestimation:
        curves.update(_reviewed(r.reestimation, trial.design.allocation))
    if main and (across_trials := AcrossTrialError.of(trial)):
        curves.update(_constancy(across_trials, float(endpoint.se(trial.arms))))
    if main and trial.size and trial.rule.coprimary:
        table = by_correlation(trial, np.linspace(min(0, trial.rule.correlation.min()), 0.99, 23).tolist())
        curves["power_by_correlation"] = curve(table.values, table.power)
    return FrozenMap(curves)
