"""The margin, and the historical evidence behind it."""

from dataclasses import dataclass
from typing import Literal

from reportgen.results.values import Column


@dataclass(frozen=True)
class Interval:
    estimate: float | None
    lower: float | None
    upper: float | None


@dataclass(frozen=True)
class HistoricalTrial(Interval):
    study: str
    weight: float
    corrected: bool
    estimate_without: float | None
    m1_without: float | None
    m2_without: float | None


@dataclass(frozen=True)
class History(Interval):
    se: float | None
    confidence: float
    limit: float
    m1: float | None
    m2: float | None
    may_lose: float
    discounted_se: float | None
    m1_index: float | None = None
    m2_index: float | None = None
    placebo_limit: float | None = None
    control_limit: float | None = None
    tau2: float | None = None
    q: float | None = None
    df: int | None = None
    i2: float | None = None
    trials: tuple[HistoricalTrial, ...] = ()
    left_out: tuple[str, ...] = ()


@dataclass(frozen=True)
class SecondTangent:
    anchor: float
    value: float
    slope: float
    crossing: float | None


@dataclass(frozen=True)
class ImpliedMargins:
    sizes: tuple[int, ...]
    values: Column
    limit: float | None


@dataclass(frozen=True)
class Margin:
    source: Literal["value", "index", "history", "retention", "limits", "superiority", "placebo_arm"]
    shape: str
    value: float | None
    index: float | None
    slope: float | None = None
    implied: float | None = None
    implied_by_size: ImpliedMargins | None = None
    lower: float | None = None
    upper: float | None = None
    retained: float | None = None
    anchor: float | None = None
    tangent_slope: float | None = None
    second: SecondTangent | None = None
    test_rate: float | None = None
    as_difference: float | None = None
    as_risk_ratio: float | None = None
    as_odds_ratio: float | None = None
    standardized: float | None = None
    variance_ratio: float | None = None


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
