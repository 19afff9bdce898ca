"""Works a design through, stage by stage."""

from dataclasses import replace

from reportgen.endpoints.planned import Planned
from reportgen.errors import DesignError, Problem
from reportgen.results.values import FrozenMap
from reportgen.spec.design import Design
from reportgen.study import curves
from reportgen.study.assurance import describe_assurance
from reportgen.study.checked import checked_power
from reportgen.study.constancy import describe_constancy, with_implied
from reportgen.study.findings import review
from reportgen.study.index_table import describe_index_table
from reportgen.study.interim import describe_interim
from reportgen.study.multiplicity import describe_coprimary, describe_hierarchy
from reportgen.study.placebo_arm import describe_placebo_arm
from reportgen.study.published import check_published
from reportgen.study.reestimation import describe_reestimation
from reportgen.study.results import Results
from reportgen.study.sensitivity import grids, sweep
from reportgen.study.several_arms import describe_comparisons, describe_multiplicity, judge_test_arms
from reportgen.study.simulation import describe_simulation, trials_to_simulate, with_simulated_power
from reportgen.study.size import describe_size
from reportgen.study.verdict import judge_trial
from reportgen.study.vocabulary import assumption_name
from reportgen.trial.simulation import sized_by_simulation
from reportgen.trial.size import Trial, size_trial


def compute(design: Design, *, simulate: bool = True) -> Results:
    """Everything that follows from a design. Raises `DesignError` for one that cannot work.

    Without `simulate` the answer is quicker, and rests on the formulas, unless the size itself is found by simulation.
    """
    return _worked(design, simulate)[0]


def compute_for_documents(design: Design, *, simulate: bool = True) -> Results:
    """The same, with the curves for the figures."""
    results, trial, others = _worked(design, simulate)
    axes = curves.axes_of(trial, results)
    largest = curves.largest_size(results) if results.size else 0.0
    scenarios = dict(results.scenarios)
    for name, other in others.items():
        if trial.size and _comparable(trial, other):
            scenarios[name] = replace(
                scenarios[name], curves=curves.trace(other, scenarios[name], axes, largest, False)
            )
    shared = curves.trace(trial, results, axes, largest, True)
    people = trial.participants if trial.size else None
    planned = Planned(
        results.margin, results.history, results.size, people, results.interim, axes, shared, trial.rule.needed
    )
    own_charts = FrozenMap(dict(trial.endpoint.charts(planned)))
    return replace(
        results,
        scenarios=FrozenMap(scenarios),
        curves=shared,
        own_charts=own_charts,
        checked=checked_power(trial, results),
    )


def _comparable(main: Trial, other: Trial) -> bool:
    """Whether a scenario's curves belong on the main design's axes."""

    def axes(trial: Trial) -> tuple[object, ...]:
        design = trial.design
        assumptions = [assumption_name(design, key) for key in design.assumption_keys]
        return design.kind, design.higher_is_better, assumptions, trial.rule.unit(trial.endpoint), design.counted

    return axes(main) == axes(other)


def _worked(design: Design, simulate: bool) -> tuple[Results, Trial, dict[str, Trial]]:
    if not isinstance(design, Design):
        raise TypeError(f"expected a design from reportgen.load, not a {type(design).__name__}")
    problems: list[Problem] = []
    worked: dict[str, tuple[Trial, Results]] = {}
    for name, (label, one) in {"": (None, design), **design.variants}.items():
        try:
            trial = size_trial(one)
            if one.size and one.size.formula == "simulated":
                trial = sized_by_simulation(trial)
            described = _describe(trial, label)
            if trial.simulated_trials or (simulate and _is_to_be_simulated(design, name)):
                described = _with_simulation(trial, described)
            worked[name] = trial, described
        except DesignError as error:
            said = {problem.message for problem in problems if not problem.key.startswith("scenarios.")}
            problems += [problem for problem in error.problems if problem.message not in said]
    if problems:
        raise DesignError(problems)
    trial, results = worked.pop("")
    scenarios = {name: replace(r, findings=review(other, r)) for name, (other, r) in worked.items()}
    results = replace(results, scenarios=FrozenMap(scenarios))
    if design.published:
        results = replace(results, published=check_published(design, results.to_dict()))
    return replace(results, findings=review(trial, results)), trial, {name: pair[0] for name, pair in worked.items()}


def _is_to_be_simulated(design: Design, scenario: str) -> bool:
    """A scenario is simulated only if the design asks for that, or the scenario has `simulation` keys of its own."""
    return (
        not scenario or design.simulation.scenarios or bool(design.origin.tree["scenarios"][scenario].get("simulation"))
    )


def _with_simulation(trial: Trial, results: Results) -> Results:
    trials = trials_to_simulate(trial)
    if not trials:
        return results
    tables = dict(results.sensitivity)
    if trial.design.simulation.sensitivity:
        tables = {key: with_simulated_power(trial, key, table, trials) for key, table in tables.items()}
    return replace(results, simulation=describe_simulation(trial, trials), sensitivity=FrozenMap(tables))


def _describe(trial: Trial, label: str | None) -> Results:
    design, endpoint, rule = trial.design, trial.endpoint, trial.rule
    size = describe_size(trial) if trial.size else None
    values = grids(trial) if trial.size else {}
    tested = replace(endpoint, critical=rule.looks.bounds.efficacy[-1]) if rule.looks else endpoint
    observed, verdict = judge_test_arms(trial) if design.arms.tests else judge_trial(trial)
    return Results(
        design=design,
        label=label,
        assumed=endpoint.describe_assumed(),
        history=endpoint.describe_history(),
        margin=with_implied(trial, endpoint.describe_margin()),
        analysis=tested.describe_test(trial.arms if trial.size else None),
        size=size,
        sensitivity=FrozenMap({key: sweep(trial, key, grid) for key, grid in values.items()}),
        interim=describe_interim(trial, rule.looks) if rule.looks else None,
        reestimation=describe_reestimation(trial, values) if design.reestimation else None,
        coprimary=describe_coprimary(trial) if rule.coprimary else None,
        hierarchy=describe_hierarchy(trial) if design.hierarchy else None,
        comparisons=describe_comparisons(trial) if design.arms.tests else (),
        multiplicity=describe_multiplicity(trial) if design.arms.tests else None,
        placebo_arm=describe_placebo_arm(trial) if design.placebo_arm and size else None,
        assurance=describe_assurance(trial) if design.priors else None,
        constancy=describe_constancy(trial),
        index_table=describe_index_table(endpoint, design.index_table) if design.index_table else None,
        observed=observed,
        verdict=verdict,
    )
