"""The names that a template can see: the design and its results, and the facts that its sentences turn on."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from jinja2 import Undefined
from markupsafe import Markup

from reportgen import formats as f
from reportgen.endpoints.arm_keys import PROCEDURES
from reportgen.endpoints.scale import two_sided_z
from reportgen.figures.margins import places_of, result_places
from reportgen.inputs.fields import Section
from reportgen.render import outline
from reportgen.render.choices import checklist_of, choices_of
from reportgen.render.comparison import published_tables
from reportgen.render.listing import design_in_brief
from reportgen.render.observed import observed_facts
from reportgen.render.scenarios import compared_designs
from reportgen.render.variations import variations_of, worse_further_out
from reportgen.results.interim import Interim
from reportgen.results.simulation import CLEAR
from reportgen.results.size import INFLATED
from reportgen.spec.design import Design
from reportgen.study import vocabulary as terms
from reportgen.study.real_rates import basis_of, exactness, real_rates
from reportgen.study.results import Results

_PRECISE_POWER = 0.01  # a standard error


def _listed(*items: Any) -> list[Any]:
    """The items, less any that was written `x if fact` where the fact is false. A misspelt name is kept, to fail."""
    return [item for item in items if type(item) is not Undefined]


def _row(*cells: Any, marked: bool = False) -> Markup:
    return outline.row(*_listed(*cells), marked=marked)


def _source(section: Section, *keys: str) -> str:
    """Where a value in the table of assumptions comes from."""
    return "Given" if section.given(*keys) else "Default"


def _direction(design: Design) -> dict[str, Any]:
    """The words and signs that follow from which way is better."""
    higher = design.higher_is_better
    return {
        "higher": higher,
        "null_sign": "≤" if higher else "≥",
        "good_sign": ">" if higher else "<",
        "lead": "" if higher else "−",
        "beyond": "above" if higher else "below",
        "near_limit": "lower" if higher else "upper",
        "historical_bound": "upper" if higher else "lower",  # of placebo versus control, the nearer to no effect
    }


def _discounts(design: Design) -> list[str]:
    """What is taken off the historical effect, in the order that it is taken."""
    history, taken = design.history, []
    if history and history.discount:
        taken.append(f.plain(history.discount))
    if history and history.discount_fraction:
        taken.append(f.share(history.discount_fraction))
    return taken


def _endpoint(design: Design, found: Any, method: str) -> dict[str, Any]:
    """All that differs between the endpoints of one trial. `found` has its margin, history and assumed values."""
    margin, history = found.margin, found.history
    is_compared_with_m1 = margin.source != "history" and margin.retained is not None
    return _direction(design) | {
        "d": design,
        "margin": margin,
        "margin_unit": terms.margin_unit(design, margin),
        "history": history,
        "assumed": found.assumed,
        "endpoint_type": design.endpoint.type,
        "method_key": design.method,
        "method_name": terms.method_name(design, method),
        "scale": terms.scale_name(design),
        "no_difference": 1.0 if design.is_ratio else 0.0,
        "ln": r"\text{ln }" if design.is_ratio else "",
        "moving": design.margin_moves,
        "has_fixed_margin": not (design.margin_moves or design.tests_retention),
        "has_m1": bool(history and history.m1),
        "margin_is_compared_with_m1": is_compared_with_m1,
        "margin_exceeds_m1": is_compared_with_m1 and margin.retained < -1e-9,
        "margin_is_only_a_fraction": margin.source in ("history", "retention", "placebo_arm"),
        "retains_a_share": margin.source in ("retention", "placebo_arm"),
        "uses_index": design.uses_index,
        "retention_scale": "linear" if design.linear_retention else "log",
        "discounts": _discounts(design),
        "discounted": bool(_discounts(design)),
    }


def _kinds(endpoints: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """One of each set of endpoints that share their standard wording. If there are several, each has its `names`."""
    alike: dict[tuple[Any, ...], list[dict[str, Any]]] = {}
    for one in endpoints:
        is_adjusted = bool(one["d"].analysis.given("covariates", "strata"))
        kind = one["endpoint_type"], one["method_key"], one["scale"], one["higher"], is_adjusted
        alike.setdefault(kind, []).append(one)
    return [
        group[0] | {"names": [one["d"].endpoint.name for one in group] if len(alike) > 1 else []}
        for group in alike.values()
    ]


def _several_endpoints(r: Results, primary: dict[str, Any]) -> dict[str, Any]:
    """Each of `endpoints` is for `about`. In it, `alone` holds the results of that endpoint's test by itself."""
    given = r.design.coprimary or r.design.hierarchy
    pairs = zip((r.design, *r.design.further), r.endpoints, strict=True) if r.endpoints else ()
    endpoints = [_endpoint(design, alone, alone.method) | {"alone": alone} for design, alone in pairs]
    primaries = endpoints[: len(r.coprimary.endpoints)] if r.coprimary else [primary]
    worst_errors = [one.worst_type1_error for one in r.coprimary.endpoints] if r.coprimary else []
    return {
        "endpoints": endpoints,
        "primary_endpoints": primaries,
        "primary_kinds": _kinds(primaries),
        "secondary_endpoints": endpoints[len(primaries) :],
        "secondary_kinds": _kinds(endpoints[len(primaries) :]),
        "correlation": given.correlation if given else None,
        "worst_coprimary_error": max(filter(None, worst_errors), default=None),
    }


