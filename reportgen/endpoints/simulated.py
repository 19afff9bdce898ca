"""What an endpoint is given to simulate, and what it gives back."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import Array


class Enrolment(NamedTuple):
    """One simulated trial's data. `sizes` are whole and cumulative, at each analysis, in the endpoint's own unit."""

    sizes: tuple[Arms, ...]
    participants: Arms | None  # evaluable, in the whole trial

    @property
    def by_look(self) -> Arms:
        """Each arm's sizes as a column, to broadcast over trials."""
        return Arms(*np.array(self.sizes).T[:, :, None])


class Statistics(NamedTuple):
    """The normal quantiles of simulated p-values, each of shape (looks, trials). A large one rejects.

    `upper` is there for equivalence alone, and `superiority` only where the trial claims that.
    """

    lower: Array
    upper: Array | None = None
    superiority: Array | None = None

    @property
    def weaker(self) -> Array:
        """The statistic that decides non-inferiority or equivalence."""
        return self.lower if self.upper is None else np.minimum(self.lower, self.upper)

    @classmethod
    def stacked(cls, parts: Sequence["Statistics"]) -> "Statistics":
        """Those of several test arms, one after another along the first axis."""
        lower, *others = zip(*parts, strict=True)
        return cls(np.concatenate(lower), *(None if z[0] is None else np.concatenate(z) for z in others))

    def reordered(self, order: Array) -> "Statistics":
        """The same trials in another order."""
        return Statistics(self.lower[:, order], *(None if z is None else z[:, order] for z in self[1:]))
