"""The order in which a trial makes its claims, and when it stops. Power, simulation and verdicts all follow this."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from reportgen.spec.design import Design
from reportgen.stats.numeric import Array


class Test(NamedTuple):
    """Of one endpoint, by its position: against its margin or limits, or for superiority."""

    endpoint: int
    superiority: bool = False


class Claim(NamedTuple):
    """It is shown once all its tests cross at one analysis, if the claim that it comes `after` has been shown."""

    tests: tuple[Test, ...]
    after: int | None = None


class Course(NamedTuple):
    """For each claim, the trials that show it; and for each analysis, those that end there."""

    shown: Array
    ended: Array


@dataclass(frozen=True)
class Order:
    """The first claim is the trial's success. The trial stops early once the claim `stops_at` is shown."""

    claims: tuple[Claim, ...] = (Claim((Test(0),)),)
    stops_at: int = 0

    @classmethod
    def of(cls, design: Design) -> Self:
        """The primary and co-primary endpoints together, and then the later steps of any hierarchy."""
        claims = [Claim(tuple(map(Test, range(len(design.primaries)))))]
        for number, step in enumerate(design.hierarchy.steps[1:] if design.hierarchy else (), 1):
            test = Test(design.position_of(step.endpoint), step.claim == "superiority")
            claims.append(Claim((test,), (step.after or number) - 1))
        if not (design.interim and design.interim.stop_for == "superiority"):
            return cls(tuple(claims))
        return cls(tuple(claims), next(i for i, claim in enumerate(claims) if claim.tests[0].superiority))

    @property
    def tests(self) -> list[Test]:
        """Those of every claim."""
        return [test for claim in self.claims for test in claim.tests]

    @property
    def branches(self) -> int:
        """How many claims have no other after them."""
        return len(set(range(len(self.claims))) - {claim.after for claim in self.claims})

    def follow(self, crossed: Sequence[Array], futile: Array) -> Course:
        """Run trials to their end. Each claim's `crossed`, and `futile`, have the analyses along their first axis.

        A claim that has been shown stands, whatever the later analyses hold.
        """
        running = np.ones(futile.shape[1:], dtype=bool)
        shown = np.zeros((len(self.claims), *running.shape), dtype=bool)
        ended = np.zeros(futile.shape, dtype=bool)
        for look in range(len(futile)):
            for i, claim in enumerate(self.claims):
                is_tested = running if claim.after is None else running & shown[claim.after]
                shown[i] |= is_tested & crossed[i][look]
            ended[look] = running if look == len(futile) - 1 else running & (shown[self.stops_at] | futile[look])
            running = running & ~ended[look]
        return Course(shown, ended)
