"""Interim analyses: their boundaries as planned, and as the information really falls."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from reportgen.spec.stopping import ConditionalPower, Interim, OwnSpending
from reportgen.stats import sequential
from reportgen.stats.numeric import Array, Num, root, upper_z
from reportgen.stats.sequential import At, Bound, Boundaries, Spending


def _efficacy_rules(given: Interim, alpha: float, times: Sequence[float], is_last: bool) -> list[Bound]:
    """How each bound so far is set. The last analysis spends all the error that is left, whatever its information."""
    rule = given.efficacy
    rules: list[Bound]
    if isinstance(rule, OwnSpending):
        rules = [Spending(error) for error in rule.cumulative_alpha[: len(times)]]
    elif rule in sequential.INTERIM_Z:
        rules = [At(sequential.INTERIM_Z[str(rule)])] * len(times)
    else:
        rules = [Spending(error) for error in sequential.spent(rule, alpha, np.minimum(times, 1.0))]
    return [*rules[:-1], Spending(alpha)] if is_last else rules


@dataclass(frozen=True)
class Looks:
    """`drift` is the expected z at the last analysis that gives one test the `target` power, where there is one.

    The futility bounds are set under `futility_drift`.
    """

    given: Interim
    alpha: float
    bounds: Boundaries
    target: float | None = None
    drift: float | None = None
    futility_drift: float = 0.0

    @classmethod
    def planned(cls, given: Interim, alpha: float, target: float | None) -> Self:
        """The boundaries at the planned information."""
        bounds = sequential.boundaries(given.looks, _efficacy_rules(given, alpha, given.looks, is_last=True))
        looks = cls(given, alpha, bounds, target)
        if target is None:
            return looks

        def spare_power(drift: float) -> float:
            return looks._with_futility(drift).bounds.power(drift) - target

        drift = float(root(spare_power, 0.0, 2 * (min(bounds.efficacy) + 4), 1e-10))
        return replace(looks._with_futility(drift), drift=drift)

    def expecting(self, drift: float) -> Self:
        """For a size that is given. Conditional power is under the design's own effect, whatever power that has."""
        return self._with_futility(drift) if isinstance(self.given.futility, ConditionalPower) else self

    def _futility_rules(self, times: Sequence[float], drift: float, final_bound: float) -> list[Bound]:
        rule = self.given.futility
        if isinstance(rule, ConditionalPower):
            return [
                At(sequential.z_with_conditional_power(rule.conditional_power, t, drift, final_bound)) for t in times
            ]
        if rule is None or self.target is None:
            return []
        return [Spending(error) for error in sequential.spent(rule, 1 - self.target, np.array(times))]

    def _with_futility(self, drift: float) -> Self:
        given = self.given
        if given.futility is None:
            return self
        ignoring_futility = self.for_later_claims.bounds.efficacy
        efficacy: Sequence[Bound] = [At(z) for z in ignoring_futility]
        if given.binding:
            efficacy = _efficacy_rules(given, self.alpha, given.looks, is_last=True)

        def bounds(final_bound: float) -> Boundaries:
            futility = self._futility_rules(given.looks[:-1], drift, final_bound)
            return sequential.boundaries(given.looks, efficacy, futility, drift, given.binding)

        final_bound = ignoring_futility[-1]
        if given.binding and isinstance(given.futility, ConditionalPower):  # each then depends on the other
            final_bound = root(lambda z: bounds(z).efficacy[-1] - z, final_bound - 3, final_bound, 1e-9)
        return replace(self, bounds=bounds(final_bound), futility_drift=drift)

    @cached_property
    def for_later_claims(self) -> "Looks":
        """A later claim can be false where the first is far from futile, so its bounds never count on futility."""
        return Looks.planned(self.given.model_copy(update={"futility": None, "binding": False}), self.alpha, None)

    @property
    def cumulative_alpha(self) -> list[float]:
        """The type I error spent up to each analysis."""
        counted_on = self.bounds if self.given.binding else replace(self.bounds, futility=())
        crossing = np.cumsum(counted_on.stopping(0.0)[0]).tolist()
        rules = _efficacy_rules(self.given, self.alpha, self.given.looks, is_last=True)
        pairs = zip(rules, crossing, strict=True)
        return [rule.cumulative if isinstance(rule, Spending) else chance for rule, chance in pairs]

    @property
    def inflation(self) -> float | None:
        """For one test, the maximum size over that of a single analysis with the same power."""
        if self.drift is None:
            return None
        return float((self.drift / (upper_z(self.alpha) + ndtri(self.target))) ** 2)

    @cached_property
    def _probits(self) -> tuple[Array, Array]:
        drifts = np.linspace(-3, 10, 40)
        return drifts, ndtri(np.clip([self.bounds.power(drift) for drift in drifts], 1e-15, 1 - 1e-12))

    def interpolated_power(self, drifts: Num) -> Num:
        """One test's power over a whole array of drifts."""
        return ndtr(np.interp(drifts, *self._probits))

    def reached(self, information: Sequence[float], is_last: bool) -> Boundaries:
        """The bounds of the analyses so far, by the same rules at the information that each reached."""
        efficacy = _efficacy_rules(self.given, self.alpha, information, is_last)
        interim = information[:-1] if is_last else information
        futility = self._futility_rules(interim, self.futility_drift, self.bounds.efficacy[-1])
        return sequential.boundaries(information, efficacy, futility, self.futility_drift, self.given.binding)
