"""Lays out the published figures beside the recomputed ones, with those that differ first."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup, escape

from reportgen import formats as f
from reportgen.inputs.scalars import Printed
from reportgen.results.review import Published
from reportgen.spec import extensions
from reportgen.study.results import Results
from reportgen.study.vocabulary import ASSUMPTIONS, capital

_MOST_PAIRS = 4
_STATUSES = ("differs", "close", "agrees")
_STUBS = {"by_correlation": "Correlation", "control_rates": "Control rate", "given": "Given", "looks": "Information"}
_STUBS |= {"implied_by_size": "Size", "sizes": "Size"}
Notes = list[tuple[int, str]]


@dataclass(frozen=True)
class Compared:
    """One entry as text. `mark` numbers its note."""

    entry: Published
    printed: list[str]
    recomputed: list[str]
    tolerance: float | None
    mark: int | None

    @property
    def title(self) -> Markup:
        """Its label, with any tolerance and the mark of its note."""
        within = "" if self.tolerance is None else f" (within {f.plain(self.tolerance)})"
        return escape(self.entry.label + within) + (Markup("<sup>{}</sup>").format(self.mark) if self.mark else "")

    @property
    def stub(self) -> str:
        """What the figures of a list belong to."""
        key = self.entry.heading_key or ""
        return capital(ASSUMPTIONS.get(key, _STUBS.get(key, "Item")))

    @property
    def headings(self) -> list[str]:
        """The same for each figure."""
        places = f.typed_places([x for x in self.entry.headings if not isinstance(x, str)])
        return [x if isinstance(x, str) else f.fixed(x, places) for x in self.entry.headings]


class Difference(NamedTuple):
    """One figure that differs."""

    label: str
    mark: int | None
    source: str
    printed: str
    recomputed: str


@dataclass(frozen=True)
class Block:
    """Entries that share a table: the single figures, or lists from one source with the same headings."""

    entries: list[Compared]
    notes: Notes

    @property
    def headings(self) -> list[str]:
        """Those of the lists."""
        return self.entries[0].headings

    @property
    def columns(self) -> list[tuple[str, list[str]]]:
        """Those of a table of lists. A recomputed figure that differs is in bold."""
        columns = [(self.entries[0].stub, self.headings)]
        for one in self.entries:
            cells = zip(one.recomputed, one.entry.cells, strict=True)
            here = [text if agrees else Markup("<b>{}</b>").format(text) for text, agrees in cells]
            columns += [("Printed", one.printed), ("Here", here)]
        return columns

    @property
    def groups(self) -> list[tuple[str, int]]:
        """The headings above those columns."""
        return [("", 1), *((one.title, 2) for one in self.entries)]


@dataclass(frozen=True)
class PublishedTables:
    """`notes` are those of the differences. Every other note follows the first block that refers to it."""

    counts: dict[str, int]
    differences: list[Difference]
    notes: Notes
    blocks: list[Block]
    lists_have_differences: bool


def _as_typed(value: float | None, like: Printed, extra: int = 0) -> str:
    if value is None:
        return f.MISSING
    return f.fixed(100 * value if like.percent else value, max(like.places, 0) + extra) + "%" * like.percent


def _compared(given: extensions.Published, entry: Published, marks: dict[str, int]) -> Compared:
    typed = given.value if isinstance(given.value, tuple) else (given.value,)
    found = entry.recomputed if isinstance(entry.recomputed, tuple) else (entry.recomputed,)
    extra = 0 if all(isinstance(x, int) for x in found) or typed[0].places > 3 else 1
    recomputed = [_as_typed(x, like, extra) for x, like in zip(found, typed, strict=True)]
    printed = [_as_typed(one.value, one) for one in typed]
    return Compared(entry, printed, recomputed, given.tolerance, marks.get(entry.note or ""))


def _differences(one: Compared) -> Iterator[Difference]:
    for i, agrees in enumerate(one.entry.cells):
        if agrees:
            continue
        label = one.entry.label
        if one.headings:
            is_named = one.entry.heading_key and isinstance(one.entry.headings[i], str)
            label += f", {one.headings[i]}" if is_named else f", {one.stub.lower()} {one.headings[i]}"
        yield Difference(label, one.mark, one.entry.source, one.printed[i], one.recomputed[i])


def _tables(compared: list[Compared]) -> Iterator[list[Compared]]:
    """The lists in the order given, a few to a table, and then the single figures that do not differ."""
    lists = [one for one in compared if one.headings and any(one.entry.cells)]
    for _, group in groupby(lists, lambda one: (one.headings, one.entry.source)):
        entries = list(group)
        tables = -(-len(entries) // _MOST_PAIRS)
        width = -(-len(entries) // tables)
        yield from (entries[start : start + width] for start in range(0, len(entries), width))
    singles = [one for one in compared if not one.headings and one.entry.agrees]
    if singles:
        yield sorted(singles, key=lambda one: _STATUSES.index(one.entry.status))


def published_tables(r: Results) -> PublishedTables:
    """Notes are numbered in the order that they are printed."""
    pairs = list(zip(r.design.published, r.published, strict=True))
    unmarked = [_compared(given, entry, {}) for given, entry in pairs]
    in_order = [one for one in unmarked if not one.entry.agrees] + [one for part in _tables(unmarked) for one in part]
    marks = {note: n for n, note in enumerate(dict.fromkeys(one.entry.note for one in in_order if one.entry.note), 1)}
    compared = [_compared(given, entry, marks) for given, entry in pairs]
    printed_notes: set[int] = set()

    def new_notes(entries: list[Compared]) -> Notes:
        notes = {one.mark: one.entry.note or "" for one in entries if one.mark and one.mark not in printed_notes}
        printed_notes.update(notes)
        return list(notes.items())

    differing = [one for one in compared if not one.entry.agrees]
    return PublishedTables(
        counts={status: sum(entry.status == status for entry in r.published) for status in _STATUSES},
        differences=[difference for one in differing for difference in _differences(one)],
        notes=new_notes(differing),
        blocks=[Block(entries, new_notes(entries)) for entries in _tables(compared)],
        lists_have_differences=any(any(one.entry.cells) for one in differing),
    )
