"""The effect that the control has shown, and the M1 and M2 that follow from it."""

import math
from dataclasses import dataclass

from reportgen.endpoints import history_keys
from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale, two_sided_z
from reportgen.stats.numeric import Num
from reportgen.stats.retention import RatioTest, Synthesis


@dataclass(frozen=True)
class HistoricalEffect:
    """The control's effect, as placebo's loss. `half_width` runs from it down to the limit that M1 starts from."""

    given: history_keys.History
    scale: Scale
    effect: float
    se: float | None
    half_width: float
    widening: float = 1.0  # t over z, where the limits are Hartung and Knapp's
    quoted: Quoted | None = None  # where the effect is a single estimate, whose limits may be off centre

    def normal_half_width(self, confidence: float) -> float:
        """From the estimate to the normal confidence limit that is nearer to no effect."""
        se = self.quoted.se_below if self.quoted else self.se
        return two_sided_z(confidence) * (se or 0.0)

    def discounted(self, loss: Num) -> Num:
        """An effect after both discounts."""
        return self.scale.loss((self.scale.amount(loss) - self.given.discount) * (1 - self.given.discount_fraction))

    def allowed(self, loss: Num) -> Num:
        """The part of an effect that may be lost."""
        return self.scale.loss((1 - self.given.retention) * self.scale.amount(loss))

    @property
    def m1(self) -> float | None:
        """The effect of the active control; None if history does not show that it has one."""
        m1 = float(self.discounted(self.effect - self.half_width))
        return m1 if m1 > 1e-12 else None

    @property
    def m2(self) -> float | None:
        """The largest acceptable loss."""
        return None if self.m1 is None else float(self.allowed(self.m1))

    def discounted_se(self, loss: Num) -> Num:
        """The standard error of a discounted effect: on the retention scale, the fraction shrinks it too."""
        se = (self.se or 0.0) * self.widening * math.sqrt(self.given.variance_inflation)
        amount_se = self.scale.amount_se(loss, se) * (1 - self.given.discount_fraction)
        return amount_se / self.scale.amount_se(self.discounted(loss), 1.0)

    def retention_test(self, effect: Num | None = None) -> Synthesis:
        """The test of retention against this history, or against another estimate of the effect."""
        kind = RatioTest if self.scale.linear else Synthesis
        effect = self.effect if effect is None else effect
        return kind(
            self.discounted(effect), self.discounted_se(effect), 1 - self.given.retention, self.given.variance_inflation
        )

    def retained(self, loss: float) -> float | None:
        """The share of M1 that is left after this loss."""
        return None if self.m1 is None else float(1 - self.scale.amount(loss) / self.scale.amount(self.m1))
