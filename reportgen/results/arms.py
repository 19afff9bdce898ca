"""The results of a trial with several test arms, or with a placebo arm."""

from dataclasses import dataclass

from reportgen.results.margin import Interval
from reportgen.results.size import Assumed


@dataclass(frozen=True)
class ArmComparison:
    name: str
    assumed: Assumed
    power: float | None


@dataclass(frozen=True)
class ProcedureTried:
    procedure: str
    power_each: float  # the lowest
    power_any: float
    power_all: float
    size_for_target: int | None


@dataclass(frozen=True)
class Multiplicity:
    procedure: str
    critical_z: tuple[float, ...]  # the strictest first
    nominal_alpha: tuple[float, ...]
    correlation: float  # of two comparisons, with the truth on the margin
    leading: int  # the arm that the rest of the results describe
    procedures: tuple[ProcedureTried, ...] = ()


@dataclass(frozen=True)
class Allocation:
    n_test: int
    n_control: int
    n_placebo: int
    n_total: int
    power: float


@dataclass(frozen=True)
class PlaceboArm:
    control_effect: float  # control versus placebo, as assumed
    placebo_power: float
    retention_power: float | None
    noninferiority_power: float  # of the second test, whether of retention or against a margin
    correlation: float
    best_allocation: Allocation | None


@dataclass(frozen=True)
class AgainstPlacebo(Interval):
    arm: str  # test or control
    z: float | None
    p_value: float
    superior: bool
