"""The assumptions, the test, the size, and how they bear on the power."""

from dataclasses import dataclass
from typing import Literal

from reportgen.results.values import Column

Unit = Literal["n_control", "events", "n_total", "clusters_control"]  # what a size counts, by its key
NEARBY = 0.10  # how far from the assumed control rate the type I error is watched
INFLATED = 1.2  # the multiple of the nominal level above which a type I error is too high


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
    unit: Unit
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
    power_is_exact: bool = False
    type1_error_is_exact: bool = False
    stand_in: str | None = None
    n_total_unrounded: float | None = None
    per_sequence: tuple[int, ...] | None = None
    randomized_per_sequence: tuple[int, ...] | None = None
    clusters_control_unrounded: float | None = None
    clusters_control: int | None = None
    clusters_test: int | None = None
    design_effect: float | None = None
    power_any: float | None = None
    power_all: float | None = None
    n_placebo: int | None = None
    randomized_placebo: int | None = None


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
    simulated_power: Column | None = None
    n_total: tuple[int | None, ...] | None = None
    clusters_control: tuple[int | None, ...] | None = None

    @property
    def sizes(self) -> tuple[int | None, ...] | None:
        """The participants or clusters needed, whichever the layout counts."""
        return self.n_control or self.n_total or self.clusters_control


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
class Checked:
    """The power that check.R is held to: that of one analysis of the primary endpoint, at the full size."""

    power: float
    se: float
    basis: Literal["exact", "simulated", "approximate"]
    is_the_trial_s: bool
