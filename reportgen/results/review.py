"""What a reviewer would raise, and published figures beside the recomputed ones."""

from dataclasses import dataclass
from typing import Literal

from reportgen.results.values import Column


@dataclass(frozen=True)
class Published:
    label: str
    source: str
    printed: float | tuple[float, ...]
    recomputed: float | Column | None
    agrees: bool
    status: Literal["agrees", "close", "differs"]
    note: str | None
    cells: tuple[bool, ...]
    headings: tuple[float | str, ...]
    heading_key: str | None


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Literal["warning", "note"]
    message: str


def warning(code: str, message: str) -> Finding:
    """A finding that should change the design."""
    return Finding(code, "warning", message)


def note(code: str, message: str) -> Finding:
    """A finding that the reader should know of."""
    return Finding(code, "note", message)
