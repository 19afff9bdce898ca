"""Draws a chart as SVG, in one style that survives colour blindness and a grey printer."""

import io
import textwrap
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator, NullLocator

from reportgen import formats
from reportgen.figures.svg import finish
from reportgen.results.charts import WIDTH, Chart, Guide, Intervals, Line, Panel

INK, GREY = "#12385c", "#7a7a7a"
# Okabe and Ito's colours, each with a dash pattern of its own.
_STYLES = [
    (INK, "-"),
    ("#d55e00", (0, (5, 2))),
    ("#009e73", (0, (6, 1.5, 1.2, 1.5))),
    ("#cc79a7", (0, (1.2, 1.3))),
    ("#56b4e9", (0, (9, 2))),
    ("#e69f00", (0, (3, 1.2, 1, 1.2, 1, 1.2))),
]
_QUIET = ["-", (0, (5, 2)), (0, (1.2, 1.5))]
_LETTER = 0.056  # inches: the mean width of a letter in a label, with a little to spare
_LABEL_LETTERS = 34
_SETTINGS = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "reportgen",
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "xtick.major.width": 0.5,
    "xtick.major.size": 2.5,
    "ytick.left": False,
    "ytick.major.pad": 0,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.4,
    "axes.axisbelow": True,
    "lines.solid_capstyle": "butt",
}


def _look(style: int) -> dict[str, Any]:
    if style < 0:
        return {"color": GREY, "linestyle": _QUIET[(-style - 1) % 3], "linewidth": 0.8, "zorder": 2}
    color, dashes = _STYLES[style % len(_STYLES)]
    return {"color": color, "linestyle": dashes, "linewidth": 1.2 if style else 1.7, "zorder": 4 if style else 3}


def _short(text: str, width: int, lines: int = 1) -> str:
    wide = sum(ord(c) > 0x2E7F for c in text) / max(len(text), 1)
    return "\n".join(textwrap.wrap(text, int(width / (1 + wide)), max_lines=lines, placeholder="…"))


def _ticks(axis: Axis, low: float, high: float, bins: int, kind: str = "plain") -> None:
    values: Sequence[float] = list(MaxNLocator(bins, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    if kind == "log" and high / low > 6:
        decades = 10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1)
        values = np.outer(decades, [1, 2, 5] if high / low < 10 ** (bins / 3) else [1]).ravel().tolist()
    values = [value for value in values if low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high)]
    places = formats.typed_places([float(f"{value:.9g}") for value in values if abs(value) > 1e-13], most=12)
    show = (
        formats.share if kind == "percent" else formats.plain if kind == "log" else lambda v: formats.fixed(v, places)
    )
    axis.set_major_locator(FixedLocator(values))
    axis.set_major_formatter(FixedFormatter([show(value) for value in values]))
    axis.set_minor_locator(NullLocator())


def _span(values: Sequence[float | None], pad: float, log: bool = False) -> tuple[float, float]:
    known = np.array([value for value in values if value is not None and (value > 0 or not log)] or [1.0])
    low, high = (np.log(x) if log else x for x in (known.min(), known.max()))
    room = pad * (high - low) if high - low > 1e-9 * abs(high) else 0.05 * (abs(high) or 1)
    return (np.exp(low - room), np.exp(high + room)) if log else (low - room, high + room)


def _upright(axes: Axes, guides: Sequence[Guide]) -> None:
    """Each label stands above the axes; one that would touch its neighbour goes a line higher."""
    ends = [-np.inf, -np.inf]
    for guide in sorted(guides, key=lambda guide: guide.value):
        axes.axvline(guide.value, color=GREY, linewidth=0.6, linestyle=(0, (3, 2)), zorder=1)
        if guide.label:
            centre, half = axes.transData.transform((guide.value, 1))[0], 2.3 * len(guide.label)
            tier = 0 if centre - half > ends[0] + 3 else 1
            ends[tier] = centre + half
            place: Any = axes.get_xaxis_transform()
            axes.annotate(guide.label, (guide.value, 1), (0, 3 + 10 * tier), place, "offset points", ha="center")


