"""Lays out the published figures beside the recomputed ones."""

from dataclasses import dataclass
from itertools import groupby

from markupsafe import Markup

from reportgen import formats as f
from reportgen.inputs.scalars import Printed
from reportgen.results.review import Published
from reportgen.study.results import Results
from reportgen.study.vocabulary import ASSUMPTIONS, capital

_MOST_PAIRS = 4
_STUBS = {"by_correlation": "Correlation", "control_rates": "Control rate", "given": "Given", "looks": "Information"}
_STUBS |= {"implied_by_size": "Size", "sizes": "Size"}


@dataclass(frozen=True)
class Compared:
    """One entry as text. A recomputed figure that disagrees is in bold. `mark` numbers its note."""

    entry: Published
    printed: list[str]
    recomputed: list[str]
    tolerance: float | None
    mark: int | None


@dataclass(frozen=True)
class Block:
    """Entries that share a table: the single figures, or lists from one source with the same headings."""

    stub: str
    headings: list[str]
    entries: list[Compared]
    notes: list[tuple[int, str]]


def _as_typed(value: float | None, like: Printed, extra: int = 0) -> str:
    if value is None:
        return f.MISSING
    return f.fixed(100 * value if like.percent else value, max(like.places, 0) + extra) + "%" * like.percent


def blocks(r: Results) -> list[Block]:
    """Lists first, in the order given, and then the single figures."""
    pairs = sorted(zip(r.design.published, r.published, strict=True), key=lambda pair: not pair[1].headings)
    marks: dict[str, int] = {}
    compared = []
    for given, entry in pairs:
        typed = given.value if isinstance(given.value, tuple) else (given.value,)
        found = entry.recomputed if isinstance(entry.recomputed, tuple) else (entry.recomputed,)
        extra = 0 if all(isinstance(x, int) for x in found) or typed[0].places > 3 else 1
        texts = (_as_typed(x, like, extra) for x, like in zip(found, typed, strict=True))
        recomputed = [
            text if agrees else Markup("<b>{}</b>").format(text)
            for text, agrees in zip(texts, entry.cells, strict=True)
        ]
        mark = marks.setdefault(entry.note, len(marks) + 1) if entry.note else None
        compared.append(Compared(entry, [_as_typed(p.value, p) for p in typed], recomputed, given.tolerance, mark))
    found_blocks, noted = [], set()
    for (headings, _), group in groupby(compared, lambda c: (c.entry.headings, c.entry.headings and c.entry.source)):
        entries = list(group)
        tables = -(-len(entries) // _MOST_PAIRS) if headings else 1
        width = -(-len(entries) // tables)
        places = f.typed_places([x for x in headings if not isinstance(x, str)])
        labels = [x if isinstance(x, str) else f.fixed(x, places) for x in headings]
        key = entries[0].entry.heading_key or ""
        for start in range(0, len(entries), width):
            part = entries[start : start + width]
            notes = {c.mark: c.entry.note or "" for c in part if c.mark and c.mark not in noted}
            noted |= set(notes)
            found_blocks.append(
                Block(capital(ASSUMPTIONS.get(key, _STUBS.get(key, "Item"))), labels, part, list(notes.items()))
            )
    return found_blocks
