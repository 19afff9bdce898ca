"""When a design is simulated, and what is reported of it."""

import math
from dataclasses import replace

from reportgen.endpoints.model import Endpoint
from reportgen.results.simulation import SimulatedArms, SimulatedRates, Simulation
from reportgen.results.size import Sensitivity
from reportgen.results.values import column
from reportgen.study.sensitivity import rule_under, variations
from reportgen.trial.simulation import affordable_trials, is_exact, simulated_powers, simulated_type1_error
from reportgen.trial.size import Trial


def trials_to_simulate(trial: Trial) -> int:
    """As many as were asked for; unasked, as many as are quick, and none where the figures are exact."""
    asked = trial.simulated_trials or trial.design.simulation.trials
    if not trial.size or trial.design.reestimation:
        return 0
    if asked is not None:
        return asked
    return 0 if is_exact(trial) and not trial.design.simulation.given() else affordable_trials(trial)


def _rates(power: float, type1_error: float, trials: int) -> SimulatedRates:
    def se(share: float) -> float:
        """With no success, or no failure, it is as if there had been one."""
        return math.sqrt(max(share * (1 - share), 1 / trials) / trials)

    return SimulatedRates(power, se(power), type1_error, se(type1_error))


def _by_arm(named: float, some: float, every: float, *each: float) -> SimulatedArms:
    return SimulatedArms(power_any=some, power_all=every, powers=each)


def describe_simulation(trial: Trial, trials: int) -> Simulation:
    """As for the formula, the type I error is the largest among the endpoints that must all pass."""
    powers = simulated_powers(trial, trials)
    errors = [simulated_type1_error(trial, position, trials) for position in range(len(trial.endpoints))]
    each = tuple(_rates(power, error, trials) for power, error in zip(powers.endpoints, errors, strict=True))
    return Simulation(
        **vars(_rates(powers.trial, max(errors[: 1 + len(trial.rule.coprimary)]), trials)),
        trials=trials,
        seed=trial.design.simulation.seed,
        endpoints=each if trial.rule.further else (),
        steps=powers.claims if trial.design.hierarchy else (),
        arms=_by_arm(*powers.claims) if trial.design.arms.tests else None,
    )


def with_simulated_power(trial: Trial, key: str, table: Sensitivity, trials: int) -> Sensitivity:
    """The planned trial, with its participants and its events as they are, under each other value."""

    def power(endpoint: Endpoint, value: float) -> float:
        planned = replace(trial, endpoint=endpoint, rule=rule_under(trial, key, value), enrolled=trial.participants)
        return simulated_powers(planned, trials).trial

    varied = variations(trial.endpoint, key, table.values)
    powers = (one and power(one, value) for one, value in zip(varied, table.values, strict=True))
    return replace(table, simulated_power=column(powers))
