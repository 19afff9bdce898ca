"""Interim analyses, and blinded re-estimation of the size."""

from dataclasses import dataclass

from reportgen.results.values import Column


@dataclass(frozen=True)
class Stopping:
    efficacy: tuple[float, ...]
    futility: tuple[float, ...]
    expected_size: float | None
    expected_randomized: float | None = None


@dataclass(frozen=True)
class Interim:
    looks: tuple[float, ...]
    efficacy_z: Column  # None where the trial cannot stop for efficacy
    efficacy_p: Column
    cumulative_alpha: tuple[float, ...]
    futility_z: tuple[float, ...] | None = None
    futility_p: tuple[float, ...] | None = None
    inflation: float | None = None
    sizes: tuple[int, ...] | None = None
    months: Column | None = None
    randomized: tuple[int, ...] | None = None  # by each analysis, where accrual goes on while it waits for follow-up
    efficacy_effect: Column | None = None
    futility_effect: Column | None = None
    later_z: Column | None = None  # the bounds of each claim after the first
    superiority_effect: Column | None = None
    superiority_z_from_margin: Column | None = None  # approximately, to set beside `efficacy_z`
    stopping_step: int | None = None
    has_adjusted_estimate: bool = False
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
    key: str
    pooled_rate: float | None
    rows: tuple[Reviewed, ...]
    totals: tuple[int, ...]
    chances: tuple[float, ...]
