"""The figure for a second program to check."""

import math

import numpy as np

from reportgen.endpoints.simulated import Enrolment
from reportgen.results.size import Checked
from reportgen.spec.design import Design
from reportgen.stats.numeric import Array
from reportgen.stats.streams import Streams
from reportgen.study.parts import Parts
from reportgen.trial.batches import Batch, shares
from reportgen.trial.size import Trial


def checks_every_arm(design: Design) -> bool:
    """Whether check.R can simulate several test arms together, as it can for a plain difference on one side."""
    is_adjusted = design.analysis.given("covariates", "strata") or design.assumptions.strata
    is_plain = design.scale == "difference" and not (is_adjusted or design.margin_moves or design.equivalence)
    return bool(design.arms.tests) and is_plain and design.test.of_arm_means


def checked_power(trial: Trial, r: Parts) -> Checked | None:
    """The memo's own power where one test decides the trial; otherwise, that of the primary endpoint's test alone."""
    if r.size is None:
        return None
    endpoint, arms, simulation = trial.endpoint, trial.arms, r.simulation
    is_whole = trial.rule.is_single_test and not trial.design.reestimation
    if checks_every_arm(trial.design):
        found = (simulation.power, simulation.power_se) if simulation else (r.size.power, 0.0)
        return Checked(*found, "simulated" if simulation else "approximate", True)
    if is_whole and r.size.power_is_exact:
        return Checked(r.size.power, 0.0, "exact", is_whole)
    if endpoint.is_exact or simulation is None:
        power = float(endpoint.powers([endpoint], arms)[0])
        return Checked(power, 0.0, "exact" if endpoint.is_exact else "approximate", is_whole)
    if is_whole:
        return Checked(simulation.power, simulation.power_se, "simulated", is_whole)
    enrolment = Enrolment(endpoint.at_analyses(arms, (1.0,)), trial.participants)

    def count(batch: Batch) -> Array:
        statistics = endpoint.simulate(enrolment, Streams(batch.stream(0), batch.stream(1)), batch.trials)
        return np.array([np.count_nonzero(statistics.weaker > endpoint.critical)])

    power = float(shares(count, simulation.trials, endpoint.simulation_cost(enrolment), (simulation.seed,))[0])
    return Checked(power, math.sqrt(power * (1 - power) / simulation.trials), "simulated", is_whole)
