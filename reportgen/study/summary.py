"""The headline results as labelled lines, for a terminal or a notebook."""

from collections import Counter
from collections.abc import Iterator

from reportgen import formats as f
from reportgen.endpoints.arm_keys import PROCEDURES
from reportgen.endpoints.layouts import Layout
from reportgen.results.observed import Observed, Verdict
from reportgen.results.size import Size
from reportgen.spec.design import Design
from reportgen.study.parts import Parts
from reportgen.study.vocabulary import POWER_FOR, capital, margin_unit, method_name, scale_name, show_margin

STANDINGS = {"shown": "shown", "not_shown": "not shown", "not_tested": "not tested", "no_result": "no result given"}
_DECISIONS = {
    "success": "the trial succeeds",
    "failure": "the trial does not succeed",
    "continue": "the trial continues",
    "futility": "the trial has crossed its futility boundary",
    "incomplete": "no verdict can be given until every endpoint has a result",
}


def _bio(result: Observed, design: Design | None) -> str:
    """The prefix of "equivalent" in a bioequivalence study."""
    return "bio" if design and design.of_endpoint(result.endpoint).bioequivalence else ""


def verdict(result: Observed, design: Design | None = None) -> str:
    """An observed result's conclusion, in a few words; with the design, in those of its field."""
    bio = _bio(result, design)
    if not result.tested:
        return "not tested, since an earlier test failed"
    if design and design.retention_within_trial and not result.superior:
        return "retention shown" if result.noninferior else "retention not shown"
    at_interim = "futility boundary crossed" if result.futile else "continue" if result.decision == "continue" else None
    if result.equivalent is not None:
        if result.equivalent:
            return f"{bio}equivalent"
        shown = f"not {bio}equivalent" if result.outside_limits else f"{bio}equivalence not shown"
        return "; ".join(filter(None, (at_interim, shown)))
    if result.noninferior is None:
        return "superior" if result.superior else "significantly worse" if result.worse else "superiority not shown"
    if result.superior:
        return "non-inferior and superior"
    if result.noninferior:
        return "non-inferior, yet significantly worse" if result.worse else "non-inferior"
    shortfall = "inferior" if result.inferior else "significantly worse" if result.worse else None
    if at_interim:
        return "; ".join(filter(None, (at_interim, shortfall)))
    if result.inferior:
        return "inferior"
    return "non-inferiority not shown, and significantly worse" if result.worse else "non-inferiority not shown"


def claims_of(r: Parts) -> list[str]:
    """What each step of the trial's verdict claims."""
    steps = [(step.claim, step.endpoint) for step in r.hierarchy.steps] if r.hierarchy else []
    return [
        ("superiority" if claim == "superiority" else r.design.objective_name)
        + (f" in {endpoint}" if r.design.further else "")
        for claim, endpoint in steps or [("", "every co-primary endpoint")]
    ]


def _standing(found: Verdict, step: int) -> str:
    """The rest of a sentence that starts with the step's claim."""
    shown_at = found.shown_at[step] if found.look else None
    if shown_at and shown_at != found.look:
        doubt = found.unsupported_at[step]
        return f"was shown at analysis {shown_at}" + (
            f", but the results of analysis {doubt} do not support it" if doubt else ""
        )
    return "lacks a result" if found.steps[step] == "no_result" else f"is {STANDINGS[found.steps[step]]}"


def _verdict_by_arm(r: Parts, found: Verdict) -> str:
    phrases = {"shown": "shown", "not_shown": "not shown", "not_tested": "not tested", "no_result": "left undecided"}
    arms = list(zip(r.comparisons, found.steps, strict=True))
    by_standing = {phrase: [arm.name for arm, its in arms if its == standing] for standing, phrase in phrases.items()}
    clauses = [f"{phrase} for {f.series(names)}" for phrase, names in by_standing.items() if names]
    return f"{capital(r.design.objective_name)} is {'; '.join(clauses)}."