def _panel(axes: Axes, panel: Panel, bins: int) -> None:
    xs = [x for line in panel.lines for x in line.curve.x] + [x for x, _ in panel.marks]
    ys = [y for line in panel.lines for y in line.curve.y] + [y for _, y in panel.marks]
    ys += [up for _, up, _ in panel.notes]
    ys += [guide.value for guide in panel.levels] + [0.0] * (panel.y_kind == "from_zero")
    left, right = _span(xs + [guide.value for guide in panel.uprights], 0.015, panel.x_log)
    low, high = _span([min(y, panel.y_most or y) for y in ys if y is not None], 0.06, panel.y_kind == "log")
    if panel.y_kind == "percent" and high - low < 0.1:  # or a flat line would be magnified into a slope
        low, high = (low + high) / 2 - 0.05, (low + high) / 2 + 0.05
    low = 0 if panel.y_kind == "from_zero" else max(low, 0) if panel.y_kind == "percent" else low
    high = min(high, 1.01) if panel.y_kind == "percent" else high
    high = max([high, *(1.3 * guide.value for guide in panel.levels if panel.y_kind == "from_zero")])
    if panel.x_log:
        axes.set_xscale("log")
    if panel.y_kind == "log":
        axes.set_yscale("log")
    axes.set(xlim=(left, right), ylim=(low, high), xlabel=panel.x_label, ylabel=panel.y_label)
    _ticks(axes.xaxis, left, right, bins, "log" if panel.x_log else "plain")
    _ticks(axes.yaxis, low, high, 6, panel.y_kind)
    axes.grid(not panel.notes, axis="y")
    axes.spines["left"].set_visible(False)
    for line in panel.lines:
        x, y = (np.array(values, dtype=float) for values in line.curve)
        axes.plot(x, y, marker="s" if line.points else "", markersize=3.5, **_look(line.style))
    for guide in panel.levels:
        axes.axhline(guide.value, color="black", linewidth=0.5, zorder=1.5)
    _upright(axes, panel.uprights)
    for across, up, text in panel.notes:
        axes.text(across, up, text, ha="center", va="center")
    for point in panel.marks:
        if None not in point:
            axes.plot(*np.array(point, dtype=float), "o", color=INK, markersize=6, markeredgecolor="white", zorder=5)


class _Name(NamedTuple):
    """A line's label, and the point at which the line ends."""

    y: float
    x: float
    text: str
    look: dict[str, Any]


def _names(axes: Axes, panel: Panel) -> list[_Name]:
    """From the bottom up, in points."""
    (low, high), right, names = axes.get_ylim(), axes.get_xlim()[1], []
    ends = [(right, g.value, g.label, {"color": "black", "linewidth": 0.5}) for g in panel.levels]
    for line in panel.lines:
        known = [(x, y) for x, y in zip(*line.curve, strict=True) if x is not None and y is not None]
        ends.append((*max(known, default=(right, high)), line.label, _look(line.style)))
    for x, y, label, look in ends:
        if label:
            across, up = axes.transData.transform((x, min(max(y, low), high)))
            names.append(_Name(up, across, _short(label, _LABEL_LETTERS, 2), look))
    return sorted(names, key=lambda name: name.y)


def spread(wanted: Sequence[float], heights: Sequence[float], low: float, high: float) -> list[float]:
    """Centres for labels, in rising order, as near to those wanted as they can be without overlapping."""
    squeeze = min(1, (high - low) / sum(heights))
    tops = np.cumsum(heights) * squeeze
    stacked = tops - np.array(heights) * squeeze / 2
    # Each label's lift above a tight stack cannot be less than the last one's, so pool neighbours that disagree.
    pools: list[list[float]] = []
    for lift in np.array(wanted) - stacked:
        pools.append([lift])
        while len(pools) > 1 and np.mean(pools[-2]) > np.mean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    lifts = [min(max(float(np.mean(pool)), low), high - tops[-1]) for pool in pools for _ in pool]
    return [float(centre) for centre in stacked + lifts]


def _label_ends(figure: Figure, axes: Axes, panel: Panel) -> None:
    """Name each line in the right margin: at its end if all the ends stand apart, or else by a sample of its stroke."""
    names, box, inches = _names(axes, panel), axes.get_window_extent(), figure.dpi_scale_trans
    heights = [13 + 9 * name.text.count("\n") for name in names]
    ys = spread([name.y for name in names], heights, box.y0 - 12, min(box.y1 + 12, figure.bbox.y1))
    direct = all(np.diff([name.y for name in names]) > 3) and all(name.x > box.x1 - 10 for name in names)
    for y, name in zip(ys, names, strict=True):
        if direct:
            leader = {"color": name.look["color"], "linewidth": 0.4}
            stroke, look, start = [(box.x1 + 1, name.y), (box.x1 + 11, y)], leader, box.x1 + 14
        else:
            stroke, look, start = [(box.x1 + 7, y), (box.x1 + 25, y)], name.look, box.x1 + 29
        across, up = np.transpose(stroke) / 72
        figure.add_artist(Line2D(across, up, transform=inches, **look))
        figure.text(start / 72, y / 72, name.text, va="center", linespacing=0.95, transform=inches)


def _legend(figure: Figure, lines: Sequence[Line]) -> None:
    """One key under several panels, in a single row if that fits."""
    looks = {line.label: line.style for line in lines if line.label}
    handles = [Line2D([], [], label=_short(label, 48), **_look(style)) for label, style in looks.items()]
    one_row = sum(_LETTER * len(label) + 0.8 for label in looks) < WIDTH
    figure.legend(
        handles=handles,
        loc="lower center",
        ncols=len(handles) if one_row else 2,
        frameon=False,
        handlelength=3,
        columnspacing=2.5,
        borderaxespad=0,
        borderpad=0,
    )


