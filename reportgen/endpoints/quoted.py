"""An estimate as someone printed it, whose limits need not be centred on it and are never moved to be."""

from dataclasses import dataclass, replace

from reportgen.endpoints.history_keys import Estimate, HistoricalTrial
from reportgen.endpoints.scale import Scale, two_sided_z

_OFF_CENTRE = 0.05  # of the interval's width: more than rounding usually explains


@dataclass(frozen=True)
class Quoted:
    """A benefit. `se` comes from the interval's whole width, and `se_below` and `se_above` each from its own side."""

    estimate: float
    se: float
    se_below: float
    se_above: float
    typed_z: float | None = None  # the normal quantile of the typed limits, where there are any
    typed_limits: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def read(cls, given: Estimate | HistoricalTrial, scale: Scale) -> "Quoted":
        """From an estimate with its limits, or with its standard error."""
        estimate = float(scale.benefit(given.estimate))
        if given.se is not None:
            return cls(estimate, given.se, given.se, given.se)
        z = two_sided_z(given.level)
        lower, upper = sorted(float(scale.benefit(limit)) for limit in (given.lower, given.upper))
        width, below, above = upper - lower, estimate - lower, upper - estimate
        return cls(estimate, width / (2 * z), below / z, above / z, z, (lower, upper))

    @classmethod
    def read_allowing_for_rounding(cls, given: Estimate | HistoricalTrial, scale: Scale) -> "Quoted":
        """The same, but where the centred limit rounds to the typed one, the centred one is the more precise."""
        quoted = cls.read(given, scale)
        if quoted.typed_z is None:
            return quoted
        half_width = quoted.typed_z * quoted.se
        centred = quoted.estimate - half_width, quoted.estimate + half_width
        lower, upper = (
            own if abs(scale.value(own) - scale.value(typed)) <= given.half_unit * (1 + 1e-9) else typed
            for own, typed in zip(centred, quoted.typed_limits, strict=True)
        )
        below, above = (quoted.estimate - lower) / quoted.typed_z, (upper - quoted.estimate) / quoted.typed_z
        return replace(quoted, se_below=below, se_above=above, typed_limits=(lower, upper))

    def turned_round(self) -> "Quoted":
        """The second arm versus the first."""
        lower, upper = self.typed_limits
        return Quoted(-self.estimate, self.se, self.se_above, self.se_below, self.typed_z, (-upper, -lower))

    def is_typed_at(self, z: float) -> bool:
        """Whether the limits at this normal quantile are the typed ones."""
        return self.typed_z is not None and abs(z - self.typed_z) < 1e-9

    def limits(self, z: float) -> tuple[float, float]:
        """The limits at a normal quantile: as typed at their own, and otherwise each side converted by itself."""
        if self.is_typed_at(z):
            return self.typed_limits
        return self.estimate - z * self.se_below, self.estimate + z * self.se_above

    def z_against(self, null: float) -> float:
        """The statistic against a null value, with the standard error of the side that faces it."""
        facing = self.se_below if null < self.estimate else self.se_above
        if self.typed_z is not None and null in self.typed_limits:  # exactly, so that a tie stays a tie
            return self.typed_z if null == self.typed_limits[0] else -self.typed_z
        return (self.estimate - null) / (facing or self.se)

    @property
    def off_centre(self) -> bool:
        """Whether the estimate lies far enough from the middle of its interval to be remarked on."""
        return abs(self.se_below / (self.se_below + self.se_above) - 0.5) > _OFF_CENTRE
