"""Searches over exact operating characteristics: the exact size, and the calibrated critical value."""

from collections.abc import Callable
from functools import cache

import numpy as np

from reportgen.stats.numeric import Array

RUN = 10  # the further sizes that must also have the power


def exact_size(power_at: Callable[[int], float], power: float, guess: int) -> int:
    """The smallest control arm at which exact power, which is saw-toothed, holds for it and the next ten."""
    power_at = cache(power_at)

    def is_far_short(n: int) -> bool:
        return bool(power_at(n) <= power - min(0.15, 0.6 / np.sqrt(n)))

    # Step down to a size that falls short by more than a tooth is high; no smaller one can then succeed.
    size, above, step = guess, guess, 1
    while size > 1 and not is_far_short(size):
        size, above, step = max(1, size - step), size, 2 * step
    while above - size > 4 * RUN:  # the last step was long, and halving it is quicker than walking back
        middle = (size + above) // 2
        size, above = (middle, above) if is_far_short(middle) else (size, middle)
    while True:
        short = next((n for n in range(size + RUN, size - 1, -1) if power_at(n) < power), None)
        if short is None:
            return size
        size = short + 1


def calibrate(
    errors_at: Callable[[float, Array], Array], rates: Array, alpha: float, least: float, most: float
) -> float | None:
    """The smallest critical value, in steps of 0.001, whose type I error is within `alpha` at every rate.

    The error is not monotone in the critical value once the size moves with it, so every step is tried:
    first at the rate that was worst last time, which nearly always settles it.
    """
    worst = rates[:1]
    for step in range(int(np.ceil(least * 1000 - 1e-9)), int(most * 1000) + 1):
        if errors_at(step / 1000, worst)[0] > alpha:
            continue
        errors = np.nan_to_num(errors_at(step / 1000, rates))
        if errors.max() <= alpha:
            return step / 1000
        worst = rates[[errors.argmax()]]
    return None
