"""What every simulator takes and gives: a random stream for each arm, and an estimate for each look and trial."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.random import RandomState

from reportgen.stats.numeric import Array


class Streams(NamedTuple):
    """An arm's data come only from its own stream, so equally seeded control streams give one control arm."""

    test: RandomState
    control: RandomState


class Estimates(NamedTuple):
    """Each is float64, of shape (looks, trials). A trial with no finite estimate has estimate 0 and an infinite SE."""

    estimate: Array
    se: Array

    @classmethod
    def blank(cls, looks: int, trials: int) -> "Estimates":
        """Trials that have no estimate yet."""
        return cls(np.zeros((looks, trials)), np.full((looks, trials), np.inf))

    @classmethod
    def where(cls, exists: Array, estimate: Array, se: Array) -> "Estimates":
        """These estimates, in the trials where one exists."""
        return cls(np.where(exists, estimate, 0.0), np.where(exists, se, np.inf))

    def record(self, look: int, block: slice, fitted: "Estimates") -> None:
        """Fill in one look at a block of trials."""
        self.estimate[look, block], self.se[look, block] = fitted


def blocks(trials: int, cells_per_trial: int, cells_per_block: int) -> Iterator[slice]:
    """The trials, a few at a time, so that working arrays stay in the cache."""
    _keep_freed_memory()
    step = max(cells_per_block // cells_per_trial, 1)
    for start in range(0, trials, step):
        yield slice(start, min(start + step, trials))


def _keep_freed_memory() -> None:
    """Have the allocator reuse one block's memory for the next; fetching it anew doubles a simulation's time.

    glibc keeps up to twice the largest allocation that it has freed (mallopt(3), M_MMAP_THRESHOLD). This one is never
    written to, so it occupies nothing, and other allocators are unaffected.
    """
    np.empty(2**24, dtype=np.uint8)
