"""Writes values as YAML, the way that the starters are written."""

import json
import re
from typing import Any

_WIDEST_INLINE = 100
_PLAIN = re.compile(r"(-?[\w.]|[+−(])[\w .,%/()'’+−–;-]*")
_UNPRINTABLE = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def quoted(text: str) -> str:
    """In double quotes, which can hold any text."""
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(text, ensure_ascii=False))


def inline(value: Any, in_brackets: bool = False) -> str:
    """On one line. Text is quoted wherever YAML could take it for something else."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{inline(name, True)}: {inline(item, True)}" for name, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(inline(item, True) for item in value) + "]"
    if value is None:
        return "null"
    text = str(value)
    is_plain = _PLAIN.fullmatch(text) and text == text.strip() and text.lower() != "null"
    return text if is_plain and not (in_brackets and "," in text) else quoted(text)


def needs_lines(value: Any, column: int) -> bool:
    """Whether a value reads better under its key than beside it: a section, a table, or something long."""
    if isinstance(value, list):
        return any(isinstance(item, dict) for item in value)
    return isinstance(value, dict) and bool(value) and (column == 0 or len(inline(value)) > _WIDEST_INLINE)


def lines_under(value: Any, column: int) -> str:
    """The lines of a group or a list whose key is at this column, each after a line break."""
    indent = "\n" + " " * (column + 2)
    if isinstance(value, list):
        return "".join(f"{indent}- {inline(item)}" for item in value)
    return "".join(indent + entry(name, item, column + 2) for name, item in value.items())


def entry(name: str, value: Any, column: int) -> str:
    """A key with its value, outside brackets."""
    return f"{inline(name)}:" + (lines_under(value, column) if needs_lines(value, column) else f" {inline(value)}")
