"""What an endpoint is told of the finished design, so that it can draw its own figures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from reportgen.results.interim import Interim
from reportgen.results.margin import History, Margin
from reportgen.results.size import Size
from reportgen.results.values import Curve
from reportgen.stats.approximation import Arms


@dataclass(frozen=True)
class Planned:
    """`axes` are close steps over each sensitivity table, and `curves` are those that every type has."""

    margin: Margin
    history: History | None
    size: Size | None
    participants: Arms | None
    interim: Interim | None
    axes: Mapping[str, Sequence[float]]
    curves: Mapping[str, Curve]
    needed: Callable[[Any], float]  # the unrounded size that the whole trial needs, under a variation on the endpoint
