"""The design in a few lines of YAML, for the audit record."""

import json
import re
import textwrap
from typing import Any

from reportgen.spec.design import Design

_NO_BEARING_ON_NUMBERS = ("format", "study", "published", "estimand", "document")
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


def _lines(key: str, value: Any) -> list[str]:
    """A section on one line where it fits, and otherwise with a line for each of its parts."""
    whole = f"{key}: {_flow(value)}"
    if len(whole) <= _WIDTH or not isinstance(value, dict | list):
        return [whole]
    if isinstance(value, list):
        return [f"{key}:", *(f"  - {_flow(item)}" for item in value)]
    parts = (f"  {_flow(name)}: {_flow(item)}" for name, item in value.items() if not _is_prose(name, item))
    return [f"{key}:", *parts]


def _wrapped(line: str) -> str:
    return textwrap.fill(line, _WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)


def design_in_brief(design: Design) -> str:
    """Each value as it was typed, after any overrides, and with the trials of a data file written in."""
    sections = {key: value for key, value in design.origin.tree.items() if key not in _NO_BEARING_ON_NUMBERS}
    lines = (line for key, value in sections.items() if _flow(value) != "{}" for line in _lines(key, value))
    return "\n".join(map(_wrapped, lines))
