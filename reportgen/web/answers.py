"""What the workers send back: plain text and bytes, ready for the page."""

from dataclasses import dataclass
from typing import NamedTuple

from reportgen.web.product import Source

Rows = list[tuple[str, ...]]


class Headline(NamedTuple):
    """A figure in large type, and a short note. What else its line says goes among the rows."""

    label: str
    figure: str
    note: str
    more: str


class Figure(NamedTuple):
    """A chart, as SVG to stand in the page."""

    name: str
    caption: str
    svg: str


@dataclass(frozen=True)
class Answer:
    """In `hypothesis`, every second piece is stressed. `designs` sets the main design beside its scenarios."""

    hypothesis: list[str]
    headlines: list[Headline]
    rows: Rows
    findings: Rows
    designs: list[tuple[str, dict[str, Headline]]]
    figures: list[Figure]


@dataclass(frozen=True)
class Changes:
    """What differs from the design as it was opened, and each input's share of the change in size."""

    inputs: Rows
    results: Rows
    steps: Rows
    total: str
    came: Rows
    went: Rows


@dataclass(frozen=True)
class Documents:
    """A build's files by name, and a picture of each page of its memo."""

    files: dict[str, bytes]
    pages: list[bytes]
    note: str


@dataclass(frozen=True)
class Recovered:
    """The design inside a memo."""

    source: Source
    note: str
