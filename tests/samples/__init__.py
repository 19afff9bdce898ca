"""What the suite over the tables needs of each endpoint type: one module, under the type's name.

`METHODS` gives each method's scales and forms. `sample` draws a design's own keys. `mirror` counts the outcome the
other way, in place, and `NO_MIRROR` lists the scales on which that is another trial.
"""

from typing import NamedTuple


class Sample(NamedTuple):
    margin: float  # a sensible size for it, in logs for a ratio
    keys: dict  # merged over the design
    arms: dict | None = None  # an observed result, where it can be given arm by arm
