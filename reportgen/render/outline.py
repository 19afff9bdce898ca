"""Numbers the headings, tables and figures of one document, and resolves the references to them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from reportgen.results.charts import WIDTH, Chart

Caller = Callable[[], str]
_LONG_WORD = re.compile(r"[^\s<>]{26}")
_SHORT_TABLE = 8  # rows that are never split between pages
_LONGEST_WHOLE = 14  # rows that are split only to save a wide gap
_ALWAYS_WHOLE = {"brief", "checklist"}


class Entry(NamedTuple):
    """A line of the contents."""

    id: str
    kind: str
    number: str
    title: Markup


class Outline:
    """Its methods are what a template calls. `prefix` sets the protocol's tables apart from the memo's."""

    def __init__(self, charts: Mapping[str, Chart], prefix: str = "") -> None:
        self._charts, self._prefix = charts, prefix
        self._counts: Counter[str] = Counter()
        self._entries: dict[str, Entry] = {}
        self.cited: dict[str, None] = {}

    def _add(self, name: str, kind: str, title: str) -> Entry:
        self._counts[kind] += 1
        number = str(self._counts[kind])
        if kind == "Section":
            self._counts["Subsection"] = 0
        elif kind == "Subsection":
            number = f"{self._counts['Section']}.{number}"
        if name in self._entries:
            raise KeyError(f"'{name}' names two things")
        number = chr(ord("A") + int(number) - 1) if kind == "Appendix" else self._prefix + number
        self._entries[name] = Entry(f"at-{self._prefix}{name}", kind, number, escape(title))
        return self._entries[name]

    def heading(self, name: str, title: str, kind: str = "Section") -> Markup:
        """A numbered Section, Subsection or Appendix."""
        entry = self._add(name, kind, title)
        number = f"Appendix {entry.number}." if kind == "Appendix" else entry.number
        return Markup('<{0} id="{1}" class="{2}">{3}\u2002{4}</{0}>').format(
            "h3" if kind == "Subsection" else "h2", entry.id, kind.lower(), number, title
        )

    def ref(self, name: str) -> Markup:
        """A link such as "Table 3", to something before or after it."""
        return Markup('<x-ref to="{}{}">').format(self._prefix, name)

    def figure(self, name: str, known_as: str = "", *, caller: Caller) -> Markup:
        """A chart, with the caption that the call encloses. References use its name, or `known_as`."""
        chart, entry = self._charts[name], self._add(known_as or name, "Figure", caller().strip())
        image = Markup('<img src="figure:{}" alt="{}" style="width: {}in; height: {:.2f}in">').format(
            name, chart.alt, WIDTH, chart.height
        )
        return Markup('<div class="figure" id="{}">{}{}</div>').format(entry.id, image, self._caption(entry))

    @staticmethod
    def _caption(entry: Entry) -> Markup:
        label = f"{entry.kind} {entry.number}. {_first_sentence(entry.title)}"
        markup = Markup('<p class="caption" data-label="{}"><b>{} {}.</b> {}</p>')
        return markup.format(label, entry.kind, entry.number, entry.title)

    def _table(self, name: str, caption: str, head: str, body: str, style: str) -> Markup:
        entry = self._add(name, "Table", caption.strip())
        rows = 0 if _ALWAYS_WHOLE & set(style.split()) else body.count("<tr")
        frame = (
            "table"
            + " whole" * (rows <= _LONGEST_WHOLE)
            + " long" * (rows > _SHORT_TABLE)
            + " narrow" * (style.endswith("even") and head.count("</th>") == 2)
        )
        markup = Markup('<div class="{}" id="{}">{}<table class="{}"><thead>{}</thead><tbody>{}</tbody></table></div>')
        return markup.format(frame, entry.id, self._caption(entry), style, head, body)

    def rows(self, name: str, caption: str, head: Sequence[str], style: str = "words", *, caller: Caller) -> Markup:
        """A table whose rows the call encloses."""
        return self._table(name, caption, _cells("th", head), caller(), style)

    def columns(
        self, name: str, columns: Iterable[Any], caller: Caller, marked: Any = None, groups: Sequence[Any] = ()
    ) -> Markup:
        """A table of (heading, cells) columns, less any that is false, under the caption that the call encloses.

        The row numbered `marked` is in bold. `groups` are (heading, width) pairs for a row above the headings.
        """
        heads, cells = zip(*((head, list(values)) for head, values in filter(None, columns)), strict=True)
        above = Markup().join(
            Markup('<th colspan="{}" class="{}"><span>{}</span></th>').format(n, "group" * bool(text), text)
            for text, n in groups
        )
        head = (Markup("<tr>{}</tr>").format(above) if groups else Markup()) + _cells("th", heads)
        body = Markup().join(_cells("td", row, i == marked) for i, row in enumerate(zip(*cells, strict=True)))
        return self._table(
            name, caller(), head, body, "numbers" + " even" * all(len(str(cell)) < 14 for cell in cells[0])
        )

    def entries(self, *kinds: str) -> list[Entry]:
        """What has been numbered so far, with captions cut to their first sentence."""
        return [e._replace(title=escape(_first_sentence(e.title))) for e in self._entries.values() if e.kind in kinds]

    def resolve(self, html: str) -> str:
        """Fill in this document's references. One to something that is not there is a fault in a template."""

        def link(match: re.Match[str]) -> str:
            entry = self._entries[match[1]]
            return f'<a href="#{entry.id}">{entry.kind.replace("Subsection", "Section")}\u00a0{entry.number}</a>'

        return re.sub(rf'<x-ref to="{self._prefix}([a-z][\w-]*)">', link, html)


def _first_sentence(title: Markup) -> str:
    return re.split(r"\. (?=[A-Z])", title.striptags())[0].rstrip(".")


def _cells(tag: str, values: Iterable[Any], marked: bool = False) -> Markup:
    # Letting every cell break anywhere would have each measured letter by letter, at a fifth of the build's time.
    opening = {False: f"<{tag}>", True: f'<{tag} class="unbroken">'}
    cells = "".join(f"{opening[bool(_LONG_WORD.search(str(value)))]}{escape(value)}</{tag}>" for value in values)
    return Markup(f'<tr class="marked">{cells}</tr>' if marked else f"<tr>{cells}</tr>")


def row(*values: Any, marked: bool = False) -> Markup:
    """A row for `Outline.rows`."""
    return _cells("td", values, marked)
