"""Runs a simulation in batches, each with seeds of its own, so that the answer is the same on any number of cores."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from numpy.random import SFC64, RandomState, SeedSequence

from reportgen import progress
from reportgen.cores import cores
from reportgen.stats.numeric import Array

_BATCH_MICROSECONDS = 40_000
_SMALLEST_BATCH, _LARGEST_BATCH = 100, 10_000


class Batch(NamedTuple):
    """Some of a simulation's trials."""

    trials: int
    key: tuple[int, ...]

    def stream(self, *purpose: int) -> RandomState:
        """Random numbers for one purpose. Unlike `Generator`, `RandomState` keeps its streams between releases."""
        return RandomState(SFC64(SeedSequence(self.key[0], spawn_key=(*self.key[1:], *purpose))))


def shares(count: Callable[[Batch], Array], trials: int, cost: float, key: tuple[int, ...]) -> Array:
    """What `count` finds in each batch, as shares of all the trials. `key` is the seed, and then what is simulated."""
    size = int(np.clip(_BATCH_MICROSECONDS / cost, _SMALLEST_BATCH, _LARGEST_BATCH))
    starts = range(0, trials, size)
    batches = [Batch(min(size, trials - start), (*key, number)) for number, start in enumerate(starts)]
    pool, total = ThreadPoolExecutor(min(cores(), len(batches))), np.zeros(1, dtype=np.int64)
    try:
        for done, counts in enumerate(pool.map(count, batches), 1):
            total = total + counts
            progress.report(f"simulated {min(done * size, trials):,} of {trials:,}")
    finally:
        pool.shutdown(cancel_futures=True)
    return total / trials
