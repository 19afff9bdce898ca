"""What blinded sample size re-estimation asks of an endpoint."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array, round_up


class ReviewOutcome(NamedTuple):
    """The trial with its re-estimation, at one true value of the control rate or SD."""

    type1_error: float
    power: float
    totals: Array
    chances: Array  # of each final total


class BlindedReview(NamedTuple):
    """`key` is the assumption that is re-estimated. There is no `outcome` at a value that cannot be true."""

    key: str
    outcome: Callable[[float], ReviewOutcome | None]
    pooled_rate: float | None = None


@dataclass(frozen=True)
class FinalSizes:
    """Turns the formula's control arm into final sizes between the least, which may be the pilot, and the most."""

    ratio: float
    pilot: Arms
    most: Arms
    least: Arms

    @classmethod
    def between(cls, pilot_total: int, max_total: int, ratio: float, min_total: int | None = None) -> Self:
        """From totals, each split as near to the ratio as it can be."""

        def split(total: int) -> Arms:
            control = round(total / (1 + ratio))
            return Arms(total - control, control)

        return cls(ratio, split(pilot_total), split(max_total), split(min_total or pilot_total))

    def final(self, controls: float) -> Arms:
        """Both arms, when the formula asks for this many controls."""
        if not controls < self.most.control - 1:
            return self.most
        control = round_up(controls)
        if control <= self.least.control:
            return self.least
        return Arms(min(max(round_up(self.ratio * control), self.least.test), self.most.test), control)
