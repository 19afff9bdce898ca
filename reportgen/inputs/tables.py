"""A table of historical trials, from CSV, TSV or XLSX as spreadsheets save them."""

import csv
import difflib
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from reportgen import limits
from reportgen.errors import refusal
from reportgen.inputs.scalars import EITHER_WAY, squeezed, tidy
from reportgen.inputs.text import decode, is_zip

Row = tuple[int, list[str]]  # the line or row number, and the cells

_OTHER_HEADINGS = {
    "trial": "study",
    "controlevents": "control_count",
    "placeboevents": "placebo_count",
    "standarderror": "se",
    "cilevel": "level",
    "confidencelevel": "level",
    "conflevel": "level",
}
_LIMIT_HEADINGS = {
    **dict.fromkeys(("lowerlimit", "lowerci", "lcl"), "lower"),
    **dict.fromkeys(("upperlimit", "upperci", "ucl"), "upper"),
}
_LEVEL_HEADINGS = ("ci", "confidence", "confidenceinterval")
_LEVEL = re.compile(r"0[.,][5-9]\d*|[5-9]\d([.,]\d+)? ?%")
_MOST_ROWS, _MOST_COLUMNS = 20 * limits.TRIALS, 200
_WANTED = "study, and either estimate with se or lower and upper, or control_count, control_n, placebo_count, placebo_n"


class Table(NamedTuple):
    """Each trial's row number and its cells by key; and the headings of the columns that were not read."""

    trials: list[tuple[int, dict[str, str]]]
    left_out: list[str]


def _header(rows: list[Row], columns: Mapping[str, str]) -> int | None:
    """The first row that names the study column and at least one other."""
    for i, (_, cells) in enumerate(rows[:100]):
        keys = {columns.get(squeezed(cell)) for cell in cells} - {None}
        if "study" in keys and len(keys) > 1:
            return i
    return None


def _delimited(data: bytes, name: str) -> Iterator[tuple[list[Row], str]]:
    text = decode(data, name)
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
        try:
            yield list(islice(((reader.line_num, row) for row in reader if any(row)), _MOST_ROWS)), delimiter
        except csv.Error as error:
            raise refusal(name, f"cannot be read as a table ({error}); check its quotes", reader.line_num) from None


def _cell_text(value: object) -> str:
    """A stored number is written with an exponent, so that it cannot be taken for grouped thousands."""
    if isinstance(value, float) and not value.is_integer():
        return repr(value) if "e" in repr(value) else f"{value!r}e0"
    return "" if value is None else str(int(value) if isinstance(value, float) else value)


def _sheets(data: bytes, name: str) -> list[tuple[list[Row], str]]:
    import openpyxl  # slow to import, and seldom needed

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked <= limits.UNPACKED_TABLE_BYTES:
            with warnings.catch_warnings(action="ignore"):
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                sheets = [s.iter_rows(1, _MOST_ROWS, 1, _MOST_COLUMNS, values_only=True) for s in book.worksheets]
                return [
                    ([(n, list(map(_cell_text, row))) for n, row in enumerate(rows, 1) if set(row) != {None}], "")
                    for rows in sheets
                ]
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise refusal(name, f"cannot be read as a workbook ({error}); save it again as XLSX or CSV") from None
    raise refusal(name, f"unpacks to more than the limit of {limits.UNPACKED_TABLE_BYTES:,} bytes; keep one sheet")


def _settle_marks(trials: list[tuple[int, dict[str, str]]], delimiter: str, name: str) -> None:
    """Read 1,234 and 1.234 by the decimal mark that the table's other numbers show."""
    cells = [(n, trial, key, tidy(trial[key])) for n, trial in trials for key in trial if key != "study"]
    clear = [text for *_, text in cells if not EITHER_WAY.fullmatch(text)]
    marks = {m[1] for text in clear if (m := re.fullmatch(r"[^.,]*([.,])\d+ ?%?", text))}
    for line, trial, key, text in cells:
        if not EITHER_WAY.fullmatch(text):
            continue
        mark, whole = text[-4], key.endswith(("_count", "_n"))
        if whole or (len(marks) == 1 and mark not in marks and key.endswith("_time")):
            trial[key] = text.replace(mark, "")
        elif marks == {mark}:
            trial[key] = text.replace(",", ".")
        elif mark == "." and delimiter == ";" and key.endswith("_time"):
            message = f"'{text}' could be {text.replace('.', '')} or {text}0; write it as one of those"
            raise refusal(name, message, line, key)


def _holds_levels(rows: list[Row], column: int) -> bool:
    cells = [row[column].strip().removesuffix("e0") for _, row in rows if len(row) > column and row[column].strip()]
    return bool(cells) and all(map(_LEVEL.fullmatch, cells))


def _keys(header: list[str], rows: list[Row], columns: Mapping[str, str]) -> list[str | None]:
    """Each column's key. A loose heading, which may stand over a spare column, counts only where it is needed."""
    headings = [squeezed(cell) for cell in header]
    keys = [columns.get(heading) for heading in headings]
    if "se" in keys or "control_count" in keys:
        return keys
    if "lower" not in keys and "upper" not in keys:
        keys = [_LIMIT_HEADINGS.get(heading, key) for heading, key in zip(headings, keys, strict=True)]
    if "lower" in keys and "level" not in keys:
        levels = [i for i, heading in enumerate(headings) if heading in _LEVEL_HEADINGS and _holds_levels(rows, i)]
        if levels:
            keys[levels[0]] = "level"
    return keys


def read_trials(data: bytes, name: str, trial_keys: Iterable[str]) -> Table:
    """Columns that name none of `trial_keys` are left out."""
    columns = {squeezed(key): key for key in trial_keys} | _OTHER_HEADINGS
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(name, "is an old-style or protected workbook; save it as XLSX or CSV")
    candidates = _sheets(data, name) if is_zip(data) else _delimited(data, name)
    tables = [
        (rows[start:], delimiter) for rows, delimiter in candidates if (start := _header(rows, columns)) is not None
    ]
    if not tables:
        raise refusal(name, f"has no header row with known names; name the columns {_WANTED}", 1)
    if len(tables) > 1 and not tables[0][1]:
        raise refusal(name, "has a table of trials on more than one sheet; keep one")
    ((line, header), *rows), delimiter = tables[0]
    keys = _keys(header, rows, columns)
    for cell, key in zip(header, keys, strict=True):
        if key and keys.count(key) > 1:
            raise refusal(name, "the column is repeated; keep one of them", line, key)
        absent = [word for word, column in columns.items() if column not in keys]
        # A missing level is the one slip that nothing else would catch, so it is looked for more widely.
        near = difflib.get_close_matches(squeezed(cell), absent, 1, 0.9)
        near += difflib.get_close_matches(squeezed(cell), [w for w in absent if columns[w] == "level"], 1, 0.75)
        if not key and near:
            raise refusal(name, f"is not a known column; did you mean {columns[near[0]]}?", line, cell)
    trials = []
    for line, cells in rows:
        if delimiter and any(cell.strip() for cell in cells[len(header) :]):
            raise refusal(name, f"has more cells than the header; put a cell that holds '{delimiter}' in quotes", line)
        trial = {key: cell.strip() for key, cell in zip(keys, cells, strict=False) if key and cell.strip()}
        if trial and cells != header:
            trials.append((line, trial))
    if len(trials) > limits.TRIALS:
        raise refusal(name, f"has more than the limit of {limits.TRIALS} trials; keep fewer")
    _settle_marks(trials, delimiter, name)
    return Table(trials, [cell.strip() for cell, key in zip(header, keys, strict=True) if cell.strip() and not key])
