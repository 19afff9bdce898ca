"""A design and its scenarios, side by side."""

from dataclasses import dataclass

from reportgen.results.margin import Margin
from reportgen.results.observed import Observed
from reportgen.results.size import Size
from reportgen.spec.design import Design
from reportgen.study import vocabulary as terms
from reportgen.study.changes import ABSENT, Changed, changed_inputs
from reportgen.study.real_rates import basis_of, exactness, real_rates
from reportgen.study.results import Results

_DEFAULTED = {"critical_value", "slope", "anchor", "test_rate", "sd_test", "alpha_one_sided", "retention_scale"}
_TABLES_ONLY = {"published", "sensitivity", "index_table", "try_correlations"}
_MENDABLE = {"type1_error_inflated", "power_below_target"}
_OPTIONAL_COLUMNS = ("events", "count", "randomized_total", "power", "worst_type1_error")


@dataclass(frozen=True)
class Alternative:
    """One row of the comparison. A figure that the design does not have is None."""

    label: str | None
    margin: Margin
    size: Size | None
    observed: tuple[Observed, ...]
    events: int | None
    count: int | None  # the participants or clusters that its layout counts
    randomized_total: int | None
    power: float | None
    type1_error: float | None
    worst_type1_error: float | None
    power_basis: str
    error_basis: str
    changes: list[str]
    warnings: list[str]
    misses_level_or_power: bool


@dataclass(frozen=True)
class ComparedDesigns:
    """The design itself is the first of `all`. `shown` names the figures that any of them has."""

    all: list[Alternative]
    shown: list[str]
    some_reestimated: bool
    bases: set[str]  # of the powers and type I errors
    remedy: Alternative | None  # the first scenario that is free of the design's faults of level and power


def _changes(design: Design, scenario: Design) -> list[str]:
    def phrase(one: Changed) -> str:
        if one.after != ABSENT:
            return f"{one.label}: {one.after}"
        return f"default {one.label}" if one.key[-1] in _DEFAULTED else f"no {one.label}"

    return [phrase(one) for one in changed_inputs(design, scenario) if not _TABLES_ONLY & set(one.key)]


def _alternative(one: Results, base: Results) -> Alternative:
    size = one.size
    power, type1_error = real_rates(one)
    power_basis, error_basis = map(basis_of, exactness(one))
    if one.simulation and power_basis != "exact":
        power, power_basis = one.simulation.power, "simulated"
    if one.simulation and error_basis != "exact":
        type1_error, error_basis = one.simulation.type1_error, "simulated"
    warnings = dict.fromkeys(finding.code for finding in one.findings if finding.severity == "warning")
    return Alternative(
        label=one.label,
        margin=one.margin,
        size=size,
        observed=one.observed,
        events=size.events if size else None,
        count=getattr(size, one.design.layout_row.unit) if size else None,
        randomized_total=size.randomized_total if size else None,
        power=power,
        type1_error=type1_error,
        worst_type1_error=size.worst_type1_error if size and size.exact and not one.reestimation else None,
        power_basis=power_basis,
        error_basis=error_basis,
        changes=[] if one is base else _changes(base.design, one.design),
        warnings=[terms.CONCERNS[code] for code in warnings],
        misses_level_or_power=any(finding.code in _MENDABLE for finding in one.findings),
    )


def compared_designs(r: Results) -> ComparedDesigns:
    """The design and each of its scenarios."""
    results = [r, *r.scenarios.values()]
    design, *scenarios = rows = [_alternative(one, r) for one in results]
    sound = [one for one in scenarios if one.size and not one.misses_level_or_power]
    shown = [column for column in _OPTIONAL_COLUMNS if any(getattr(one, column) is not None for one in rows)]
    count_alike = len({(one.design.counted, one.design.layout_row.unit) for one in results}) == 1
    return ComparedDesigns(
        all=rows,
        shown=[column for column in shown if count_alike or column != "count"],
        some_reestimated=any(one.reestimation for one in results),
        bases={basis for one in rows if one.size for basis in (one.power_basis, one.error_basis)},
        remedy=sound[0] if sound and design.misses_level_or_power else None,
    )
