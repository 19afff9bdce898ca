"""Power and type I error by simulation, each with its Monte Carlo standard error."""

from dataclasses import dataclass

CLEAR = 3  # the standard errors by which a simulated figure must pass a threshold to raise a finding


@dataclass(frozen=True)
class SimulatedRates:
    power: float
    power_se: float
    type1_error: float
    type1_error_se: float


@dataclass(frozen=True)
class SimulatedArms:
    power_any: float
    power_all: float
    powers: tuple[float, ...]


@dataclass(frozen=True)
class Simulation(SimulatedRates):
    trials: int
    seed: int
    endpoints: tuple[SimulatedRates, ...] = ()  # each by itself, where there are several
    steps: tuple[float, ...] = ()
    arms: SimulatedArms | None = None
