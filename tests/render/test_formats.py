import math
import random

import pytest

from reportgen import formats


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [  # Worked by hand. The first two are 0.93405, from the Xeloda memo, as two processors compute it.
        (0.9340499999999999, 4, "0.9341"),
        (0.93405, 4, "0.9341"),
        (0.93404999, 4, "0.9340"),
        (2.675, 2, "2.68"),
        (-0.125, 2, "−0.13"),
        (1234.5, 0, "1,235"),
        (-0.00004, 4, "0.0000"),
    ],
)
def test_a_half_rounds_away_from_zero(value, places, text):
    assert formats.fixed(value, places) == text


@pytest.mark.parametrize(
    "name", ["fixed", "count", "significant", "plain", "rate", "effect", "percent", "share", "chance", "tail"]
)
def test_the_last_bits_never_change_what_is_printed(name):
    show, draw = getattr(formats, name), random.Random(1)
    halves = [(10 * draw.randrange(10**places) + 5) / 10 ** (places + 1) for places in range(7) for _ in range(40)]
    for value in [*halves, *(10.0**power for power in range(-6, 4)), 2.0, 0.9995, 0.9999]:
        assert len({show(value + step * math.ulp(value)) for step in (-4, -1, 0, 1, 4)}) == 1, value