def _is_full_at_first_look(interim: Interim) -> bool:
    return interim.randomized is not None and interim.randomized[0] == interim.randomized[-1]


def _trials_to_ask_for(r: Results) -> int | None:
    """None unless the simulation is too short to tell the level from an error that would be called inflated."""
    alpha = r.analysis.alpha_one_sided
    least = (two_sided_z(0.95) / (INFLATED - 1)) ** 2 * (1 - alpha) / alpha
    if r.simulation is None or r.simulation.trials >= least:
        return None
    return 1000 * math.ceil(4 * least / 1000)  # which halves that uncertainty


def _simulation_says_more(r: Results, formula_power: float | None) -> bool:
    """A short simulation is a poorer guide to the power than the formula, unless it clearly contradicts that."""
    found = r.simulation
    if found is None or formula_power is None:
        return False
    return found.power_se <= _PRECISE_POWER or abs(found.power - formula_power) > CLEAR * found.power_se


def _size(r: Results) -> dict[str, Any]:
    size, given = r.size, r.design.size
    solved = bool(given and given.solved)
    (power, type1_error), (power_is_exact, error_is_exact) = real_rates(r), exactness(r)
    return {
        "size": size,
        "power": power,
        "type1_error": type1_error,
        "simulation": r.simulation,
        "power_basis": basis_of(power_is_exact),
        "error_basis": basis_of(error_is_exact),
        "single_power_basis": basis_of(bool(size and size.power_is_exact)),
        "leads_with_simulation": not power_is_exact and _simulation_says_more(r, power),
        "trials_to_ask_for": _trials_to_ask_for(r),
        "simulation_is_off": r.design.simulation.trials == 0,
        "solved": solved,
        "sized_by": given.formula if given and solved else None,
        "event_driven": bool(size and size.unit == "events"),
        "may_end_smaller": bool(r.interim and not _is_full_at_first_look(r.interim)),
        "some_not_evaluable": bool(size and size.n_total != size.randomized_total),
        "target_takes_more": bool(size and (size.needed_for_target or 0) > getattr(size, size.unit)),
        "further_out": worse_further_out(r),
    }


def _trial(r: Results) -> dict[str, Any]:
    design = r.design
    is_binding = bool(design.interim and design.interim.binding)
    may_overrule_futility = bool(r.interim and r.interim.futility_z and not is_binding)
    several_claims = design.layout_row.several_claims
    return {
        "r": r,
        "counted": design.counted,
        "objective": design.objective_name,
        "test": design.arms.test or ("each test treatment" if r.comparisons else "the test treatment"),
        "several_claims": several_claims,
        "arms_differ": len({one.assumed.effect for one in r.comparisons}) > 1,
        "leading_arm": r.comparisons[r.multiplicity.leading].name if r.multiplicity else None,
        "all_arms": "all the arms" if several_claims else "both arms",
        "procedures": PROCEDURES,
        "power_for": terms.POWER_FOR,
        "control": design.arms.control or "the control",
        "placebo": design.arms.placebo or "placebo",
        "for_safety": design.document.margin_for == "safety",
        "says": design.document.paragraphs,
        "alpha": r.analysis.alpha_one_sided,
        "critical_value_is_set": bool(design.analysis.given("critical_value", "calibrate")),
        "level_is_upper_bound": design.equivalence or several_claims or may_overrule_futility,
        "stopping_biases": bool(design.interim and (is_binding or design.interim.efficacy != "none")),
        "stops_for_later_claim": bool(r.interim and (r.interim.stopping_step or 1) > 1),
        "places": places_of(r),
        "result_places": result_places(r),
        "codes": [finding.code for finding in r.findings],
    }


def context_of(r: Results, charts: Sequence[str], record: Mapping[str, Any]) -> dict[str, Any]:
    """The names that the templates of a memo use, besides those of its outline and its fragments."""
    primary = _endpoint(r.leading_design, r, "welch" if r.analysis.welch else r.analysis.method)
    choices = choices_of(r.design)
    parts = {
        "charts": charts,
        "record": record,
        "has_check": record.get("has_check", False),
        "has_attachments": record["profile"] == "archive" and record.get("as_pdf", True),
        "variations": variations_of(r, charts),
        "compared_designs": compared_designs(r),
        "observed": observed_facts(r),
        "compared": published_tables(r),
        "choices": choices,
        "checklist": checklist_of(r, choices),
        "design_in_brief": design_in_brief(r.design),
    }
    calls = {
        "listed": _listed,
        "row": _row,
        "source": _source,
        "assumption_name": lambda key: terms.assumption_name(r.leading_design, key),
        "zip": lambda *columns: list(zip(*columns, strict=True)),
    }
    return _trial(r) | primary | _several_endpoints(r, primary) | _size(r) | parts | calls
