"""What an analysis makes of one observed result."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.endpoints.quoted import Quoted
from reportgen.stats.numeric import upper_z
from reportgen.stats.student import t_tail


@dataclass(frozen=True)
class Inference:
    """An observed result, in benefits. `z` is the printed statistic; `p_value_z` is its p-value's normal quantile."""

    method: str
    estimate: float
    se: float
    lower: float
    upper: float
    margin: float
    z: float
    p_value_z: float
    superiority_z: float
    z_upper: float = np.inf
    p_value_z_upper: float = np.inf
    df: float | None = None
    has_critical_value: bool = True  # an unconditional exact test has only its p-value
    quoted: Quoted | None = None  # for a result that was given as an estimate

    @classmethod
    def normal(cls, method: str, estimate: float, se: float, margins: tuple[float, float], critical: float) -> Self:
        """The z tests and the interval of an estimate. For non-inferiority the upper margin is infinite."""
        lower, upper = margins
        with np.errstate(all="ignore"):
            z, superiority_z, z_upper = (np.array([estimate - lower, estimate, upper - estimate]) / se).tolist()
        limits = estimate - critical * se, estimate + critical * se
        return cls(method, estimate, se, *limits, lower, z, z, superiority_z, z_upper, z_upper)

    @classmethod
    def from_quoted(cls, method: str, quoted: Quoted, margins: tuple[float, float], critical: float) -> Self:
        """The same for an estimate that keeps the limits that it was quoted with."""
        lower, upper = margins
        z, superiority_z = quoted.z_against(lower), quoted.z_against(0.0)
        z_upper = -quoted.z_against(upper) if np.isfinite(upper) else np.inf
        limits = quoted.limits(critical)
        return cls(
            method, quoted.estimate, quoted.se, *limits, lower, z, z, superiority_z, z_upper, z_upper, quoted=quoted
        )

    def with_t_tails(self, df: float) -> Self:
        """The same statistics, referred to the t distribution."""
        z, superiority_z, z_upper = (upper_z(t_tail(t, df)) for t in (self.z, self.superiority_z, self.z_upper))
        return replace(self, p_value_z=z, superiority_z=superiority_z, p_value_z_upper=z_upper, df=df)
