"""The design in a few lines of YAML, for the audit record."""

import json
import re
from collections.abc import Iterator
from typing import Any

from reportgen.spec.design import Design

_NO_BEARING_ON_NUMBERS = ("published", "estimand", "document")
_PROSE = ("justification", "source")  # printed where they belong
_BARE = re.compile(r"-?\w[\w .%/+()’–-]*")
_WIDTH = 104  # characters on a line of the memo


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_flow(key)}: {_flow(item)}" for key, item in value.items() if not _is_prose(key, item))
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if value is None:
        return "null"
    text = str(value)
    return text if _BARE.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _is_prose(key: str, value: Any) -> bool:
    return key in _PROSE and isinstance(value, str)


def _lines(lead: str, value: Any, depth: int = 0) -> Iterator[str]:
    """On one line where it fits. Otherwise what it holds is set out beneath it, two levels deep at most."""
    line = f"{'  ' * depth}{lead} {_flow(value)}"
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    is_nested = any(isinstance(item, dict | list) for item in items)
    if len(line) <= _WIDTH or not is_nested or depth == 2 or lead == "-":
        yield line
        return
    yield "  " * depth + lead
    if isinstance(value, list):
        yield from (line for item in value for line in _lines("-", item, depth + 1))
        return
    for key, item in value.items():
        if not _is_prose(key, item):
            yield from _lines(f"{_flow(key)}:", item, depth + 1)


def design_in_brief(design: Design) -> str:
    """Each value as it was typed, after any overrides, and with the trials of a data file written in."""
    sections = {key: value for key, value in design.origin.tree.items() if key not in _NO_BEARING_ON_NUMBERS}
    return "\n".join(line for key, value in sections.items() for line in _lines(f"{key}:", value))
