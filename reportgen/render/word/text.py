"""What goes inside a Word paragraph: marked text, equations, links, caption numbers and cross-references."""

import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from docx.enum.text import WD_COLOR_INDEX
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from reportgen.render import equations
from reportgen.render.word.markup import add_field, tag, xml_of

HEADINGS = ("h3", "h4", "h5", "h6")
_MARKS = {"b": "bold", "strong": "bold", "i": "italic", "em": "italic", "sub": "subscript", "sup": "superscript"}
_HEADING_NUMBER = re.compile(r"\d+(?:\.\d+)*(?=\s)")
_SECTION_NUMBER = re.compile(r"(?<=[Ss]ection\s)(\d+(?:\.\d+)+)")
_LABEL = re.compile(r"(?P<kind>Table|Figure) (?P<chapter>\d+-)?(?P<number>\d+)\.")
Marks = frozenset[str]


def math(tex: str, display: bool = False) -> Any:
    """An equation that Word's editor can change."""
    inner = equations.as_omml(equations.parse(tex))
    name, inner = ("oMathPara", f"<m:oMath>{inner}</m:oMath>") if display else ("oMath", inner)
    return parse_xml(f"<m:{name} {nsdecls('m')}>{inner}</m:{name}>")


def _heading_number(heading: Any) -> str:
    number = _HEADING_NUMBER.match(heading.text or "")
    return number[0] if number else ""


def _label(caption: Any) -> re.Match[str] | None:
    return _LABEL.fullmatch(caption.findtext("b") or "")


def _bookmark_name(target: str) -> str:
    """In the form of Word's own, which it hides from the reader."""
    return f"_Ref{zlib.crc32(target.encode()) % 10**9:09}"


def _mark(run: Any, marks: Marks) -> None:
    for name in sorted(marks & _MARKS.keys()):
        setattr(run.font, _MARKS[name], True)
    if "mark" in marks:
        run.font.highlight_color = WD_COLOR_INDEX.YELLOW


class Text:
    """Fills paragraphs. It reads the whole source first, since a reference may come before its target."""

    def __init__(self, source: Any) -> None:
        self._sections = {_heading_number(heading) for heading in source.iter(*HEADINGS)}
        self._captioned = {one.getparent().get("id") for one in source.find_class("caption") if _label(one)}
        self._is_one_chapter = len(source.findall(".//h3")) == 1
        self._bookmarked: set[str] = set()

    @contextmanager
    def _bookmark(self, paragraph: Any, target: str) -> Iterator[None]:
        """Let references lead to what the block writes. Of two with one name, they lead to the first."""
        if target in self._bookmarked:
            yield
            return
        self._bookmarked.add(target)
        number = len(self._bookmarked)
        xml_of(paragraph).append(tag("bookmarkStart", id=number, name=_bookmark_name(target)))
        yield
        xml_of(paragraph).append(tag("bookmarkEnd", id=number))

    def _reference(self, paragraph: Any, target: str, shown: str, marks: Marks) -> None:
        # MERGEFORMAT keeps an update from bringing the caption's bold into the sentence.
        for run in add_field(paragraph, rf"REF {_bookmark_name(target)} \h \* MERGEFORMAT", shown):
            _mark(run, marks)

    def words(self, paragraph: Any, text: str | None, marks: Marks = frozenset()) -> None:
        """Add plain text, in which the number of one of this document's sections becomes a reference."""
        text = re.sub(r"[ \t\n]+", " ", text or "")
        if not xml_of(paragraph).xpath("*[not(self::w:pPr)]"):
            text = text.lstrip(" ")
        for position, part in enumerate(_SECTION_NUMBER.split(text)):
            if position % 2 and part in self._sections:
                self._reference(paragraph, part, part, marks)
            elif part:
                _mark(paragraph.add_run(part), marks)

    def _link(self, paragraph: Any, address: str, shown: str) -> None:
        link = tag("hyperlink")
        link.set(qn("r:id"), paragraph.part.relate_to(address, RELATIONSHIP_TYPE.HYPERLINK, is_external=True))
        self.words(paragraph, " " * shown.startswith(" "))
        link.append(xml_of(paragraph.add_run(shown.strip(), "Hyperlink")))
        xml_of(paragraph).append(link)

    def add(self, paragraph: Any, element: Any, marks: Marks = frozenset()) -> None:
        """Add an inline element, and the text that follows it."""
        address = element.get("href") or ""
        if not isinstance(element.tag, str):
            pass  # an HTML comment
        elif element.get("data-tex"):
            xml_of(paragraph).append(math(element.get("data-tex")))
        elif element.tag == "br":
            paragraph.add_run().add_break()
        elif address.startswith("#") and address[1:] in self._captioned:
            self._reference(paragraph, address[1:], element.text_content(), marks)
        elif address.startswith("https://"):
            self._link(paragraph, address, element.text_content())
        else:
            self.fill(paragraph, element, marks | {element.tag})
        self.words(paragraph, element.tail, marks)

    def fill(self, paragraph: Any, element: Any, marks: Marks = frozenset()) -> None:
        """Add all that an element holds."""
        self.words(paragraph, element.text, marks)
        for child in element:
            self.add(paragraph, child, marks)

    def heading(self, paragraph: Any, element: Any) -> None:
        """Its number is typed, for the template that the protocol follows has fixed it."""
        if number := _heading_number(element):
            with self._bookmark(paragraph, number):
                paragraph.add_run(number)
        self.words(paragraph, (element.text or "").removeprefix(number))
        for child in element:
            self.add(paragraph, child)

    def caption(self, paragraph: Any, element: Any) -> None:
        """A caption that Word counts, and offers in its lists of cross-references and of tables."""
        label = _label(element)
        if label is None:
            self.fill(paragraph, element)
            return
        # Counting from the chapter's heading keeps "10-1" when the section is pasted after other tables.
        restart = r" \s 1" if label["chapter"] and self._is_one_chapter else ""
        with self._bookmark(paragraph, element.getparent().get("id") or label[0]):
            paragraph.add_run(f"{label['kind']}\u00a0{label['chapter'] or ''}").bold = True
            for run in add_field(paragraph, rf"SEQ {label['kind']} \* ARABIC{restart}", label["number"]):
                run.bold = True
        paragraph.add_run(".").bold = True
        self.words(paragraph, element[0].tail)
        for child in element[1:]:
            self.add(paragraph, child)
