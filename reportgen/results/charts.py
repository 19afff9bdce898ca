"""What a figure shows, as plain data."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from reportgen.results.values import Curve


@dataclass(frozen=True)
class Line:
    """Style 0 is the design's own; a negative one is a grey line for reference."""

    label: str
    curve: Curve
    style: int = 0
    points: bool = False


@dataclass(frozen=True)
class Guide:
    """A straight line at a value that matters: a level, a target, a margin."""

    value: float
    label: str = ""


@dataclass(frozen=True)
class Panel:
    """Lines on one pair of axes. `marks` are the design's own points."""

    x_label: str
    y_label: str
    lines: tuple[Line, ...]
    marks: tuple[tuple[float | None, float | None], ...] = ()
    levels: tuple[Guide, ...] = ()
    uprights: tuple[Guide, ...] = ()
    y_kind: Literal["plain", "percent", "from_zero", "log"] = "plain"
    y_most: float | None = None
    x_log: bool = False
    notes: tuple[tuple[float, float, str], ...] = ()  # words that are centred on a point


@dataclass(frozen=True)
class Row:
    """An estimate with its interval; a limit of None runs off the axis."""

    label: str
    estimate: float | None
    text: str
    limits: tuple[float | None, float | None] | None = None
    weight: float | None = None
    strong: bool = False
    tick: float | None = None
    bar: bool = False


@dataclass(frozen=True)
class Intervals:
    """Rows against one axis, as in a forest plot."""

    x_label: str
    rows: tuple[Row, ...]
    uprights: tuple[Guide, ...]
    log: bool


@dataclass(frozen=True)
class Chart:
    """A figure. `alt` says what it shows to someone who cannot see it."""

    alt: str
    content: tuple[Panel, ...] | Intervals

    @property
    def height(self) -> float:
        """In inches; the width is always the text's."""
        if isinstance(self.content, Intervals):
            return 0.85 + 0.24 * len(self.content.rows)
        if len(self.content) == 1:
            return max(2.5, 0.9 + 0.25 * (len(self.content[0].lines) + len(self.content[0].levels)))
        labels = {line.label for panel in self.content for line in panel.lines if line.label}
        return 2.15 + (0.2 * ((len(labels) + 1) // 2) if len(labels) > 1 else 0)


Charts: TypeAlias = Iterator[tuple[str, Chart]]  # each by the name of its file
WIDTH = 6.3


def size_ceiling(lines: Iterable[Line], planned: float) -> float:
    """Sizes run to infinity near the margin, so the axis stops at a few times the largest line's middle."""
    middles = [sorted(ys)[len(ys) // 2] for line in lines if (ys := [y for y in line.curve.y if y is not None])]
    return 3.5 * max([planned, *middles])
