"""Blinded re-estimation from the pooled rate, summed exactly (Friede, Mitchell and Müller-Velten 2007)."""

from dataclasses import dataclass, field

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.binary.region import Region, binomial, tails
from reportgen.stats.binary.rule import Rule
from reportgen.stats.numeric import Array

_NEGLIGIBLE = 1e-14  # pilot outcomes less likely than this are left out of the sum


@dataclass(frozen=True)
class BlindedReestimation:
    """A pilot whose pooled count of successes, s, sets the final sizes to `finals[s]`."""

    rule: Rule
    pilot: Arms
    finals: tuple[Arms, ...]
    _regions: dict[Arms, Region] = field(default_factory=dict, compare=False)

    def _pilots(self, rates: Arms) -> tuple[Array, Array, Array]:
        """The test count, control count and chance of every pilot outcome that matters."""
        (test, test_chances), (control, control_chances) = (
            binomial(n, np.array([rate])) for n, rate in zip(self.pilot, rates, strict=True)
        )
        chances = np.outer(test_chances, control_chances)
        i, j = np.nonzero(chances > _NEGLIGIBLE)
        return test[0, i], control[0, j], chances[i, j]

    def size_chances(self, rates: Arms) -> tuple[Array, Array]:
        """Each final total, and its chance."""
        test, control, chances = self._pilots(rates)
        totals, which = np.unique([sum(final) for final in self.finals], return_inverse=True)
        return totals, np.bincount(which[test + control], chances, len(totals))

    def chance(self, rates: Arms) -> float:
        """The chance that the final test, on everyone and at the unadjusted level, rejects."""
        test, control, chances = self._pilots(rates)
        final_totals = np.array([sum(final) for final in self.finals])[test + control]
        total = 0.0
        for size in np.unique(final_totals):
            here = final_totals == size
            final = self.finals[(test + control)[here][0]]
            total += chances[here] @ self._after(final, test[here], control[here], rates)
        return float(min(total, 1))

    def _after(self, final: Arms, test: Array, control: Array, rates: Arms) -> Array:
        """The chance of rejecting after each of these pilots, which all lead to the same final size."""
        if final not in self._regions:
            self._regions[final] = self.rule.region(final)
        at_least = tails(*binomial(final.test - self.pilot.test, np.array([rates.test])))
        later, weights = binomial(final.control - self.pilot.control, np.array([rates.control]))

        def in_all(least: Array) -> Array:
            return at_least((least - test[:, None]).reshape(1, -1)).reshape(least.shape)

        return np.asarray(self._regions[final].given(control[:, None] + later, in_all) @ weights[0])
