"""The values that a sensitivity table tries when the design names none."""

import numpy as np


def round_grid(centre: float, step: float, multiples: range) -> list[float]:
    """Values about `centre`, a round step apart that is near `step`."""
    power = 10.0 ** np.floor(np.log10(step))
    step = min((m * power for m in (1, 2, 2.5, 5, 10)), key=lambda round_step: abs(np.log(round_step / step)))
    return [float(f"{centre + i * step:.10g}") if abs(centre + i * step) > step * 1e-9 else 0.0 for i in multiples]