def trial_verdict(r: Parts) -> str:
    """The conclusion from all the results together, as a sentence; empty for a trial that one result decides."""
    found = r.verdict
    if found is None:
        return ""
    if r.comparisons:
        return _verdict_by_arm(r, found)
    decision = _DECISIONS[found.decision]
    if found.decision == "success" and found.look and found.unsupported_at[0]:
        decision += " only on its earlier results"
    opening = capital(f"at analysis {found.look}, {decision}" if found.look else decision)
    if not (r.hierarchy or r.coprimary):
        outcome = "it is" if found.steps[0] == "shown" else "it is not"
        return f"{opening}: {r.design.objective_name} must be shown in both analysis sets, and {outcome}."
    claims = (f"{claim} {_standing(found, step)}" for step, claim in enumerate(claims_of(r)))
    return f"{opening}: {'; '.join(claims)}."


def p_values(result: Observed, design: Design | None = None) -> str:
    """Each one-sided p-value that the verdict rests on, with its name."""

    def labelled(claim: str, p_value: float | None) -> str:
        text = f.chance(p_value, [result.nominal_alpha])
        relation = f"{text[0]}\u00a0{text[1:]}" if text[0] in "<>" else f"=\u00a0{text}"
        return f"p\u00a0{relation} for {claim}"

    if result.noninferior is None and result.equivalent is None:
        return labelled("superiority", result.p_value) + (", approximately" if result.p_approximate else "")
    claim = "non-inferiority" if result.equivalent is None else f"{_bio(result, design)}equivalence"
    found = [labelled("retention" if design and design.retention_within_trial else claim, result.p_value)]
    if result.first_test:
        found.insert(0, labelled("superiority to placebo", result.first_test.p_value))
    if result.adjusted_p_value is not None:
        found[0] += f" ({f.chance(result.adjusted_p_value, [design.alpha if design else None])} when adjusted)"
    if result.superior and result.equivalent is None:
        found.append(labelled("superiority", result.superiority_p_value))
    return " and ".join(found) + (", approximately" if result.p_approximate else "")


def real_rates(results: Parts) -> tuple[float | None, float | None]:
    """The power and the type I error of the trial as it will be run."""
    source = results.reestimation or results.size
    return (source.power, source.type1_error) if source else (None, None)


def exactness(results: Parts) -> tuple[bool, bool]:
    """Whether each of those is exact."""
    if results.reestimation:  # the chance imbalance of any covariates is averaged over approximately
        is_unadjusted = not results.design.analysis.given("covariates", "strata")
        return is_unadjusted, is_unadjusted
    return (results.size.power_is_exact, results.size.type1_error_is_exact) if results.size else (False, False)


def basis_of(is_exact: bool) -> str:
    """The word that goes with a figure that is not simulated."""
    return "exact" if is_exact else "approximate"


def _size(layout: Layout, size: Size) -> Iterator[tuple[str, str]]:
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


def _power_by_claim(r: Parts, size: Size) -> Iterator[tuple[str, str]]:
    if r.comparisons and r.design.size:
        yield "Power is for", capital(POWER_FOR[r.design.size.power_for])
        yield from (("Test arm", f"{one.name}: power {f.percent(one.power)}") for one in r.comparisons)
        yield "Any, and all", f"{f.percent(size.power_any)}, and {f.percent(size.power_all)}"
    if found := r.placebo_arm:
        yield "Each test alone", f"{f.percent(found.placebo_power)}, then {f.percent(found.noninferiority_power)}"
        if best := found.best_allocation:
            counts = map(f.count, (best.n_total, best.n_test, best.n_control, best.n_placebo))
            yield "Best allocation", "{} evaluable ({} test, {} control, {} placebo)".format(*counts)


