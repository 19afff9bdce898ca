"""Spares WeasyPrint from shaping the same text twice in one document.

It shapes a figure's labels letter by letter, a table's cells up to three times, and the whole of any page that is set
again. Like `floats.py`, this reaches into its layout; a test holds the PDF to the same bytes with it as without.
"""

import copy
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from operator import itemgetter
from typing import Any

_Line = tuple[Any, ...]  # a Pango layout, and then the line's length and measures
# All that `split_first_line` reads of a style.
_look_of = itemgetter(
    "direction", "font_family", "font_feature_settings", "font_kerning", "font_language_override", "font_size",
    "font_stretch", "font_style", "font_variant_alternates", "font_variant_caps", "font_variant_east_asian",
    "font_variant_ligatures", "font_variant_numeric", "font_variant_position", "font_variation_settings",
    "font_weight", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone", "hyphens", "lang",
    "letter_spacing", "overflow_wrap", "tab_size", "text_decoration_line", "white_space", "word_break", "word_spacing",
)  # fmt: skip


class _Lines:
    """Stands in for `split_first_line`, and remembers its answers."""

    def __init__(self, split: Callable[..., _Line], figure_style: type) -> None:
        self._split, self._figure_style = split, figure_style
        self._looks: dict[int, tuple[Any, str]] = {}  # each style is kept, so that its id is not used again
        self._lines: dict[tuple[Any, ...], _Line] = {}

    def _look(self, style: Any) -> str:
        if id(style) not in self._looks:
            self._looks[id(style)] = style, repr(_look_of(style))
        return self._looks[id(style)][1]

    def __call__(self, text: str, style: Any, context: Any, *room: Any, **options: Any) -> _Line:
        in_figure = isinstance(style, self._figure_style)
        key = text, self._look(style), in_figure, *room, *options.items()
        if key not in self._lines:
            self._lines[key] = self._split(text, style, context, *room, **options)
            if in_figure and len(text) == 1:
                _keep_shaped(self._lines[key][0], style)
        layout, *measures = self._lines[key]
        return copy.copy(layout), *measures


def _keep_shaped(layout: Any, style: Any) -> None:
    """A layout is shaped anew whenever it is drawn. A figure draws its letters as they are, so once is enough."""
    layout.reactivate(style)
    layout.reactivate = lambda _: None


@contextmanager
def shaping_once(weasyprint: Any) -> Iterator[None]:
    """Within the block, which must hold a single document, WeasyPrint remembers the lines that it has shaped."""
    callers = weasyprint.text.line_break, weasyprint.layout.inline, weasyprint.layout.preferred
    split = weasyprint.text.line_break.split_first_line
    lines = _Lines(split, import_module("weasyprint.svg.text").Style)
    for module in callers:
        module.split_first_line = lines
    try:
        yield
    finally:
        for module in callers:
            module.split_first_line = split
