"""The parts of the results that only some designs have. docs/results.md describes each field."""

from dataclasses import dataclass

from reportgen.study.frozen import Column
from reportgen.study.parts import Assumed, History, Margin, NearbyErrors


@dataclass(frozen=True)
class Stopping:
    efficacy: tuple[float, ...]
    futility: tuple[float, ...]
    expected_size: float | None


@dataclass(frozen=True)
class Interim:
    looks: tuple[float, ...]
    efficacy_z: tuple[float, ...]
    efficacy_p: tuple[float, ...]
    cumulative_alpha: tuple[float, ...]
    futility_z: tuple[float, ...] | None = None
    futility_p: tuple[float, ...] | None = None
    inflation: float | None = None
    sizes: tuple[int, ...] | None = None
    months: Column | None = None
    efficacy_effect: Column | None = None
    futility_effect: Column | None = None
    assumed: Stopping | None = None
    null: Stopping | None = None


@dataclass(frozen=True)
class Reviewed:
    value: float
    type1_error: float | None
    power: float
    expected_total: float
    total_10: int
    total_50: int
    total_90: int
    chance_of_maximum: float


@dataclass(frozen=True)
class Reestimation(Reviewed):
    pooled_rate: float | None
    rows: tuple[Reviewed, ...]
    totals: tuple[int, ...]
    chances: tuple[float, ...]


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


@dataclass(frozen=True)
class PriorRange:
    key: str
    mean: float
    sd: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Assurance:
    priors: tuple[PriorRange, ...]
    value: float
    ceiling: float
    target: float | None
    size_for_target: int | None
    truncated: float


@dataclass(frozen=True)
class Constancy:
    f: float
    lost: tuple[float, ...]
    retention_error: tuple[float, ...]
    efficacy_error: tuple[float, ...]
    trial_level_effect: float
    trial_level_error: float
    left_with_same_margin: tuple[float, ...]
    left_with_same_retention: tuple[float, ...]


@dataclass(frozen=True)
class IndexTable:
    given: tuple[float, ...]
    control_rates: tuple[float, ...] | None
    found: tuple[Column, ...]