def _rows(r: Parts) -> Iterator[tuple[str, str]]:
    design, margin, alpha = r.design, r.margin, r.analysis.alpha_one_sided
    direction = "" if design.equivalence else f"; {design.direction}"
    yield "Endpoint", f"{design.endpoint.name} ({scale_name(design)}{direction})"
    if r.history and r.history.m1 is not None:
        yield "Control’s effect", f"M1 {f.effect(r.history.m1)}, M2 {f.effect(r.history.m2)}"
    details = []
    if margin.index is not None:
        details.append(f"index {f.fixed(margin.index, 4)}")
    if margin.shape != "fixed":
        details.append(f"{margin.shape}, slope {f.fixed(margin.slope, 4)}")
    if design.retention_within_trial:
        details.append(f"{f.share(design.retention_within_trial)} of the effect over placebo to be retained")
    if margin.implied is not None:
        details.append(f"implied {f.effect(margin.implied)}")
    shown = show_margin(margin.value, margin.lower, margin.upper) + margin_unit(design, margin)
    yield "Margin", shown + "".join(f"; {text}" for text in details)
    test = capital(method_name(design, "welch" if r.analysis.welch else r.analysis.method))
    yield "Test", f"{test}, one-sided {f.plain(alpha)}, {_how_judged(r)}"
    if r.size:
        yield from _size(design.layout_row, r.size)
        (power, error), (power_is_exact, error_is_exact) = real_rates(r), exactness(r)
        power_text = f"{f.percent(power, 1, [r.size.target_power])} ({basis_of(power_is_exact)})"
        error_text = f"{f.chance(error)} ({basis_of(error_is_exact)})"
        if found := r.simulation:
            power_text += f"; simulated {f.percent(found.power)} (SE {f.percent(found.power_se, 2)})"
            error_text += f"; simulated {f.chance(found.type1_error)} (SE {f.fixed(found.type1_error_se, 4)})"
        yield "Joint power" if r.coprimary or r.placebo_arm else "Power", power_text
        yield from _power_by_claim(r, r.size)
        yield "Type I error", error_text
        if r.size.stand_in:
            yield "Worked out for", f"the {r.size.stand_in}, since no strata are assumed"
        if r.size.tightest_margin is not None:
            target = f.share(r.size.target_power)
            yield "Tightest margin", f"{f.effect(r.size.tightest_margin)}, for {target} power by the size formula"
    if r.interim:
        yield "Efficacy bounds", ", ".join("none" if z is None else f.fixed(z) for z in r.interim.efficacy_z)
    if r.interim and r.interim.futility_z:
        yield "Futility bounds", ", ".join(map(f.fixed, r.interim.futility_z))
    if r.reestimation:
        yield "Re-estimation", f"{f.count(r.reestimation.expected_total)} evaluable expected"
    if r.assurance:
        yield "Assurance", f"{f.percent(r.assurance.value)} (ceiling {f.percent(r.assurance.ceiling)})"
    for number, step in enumerate(r.hierarchy.steps if r.hierarchy and r.size else (), 1):
        yield (
            f"Step {number}",
            f"{step.endpoint}, {step.claim.replace('noninf', 'non-inf')}: power {f.percent(step.power)}",
        )
    for one in r.observed:
        limits = " to ".join("unbounded" if x is None else f.effect(x, [one.margin]) for x in (one.lower, one.upper))
        against = f" against {f.effect(one.margin)}" if one.margin != margin.value and one.margin is not None else ""
        conclusion = f"{verdict(one, design)}; {p_values(one, design)}"
        yield "Observed", f"{one.label}: {f.effect(one.estimate)} ({limits}){against}, {conclusion}"
        if after := one.adjusted:
            limits = " to ".join("unbounded" if x is None else f.effect(x) for x in (after.lower, after.upper))
            yield (
                "Adjusted",
                f"{f.effect(after.estimate)} ({limits}); one-sided p-value {f.chance(after.p_value, [alpha])}",
            )
    if r.verdict:
        yield "Verdict", trial_verdict(r)
    for scenario in r.scenarios.values():
        sizes = (
            [
                f"{text.partition(' ')[0]} {label.lower()}"
                for label, text in _size(scenario.design.layout_row, scenario.size)
            ]
            if scenario.size
            else []
        )
        scenario_power = [f"power {f.percent(real_rates(scenario)[0])}"] if scenario.size else ["analysis only"]
        yield "Scenario", f"{scenario.label}: {', '.join(sizes + scenario_power)}"
    if r.published:
        found_to = Counter(item.status for item in r.published)
        yield "Published", f"Differ: {found_to['differs']}. Close: {found_to['close']}. Agree: {found_to['agrees']}."
    for finding in r.findings:
        yield capital(finding.severity), finding.message


def summary(results: Parts) -> list[tuple[str, str]]:
    """Label and text for each line."""
    return list(_rows(results))