def _label_margin(panel: Panel) -> float:
    """The inches that the names of its lines need, and never so few that figures on one page look unlike."""
    labels = [line.label for line in panel.lines] + [guide.label for guide in panel.levels]
    lines = [line for label in labels for line in _short(label, _LABEL_LETTERS, 2).splitlines()]
    return max(1.6, 0.35 + _LETTER * max(len(line) + sum(ord(c) > 0x2E7F for c in line) for line in lines))


def _panels(figure: Figure, panels: tuple[Panel, ...], height: float) -> None:
    lines = [line for panel in panels for line in panel.lines]
    named = len({line.label for line in lines}) > 1
    bottom = 0.42 + (height - 2.15 if len(panels) > 1 else 0)
    top = 0.34 if any(guide.label for panel in panels for guide in panel.uprights) else 0.1
    slot = WIDTH / len(panels) if len(panels) > 1 else WIDTH - (_label_margin(panels[0]) if named else 1.2)
    start = 0.5 if len(panels) == 1 and not named else 0
    for i, panel in enumerate(panels):
        box = (
            (start + i * slot + 0.66) / WIDTH,
            bottom / height,
            (slot - 0.76) / WIDTH,
            (height - bottom - top) / height,
        )
        axes = figure.add_axes(box)
        _panel(axes, panel, (9, 5, 3)[len(panels) - 1])
        if len(panels) == 1 and named:
            _label_ends(figure, axes, panel)
    if len(panels) > 1 and named:
        _legend(figure, lines)


def _intervals(figure: Figure, chart: Intervals, height: float) -> None:
    labels = [_short(row.label, 36) for row in chart.rows]
    left, right = (0.2 + 0.06 * max(map(len, texts)) for texts in (labels, [row.text for row in chart.rows]))
    axes = figure.add_axes((left / WIDTH, 0.42 / height, (WIDTH - left - right) / WIDTH, (height - 0.76) / height))
    xs = [x for row in chart.rows for x in (row.estimate, row.tick, *(row.limits or ()))]
    low, high = _span(xs + [guide.value for guide in chart.uprights], 0.06, chart.log)
    axes.set(xscale="log" if chart.log else "linear", xlim=(low, high), ylim=(len(labels) - 0.4, -0.6), yticks=[])
    axes.set_xlabel(chart.x_label)
    axes.spines["left"].set_visible(False)
    _ticks(axes.xaxis, low, high, 7, "log" if chart.log else "plain")
    _upright(axes, chart.uprights)
    beside = axes.get_yaxis_transform()
    for y, (label, row) in enumerate(zip(labels, chart.rows, strict=True)):
        weight = "bold" if row.strong else "normal"
        axes.text(-left / (WIDTH - left - right) + 0.005, y, label, transform=beside, va="center", weight=weight)
        axes.text(
            0.995 + right / (WIDTH - left - right),
            y,
            row.text,
            transform=beside,
            va="center",
            ha="right",
            weight=weight,
        )
        if row.bar and row.limits:
            start, end = (x or 0 for x in row.limits)
            colour = INK if row.strong else _STYLES[1 if end > start else 2][0]
            axes.barh(y, end - start, 0.62, start, color=colour, edgecolor=colour, linewidth=0.5)
            continue
        if row.limits:
            ends = [
                edge if x is None else min(max(x, low), high) for x, edge in zip(row.limits, (low, high), strict=True)
            ]
            axes.plot(ends, [y, y], color=INK, linewidth=1.1)
        if row.tick is not None:
            axes.plot([row.tick] * 2, [y - 0.38, y + 0.38], color=_STYLES[1][0], linewidth=1.6)
        if row.estimate is not None and low <= row.estimate <= high:
            size = 5.5 if row.weight is None else 2.5 + 9 * np.sqrt(row.weight)
            axes.plot(
                row.estimate, y, "D" if row.strong else "o" if row.weight is None else "s", color=INK, markersize=size
            )


def paint(chart: Chart) -> str:
    """The chart as SVG, with its text left as text, whatever the user's own matplotlib settings."""
    defaults: Any = {key: value for key, value in mpl.rcParamsDefault.items() if not key.startswith("backend")}
    with mpl.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "Glyph .* missing|Matplotlib currently does not support"
        )  # a named font has it
        figure = Figure(figsize=(WIDTH, chart.height), dpi=72, frameon=False)
        if isinstance(chart.content, Intervals):
            _intervals(figure, chart.content, chart.height)
        else:
            _panels(figure, chart.content, chart.height)
        stream = io.StringIO()
        canvas: Any = FigureCanvasSVG(figure)
        canvas.print_svg(stream, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    return finish(stream.getvalue(), chart.alt)
