"""Several endpoints, and an order of testing. With no size, there are no powers."""

from dataclasses import dataclass

from reportgen.results.margin import History, Margin
from reportgen.results.size import Assumed, NearbyErrors
from reportgen.results.values import Column


@dataclass(frozen=True)
class EndpointPower(NearbyErrors):
    name: str
    method: str
    margin: Margin
    history: History | None
    assumed: Assumed
    events: int | None
    power: float | None


@dataclass(frozen=True)
class ByCorrelation:
    values: tuple[float, ...]
    power: Column
    type1_error: Column


@dataclass(frozen=True)
class Coprimary:
    endpoints: tuple[EndpointPower, ...]
    type1_error_at_assumed: float | None
    by_correlation: ByCorrelation | None


@dataclass(frozen=True)
class Step:
    endpoint: str
    claim: str
    after: int | None
    power_alone: float | None
    power: float | None


@dataclass(frozen=True)
class Hierarchy:
    endpoints: tuple[EndpointPower, ...]
    steps: tuple[Step, ...]
    branches: int
    error_bound: float
    superior_at: float | None = None  # the true primary effect at which superiority alone has the target power
    superior_chance: float | None = None  # at that effect, the chance of reaching that step and winning it
