"""Word tables, with columns as wide as their contents need and numbers lined up on the decimal point."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Pt

from reportgen.formats import MISSING
from reportgen.render.word.house import TABLE_POINTS
from reportgen.render.word.markup import tag, xml_of
from reportgen.render.word.text import Text

_NUMBER = re.compile(r"[<>≤≥]?[−+]?\d[\d,]*(?P<after_units>(?:\.\d+)?%?)")
_PADDING = 13  # points: a cell's two margins, and a little to spare
_SLACK = 1.3  # where there is room: the protocol that a table is pasted into may have a wider face
_KEPT_TOGETHER = 16  # rows
# Widths in ems, of Times New Roman: exact for the characters of a number, and generous for letters.
_EMS = dict.fromkeys(" \u00a0.,", 0.25) | dict.fromkeys("fijlrt():;-", 0.33) | dict.fromkeys("%mwMW", 0.833)


class _Cell(NamedTuple):
    source: Any
    row: int
    column: int
    span: int
    text: str
    in_head: bool


def _points(text: str) -> float:
    return TABLE_POINTS * sum(_EMS.get(c, 1 if c > "\u2e7f" else 0.72 if c.isupper() else 0.5) for c in text)


def _cells(rows: Sequence[Any]) -> list[_Cell]:
    cells = []
    for number, row in enumerate(rows):
        column, sources = 0, list(row.iterchildren("th", "td"))
        in_head = all(source.tag == "th" for source in sources)
        for source in sources:
            span, text = int(source.get("colspan", 1)), re.sub(r"[ \t\n]+", " ", source.text_content()).strip()
            cells.append(_Cell(source, number, column, span, text, in_head))
            column += span
    return cells


def _widths(columns: Sequence[Sequence[_Cell]], room: float) -> list[float]:
    """In points. No word is broken if that can be helped, and a heading wraps before the cells below it do."""

    def widest(column: Sequence[_Cell], wrap_head: bool, wrap_body: bool) -> float:
        lines = [
            _points(line) * (1.08 if cell.in_head else 1)  # bold
            for cell in column
            for line in (cell.text.split(" ") if (wrap_head if cell.in_head else wrap_body) else [cell.text])
        ]
        return _PADDING + max(lines, default=0)

    least, body_whole, whole = (
        [widest(column, *wraps) for column in columns] for wraps in ((True, True), (True, False), (False, False))
    )
    body = [widest([cell for cell in column if not cell.in_head], True, True) for column in columns]
    if sum(body) >= room:
        return [width * room / sum(least) for width in least]

    def with_slack(widths: Sequence[float]) -> list[float]:
        return [width * _SLACK for width in widths]

    widths = body  # a word of a heading is broken before a number is
    for wanted in (least, with_slack(body), with_slack(least), body_whole, whole, with_slack(whole)):
        widths = _grown(widths, wanted, room)
    return widths


def _grown(widths: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """Those that lack least are satisfied first, so that short labels stay on one line beside long prose."""
    grown = list(widths)
    for served, i in enumerate(sorted(range(len(widths)), key=lambda i: wanted[i] - widths[i])):
        grown[i] += max(0, min(wanted[i] - widths[i], (room - sum(grown)) / (len(widths) - served)))
    return grown


def _right_indents(column: Sequence[_Cell]) -> dict[int, float] | None:
    """By row, the points that bring a column of numbers into line; None for a column of words.

    A decimal tab would do, but it follows the reader's own decimal sign, and so fails where that is a comma.
    """
    numbers = {c.row: _NUMBER.fullmatch(c.text) for c in column if not c.in_head and c.text not in ("", MISSING)}
    if not numbers or not all(numbers.values()):
        return None
    overhangs = {row: _points(number["after_units"]) for row, number in numbers.items() if number}
    return {row: max(overhangs.values()) - overhang for row, overhang in overhangs.items()}


def _describe(table: Any, element: Any, columns: Sequence[Sequence[_Cell]]) -> None:
    """Alternative text: the caption, and the table's shape."""
    captions = element.xpath("preceding-sibling::*[1][@class='caption']")
    title = captions[0].get("data-label") or captions[0].text_content() if captions else "Table"
    heads = [cell.text for column in columns for cell in column if cell.in_head and cell.text]
    rows = len({cell.row for column in columns for cell in column if not cell.in_head})
    description = f"{rows} row{'s' * (rows != 1)}" + (f", under the headings: {'; '.join(heads)}." if heads else ".")
    xml_of(table).tblPr.extend([tag("tblCaption", val=title[:255]), tag("tblDescription", val=description)])


def add_table(document: Any, element: Any, text: Text) -> None:
    """Write an HTML table at the end of the document."""
    rows = element.findall(".//tr")
    cells = _cells(rows)
    if not cells:
        return
    count = max(cell.column + cell.span for cell in cells)
    columns = [[cell for cell in cells if (cell.column, cell.span) == (i, 1)] for i in range(count)]
    table, section = document.add_table(len(rows), count, "Table Grid"), document.sections[0]
    _describe(table, element, columns)
    widths = _widths(columns, section.page_width.pt - section.left_margin.pt - section.right_margin.pt)
    grid = [row.cells for row in table.rows]
    for i, column in enumerate(table.columns):
        column.width = Pt(widths[i])
        for row in grid:
            row[i].width = Pt(widths[i])
    body_starts = next((cell.row for cell in cells if not cell.in_head), 0)
    for number, row in enumerate(table.rows):
        repeats = [tag("tblHeader")] if number < body_starts else []
        xml_of(row).get_or_add_trPr().extend([tag("cantSplit"), *repeats])
    indents = [_right_indents(column) for column in columns]
    styles = {True: document.styles["Table Heading"].style_id, False: document.styles["Table Text"].style_id}
    for cell in cells:
        target = grid[cell.row][cell.column]
        if cell.span > 1:
            target = target.merge(grid[cell.row][cell.column + cell.span - 1])
        paragraph = target.paragraphs[0]
        xml_of(paragraph).style = styles[cell.source.tag == "th"]  # by name, each cell would search all the styles
        text.fill(paragraph, cell.source, frozenset("b" if "marked" in rows[cell.row].classes else ""))
        layout, indent = paragraph.paragraph_format, indents[cell.column]
        if cell.row < body_starts or cell.row + 1 < len(rows) <= _KEPT_TOGETHER:
            layout.keep_with_next = True
        if cell.span > 1:
            layout.alignment = WD_ALIGN_PARAGRAPH.CENTER if cell.in_head else None
        elif indent is not None or (cell.column and "numbers" in element.classes):
            layout.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if indent and indent.get(cell.row):
                layout.right_indent = Pt(indent[cell.row])
