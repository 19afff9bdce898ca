"""Verdicts on observed results."""

from dataclasses import dataclass
from typing import Literal

from reportgen.results.margin import Interval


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
    smallest_margin: float | None = None
    smallest_margin_index: float | None = None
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
