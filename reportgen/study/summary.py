"""The headline results as labelled lines, for a terminal or a notebook."""

from collections import Counter
from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.arm_keys import PROCEDURES
from reportgen.endpoints.layouts import Layout
from reportgen.results.margin import Interval
from reportgen.results.size import Size
from reportgen.study.conclusions import p_values, trial_verdict, verdict
from reportgen.study.parts import Parts
from reportgen.study.real_rates import basis_of, exactness, real_rates
from reportgen.study.vocabulary import POWER_FOR, capital, margin_unit, method_name, scale_name, show_margin

Rows = Iterator[tuple[str, str]]


def _counts(layout: Layout, size: Size) -> Rows:
    if size.events is not None:
        yield "Events", f.count(size.events)
    if size.n_total is not None:
        yield from layout.lines(size)


def _how_judged(r: Parts) -> str:
    if r.multiplicity:
        return f"over {len(r.comparisons)} test arms by {PROCEDURES[r.multiplicity.procedure]}"
    if r.design.placebo_arm:
        second = "retention" if r.design.retention_within_trial else "non-inferiority"
        return f"in order: {r.design.placebo_arm.first} against placebo, then {second}"
    return f"critical value {f.fixed(r.analysis.critical_value)}"


def _power_by_claim(r: Parts, size: Size) -> Rows:
    if r.comparisons and r.design.size:
        yield "Power is for", capital(POWER_FOR[r.design.size.power_for])
        yield from (("Test arm", f"{one.name}: power {f.percent(one.power)}") for one in r.comparisons)
        yield "Any, and all", f"{f.percent(size.power_any)}, and {f.percent(size.power_all)}"
    if found := r.placebo_arm:
        yield "Each test alone", f"{f.percent(found.placebo_power)}, then {f.percent(found.noninferiority_power)}"
        if best := found.best_allocation:
            counts = map(f.count, (best.n_total, best.n_test, best.n_control, best.n_placebo))
            yield "Best allocation", "{} evaluable ({} test, {} control, {} placebo)".format(*counts)


def _design_rows(r: Parts) -> Rows:
    design, margin = r.design, r.margin
    direction = "" if design.equivalence else f"; {design.direction}"
    yield "Endpoint", f"{design.endpoint.name} ({scale_name(design)}{direction})"
    if r.history and r.history.m1 is not None:
        yield "Control’s effect", f"M1 {f.effect(r.history.m1)}, M2 {f.effect(r.history.m2)}"
    details = [show_margin(margin.value, margin.lower, margin.upper) + margin_unit(design, margin)]
    if margin.index is not None:
        details.append(f"index {f.fixed(margin.index, 4)}")
    if margin.shape != "fixed":
        details.append(f"{margin.shape}, slope {f.fixed(margin.slope, 4)}")
    if design.retention_within_trial:
        details.append(f"{f.share(design.retention_within_trial)} of the effect over placebo to be retained")
    if margin.implied is not None:
        details.append(f"implied {f.effect(margin.implied)}")
    yield "Margin", "; ".join(details)
    test = capital(method_name(design, "welch" if r.analysis.welch else r.analysis.method))
    yield "Test", f"{test}, one-sided {f.plain(r.analysis.alpha_one_sided)}, {_how_judged(r)}"


def _size_rows(r: Parts) -> Rows:
    size = r.size
    if size is None:
        return
    yield from _counts(r.design.layout_row, size)
    (power, error), (power_is_exact, error_is_exact) = real_rates(r), exactness(r)
    power_text = f"{f.percent(power, 1, [size.target_power])} ({basis_of(power_is_exact)})"
    error_text = f"{f.chance(error)} ({basis_of(error_is_exact)})"
    if found := r.simulation:
        power_text += f"; simulated {f.percent(found.power)} (SE {f.percent(found.power_se, 2)})"
        error_text += f"; simulated {f.chance(found.type1_error)} (SE {f.fixed(found.type1_error_se, 4)})"
    yield "Joint power" if r.coprimary or r.placebo_arm else "Power", power_text
    yield from _power_by_claim(r, size)
    yield "Type I error", error_text
    if size.stand_in:
        yield "Worked out for", f"the {size.stand_in}, since no strata are assumed"
    if size.tightest_margin is not None:
        target = f.share(size.target_power)
        yield "Tightest margin", f"{f.effect(size.tightest_margin)}, for {target} power by the size formula"


def _feature_rows(r: Parts) -> Rows:
    if r.interim:
        yield "Efficacy bounds", ", ".join("none" if z is None else f.fixed(z) for z in r.interim.efficacy_z)
    if r.interim and r.interim.futility_z:
        yield "Futility bounds", ", ".join(map(f.fixed, r.interim.futility_z))
    if r.reestimation:
        yield "Re-estimation", f"{f.count(r.reestimation.expected_total)} evaluable expected"
    if r.assurance:
        yield "Assurance", f"{f.percent(r.assurance.value)} (ceiling {f.percent(r.assurance.ceiling)})"
    for number, step in enumerate(r.hierarchy.steps if r.hierarchy and r.size else (), 1):
        claim = "superiority" if step.claim == "superiority" else "non-inferiority"
        yield f"Step {number}", f"{step.endpoint}, {claim}: power {f.percent(step.power)}"


def _with_limits(one: Interval, margin: float | None = None) -> str:
    limits = ("unbounded" if limit is None else f.effect(limit, [margin]) for limit in (one.lower, one.upper))
    return f"{f.effect(one.estimate)} ({' to '.join(limits)})"


def _observed_rows(r: Parts) -> Rows:
    for one in r.observed:
        has_own_margin = one.margin not in (None, r.margin.value)
        against = f" against {f.effect(one.margin)}" if has_own_margin else ""
        conclusion = f"{verdict(one, r.design)}; {p_values(one, r.design)}"
        figures = _with_limits(one, one.margin)
        if r.design.of_endpoint(one.endpoint).bioequivalence:
            figures = "{} ({} to {})".format(*map(f.in_percent, (one.estimate, one.lower, one.upper)))
        yield "Observed", f"{one.label}: {figures}{against}, {conclusion}"
        if after := one.adjusted:
            p_value = f.chance(after.p_value, [r.analysis.alpha_one_sided])
            yield "Adjusted", f"{_with_limits(after)}; one-sided p-value {p_value}"
    if r.verdict:
        yield "Verdict", trial_verdict(r)


def _in_brief(scenario: Parts) -> str:
    if scenario.size is None:
        return "analysis only"
    counts = _counts(scenario.design.layout_row, scenario.size)
    totals = [f"{text.partition(' ')[0]} {label.lower()}" for label, text in counts]
    return ", ".join([*totals, f"power {f.percent(real_rates(scenario)[0])}"])


def _review_rows(r: Parts) -> Rows:
    for scenario in r.scenarios.values():
        yield "Scenario", f"{scenario.label}: {_in_brief(scenario)}"
    if r.published:
        found_to = Counter(item.status for item in r.published)
        yield "Published", f"Differ: {found_to['differs']}. Close: {found_to['close']}. Agree: {found_to['agrees']}."
    for finding in r.findings:
        yield capital(finding.severity), finding.message


def summary(results: Parts) -> list[tuple[str, str]]:
    """Label and text for each line."""
    parts = _design_rows, _size_rows, _feature_rows, _observed_rows, _review_rows
    return [row for part in parts for row in part(results)]
