"""Tests that a share of the control's historical effect is retained.

The synthesis test is Rothmann and others' (2003); the ratio test is Wang, Chen and Chi's (2006).
A loss is the amount by which the test arm is worse than the control, on the log scale for a ratio;
the effect is placebo's loss.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from reportgen.stats.approximation import Arms, Side
from reportgen.stats.numeric import FAR, Num, density, panels


@dataclass(frozen=True)
class Synthesis:
    """Rejects when the loss is significantly less than `share` of the effect."""

    effect: Num
    se: Num
    share: float  # λ, what may be lost
    inflation: float = 1.0  # the factor by which `se` squared exceeds the historical estimate's own variance

    @property
    def sampling_se(self) -> Num:
        """How the historical estimate would vary if its trials were repeated."""
        return self.se / np.sqrt(self.inflation)

    def z(self, loss: Num, se: Num) -> Num:
        """The test statistic for an observed loss."""
        return (self.share * self.effect - loss) / np.hypot(se, self.share * self.se)

    def critical_loss(self, se: Num, critical: float) -> Num:
        """The largest observed loss that still rejects."""
        return self.share * self.effect - critical * np.hypot(se, self.share * self.se)

    def implied_margin(self, se: Num, critical: float) -> Num:
        """Hung's δ*: the fixed margin that would give the same verdict at this precision."""
        return self.critical_loss(se, critical) + critical * se


@dataclass(frozen=True)
class RatioTest(Synthesis):
    """The same, with retention measured on ratio − 1."""

    def _allowance(self) -> tuple[Num, Num]:
        ratio = np.exp(self.effect)
        return 1 + self.share * (ratio - 1), self.share * ratio * self.se

    def z(self, loss: Num, se: Num) -> Num:
        """The test statistic for an observed loss."""
        allowed, spread = self._allowance()
        return (allowed - np.exp(loss)) / np.hypot(np.exp(loss) * se, spread)

    def critical_loss(self, se: Num, critical: float) -> Num:
        """The largest observed loss that still rejects; −∞ where none does."""
        allowed, spread = self._allowance()
        room = np.maximum(allowed**2 - (critical * spread) ** 2, 0)
        with np.errstate(divide="ignore"):
            return np.log(room / (allowed + critical * np.sqrt(spread**2 + se**2 * room)))

    def published_information(self, loss: float, critical: float, z_power: float) -> float:
        """1/σ² by the paper's equation 16, which drops the historical variance from the null."""
        historical, ratio, c = np.exp(self.effect), np.exp(loss), critical + z_power
        lost = (ratio - 1) / (historical - 1)
        room = ((self.share - lost) * (historical - 1)) ** 2 - (c * lost * historical * self.se) ** 2
        return float((c * ratio) ** 2 / room) if room > 0 and lost < self.share else np.inf

    def published_power(self, observed: float, se: float, loss: float, critical: float) -> float:
        """The paper's equation 15, at an observed trial's standard error and an assumed loss."""
        historical = np.exp(self.effect)
        lost, own = np.expm1(loss) / (historical - 1), np.exp(observed) * se
        null, true = (np.hypot(own, share * historical * self.se) for share in (self.share, lost))
        return float(ndtr(((self.share - lost) * (historical - 1) - critical * null) / true))


@dataclass(frozen=True, kw_only=True)
class RetentionSide(Side):
    """A retention test's power given the historical estimate. Its distance is the true benefit over the control."""

    test: Synthesis

    def power_z(self, sizes: Arms) -> Num:
        """The normal quantile of the power."""
        se = np.sqrt(self.true.per(sizes))
        return (self.test.critical_loss(se, self.critical) + self.distance_from_null) / se

    def closed_form(self, power: float, ratio: float) -> None:
        """The size is found by search."""
        return


def fieller(loss: float, se: float, effect: float, effect_se: float, critical: float) -> tuple[float, float]:
    """Every retained fraction, 1 − loss/effect, that a two-sided test does not reject (Fieller 1954).

    Where the effect is not itself significant, the set is unbounded.
    """
    lead = effect**2 - (critical * effect_se) ** 2
    if lead <= 0:
        return -np.inf, np.inf
    half = critical * np.sqrt(loss**2 * effect_se**2 + se**2 * lead)
    return float(1 - (loss * effect + half) / lead), float(1 - (loss * effect - half) / lead)


def across_trial_error(critical_loss: Callable[[Num], Num], effect: float, effect_se: float, loss: Num, se: Num) -> Num:
    """The chance of success at a true `loss` when history and the trial are both repeated (Hung 2007).

    `critical_loss` turns historical estimates, along a last axis, into the largest losses that succeed.
    """
    z, weights = panels(np.linspace(-FAR, FAR, 41), 12)
    room = critical_loss(effect + effect_se * z) - np.asarray(loss)[..., None]
    return ndtr(room / np.asarray(se)[..., None]) @ (weights * density(z))
