"""Verdicts on observed results."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

from reportgen.results.arms import AgainstPlacebo
from reportgen.results.margin import Interval

Decision = Literal["success", "continue", "futility", "failure", "incomplete"]
Standing = Literal["shown", "not_shown", "not_tested", "no_result"]


@dataclass(frozen=True)
class Retained(Interval):
    published_power: float | None = None


@dataclass(frozen=True)
class Adjusted(Interval):
    p_value: float
    naive: Interval  # at the same level, as if there had been one analysis


@dataclass(frozen=True)
class Verdict:
    decision: Decision
    look: int | None
    steps: tuple[Standing, ...]
    shown_at: tuple[int | None, ...] = ()  # for each step, the analysis that showed it
    unsupported_at: tuple[int | None, ...] = ()  # and its latest analysis, if that is later and would not show it
    lacking_sets: tuple[str, ...] = ()  # the analysis sets that a step awaits, though it has some result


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
    decision: Decision | None = None
    futility_z: float | None = None
    futile: bool = False
    adjusted: Adjusted | None = None
    endpoint: str | None = None  # where the trial has several
    arm: str | None = None  # the test arm, where the trial has several
    adjusted_p_value: float | None = None  # for their number
    first_test: AgainstPlacebo | None = None  # with a placebo arm
    analysis_set: str | None = None
    decides: bool = True  # whether it counts in the trial's verdict
    tested: bool = True  # whether every test that must come first has succeeded

    @property
    def succeeds(self) -> bool:
        """Whether it shows the trial's objective."""
        return bool(self.noninferior if self.equivalent is None else self.equivalent)

    def untested(self) -> Self:
        """The same figures with no claim, since a test that must come first has failed."""
        unclaimed: dict[str, Any] = {
            key: False for key in ("noninferior", "equivalent", "superior") if getattr(self, key)
        }
        return replace(self, tested=False, **unclaimed)

    @property
    def label(self) -> str:
        """Its name, with that of its endpoint or its test arm unless that is in it already."""
        subject = self.endpoint or self.arm
        is_plain = subject is None or subject.lower() in self.name.lower()
        return self.name if is_plain else f"{self.name}, {subject}"
