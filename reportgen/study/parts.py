"""The parts of the results that every design can have. docs/results.md describes each field."""

from dataclasses import dataclass
from typing import Literal

from reportgen.study.frozen import Column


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
    source: Literal["value", "index", "history", "retention", "limits", "superiority"]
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
class Assumed:
    effect: float | None
    control_rate: float | None = None
    test_rate: float | None = None
    sd: float | None = None
    sd_test: float | None = None
    retention: float | None = None


@dataclass(frozen=True)
class Counts:
    control: int
    least: int | None
    most: int | None


@dataclass(frozen=True)
class Analysis:
    method: str
    alpha_one_sided: float
    critical_value: float
    nominal_alpha: float
    confidence: float
    df: float | None = None
    welch: bool = False
    frozen_variance: float | None = None
    critical_effect: float | None = None
    critical_effect_upper: float | None = None
    counts: tuple[Counts, ...] = ()
    example: Counts | None = None


@dataclass(frozen=True)
class Terms:
    gap: float
    gap_upper: float | None
    null_variance: float
    true_variance: float
    critical_z: float
    z_power: float | None
    se: float
    formula_size: float | None
    formula_power: float


@dataclass(frozen=True, kw_only=True)
class NearbyErrors:
    worst_type1_error: float | None = None
    worst_type1_rate: float | None = None
    inflated_rates: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Size(NearbyErrors):
    unit: Literal["n_control", "events"]
    target_power: float | None
    power: float
    type1_error: float | None
    exact: bool
    terms: Terms
    events_unrounded: float | None = None
    events: int | None = None
    n_control_unrounded: float | None = None
    n_control: int | None = None
    n_test: int | None = None
    n_total: int | None = None
    randomized_control: int | None = None
    randomized_test: int | None = None
    randomized_total: int | None = None
    event_chance_control: float | None = None
    event_chance_test: float | None = None
    months: float | None = None
    needed_for_target: int | None = None
    power_ceiling: float | None = None
    tightest_margin: float | None = None


@dataclass(frozen=True)
class Sensitivity:
    values: tuple[float, ...]
    assumed: float | None
    power: Column
    n_control: tuple[int | None, ...] | None = None
    events: tuple[int | None, ...] | None = None
    effect: Column | None = None
    margin: Column | None = None
    curve: Column | None = None
    type1_error: Column | None = None
    months: Column | None = None


@dataclass(frozen=True)
class Retained(Interval):
    published_power: float | None = None


@dataclass(frozen=True)
class Observed(Interval):
    name: str
    method: str
    se: float | None
    z: float | None
    df: float | None
    p_value: float
    critical_value: float | None
    nominal_alpha: float
    confidence: float
    margin: float | None
    margin_index: float | None
    noninferior: bool | None = None
    superior: bool | None = None
    superiority_p_value: float | None = None
    inferior: bool | None = None
    worse: bool | None = None
    p_approximate: bool = False
    outside_limits: bool | None = None
    equivalent: bool | None = None
    retention: Retained | None = None
    versus_placebo: Interval | None = None
    look: int | None = None
    information: float | None = None
    boundary_z: float | None = None
    decision: Literal["success", "continue", "futility", "failure"] | None = None


@dataclass(frozen=True)
class Published:
    label: str
    source: str
    printed: float | tuple[float, ...]
    recomputed: float | Column | None
    agrees: bool
    note: str | None
    cells: tuple[bool, ...]
    headings: tuple[float | str, ...]
    heading_key: str | None


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Literal["warning", "note"]
    message: str
