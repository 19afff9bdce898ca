"""Several endpoints, and an order of testing."""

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
    power: float


@dataclass(frozen=True)
class ByCorrelation:
    values: tuple[float, ...]
    power: Column
    type1_error: Column


@dataclass(frozen=True)
class Coprimary:
    endpoints: tuple[EndpointPower, ...]
    type1_error_at_assumed: float
    by_correlation: ByCorrelation


@dataclass(frozen=True)
class Step:
    endpoint: str
    claim: str
    after: int | None
    power_alone: float
    power: float


@dataclass(frozen=True)
class Hierarchy:
    endpoints: tuple[EndpointPower, ...]
    steps: tuple[Step, ...]
    branches: int
    error_bound: float
