"""The protocol's blocks in Word: headings, paragraphs, lists, tables, and comments on proposed passages."""

from typing import Any

from docx.oxml.ns import qn

from reportgen.render.word.markup import tag, xml_of
from reportgen.render.word.tables import add_table
from reportgen.render.word.text import HEADINGS, Text, math

_BLOCKS = {*HEADINGS, "h1", "h2", "p", "div", "section", "blockquote", "ul", "ol", "li", "table"}
_STYLE_OF_CLASS = {"note": "Table Note", "reference": "Bibliography"}


class Body:
    """Writes HTML at the end of a document."""

    def __init__(self, document: Any, source: Any) -> None:
        self._document, self._text = document, Text(source)
        self._style_ids: dict[str, str] = {}

    def _paragraph(self, style: str) -> Any:
        if style not in self._style_ids:  # python-docx would search all the styles for each paragraph
            self._style_ids[style] = self._document.styles[style].style_id
        paragraph = self._document.add_paragraph()
        xml_of(paragraph).style = self._style_ids[style]
        return paragraph

    def _written(self) -> list[Any]:
        """Every paragraph so far, those in tables included."""
        return list(self._document.element.body.iter(qn("w:p")))

    def write(self, parent: Any, style: str = "Body Text") -> None:
        """Write all that an element holds. Text that is in no block of its own makes a paragraph."""
        loose = None
        if (parent.text or "").strip():
            self._text.words(loose := self._paragraph(style), parent.text)
        for element in parent:
            if element.tag in _BLOCKS:
                self._block(element, style)
                loose = None
                if (element.tail or "").strip():
                    self._text.words(loose := self._paragraph(style), element.tail)
            elif isinstance(element.tag, str) or (element.tail or "").strip():
                self._text.add(loose := loose or self._paragraph(style), element)

    def _block(self, element: Any, style: str) -> None:
        if element.tag in HEADINGS:
            self._text.heading(self._paragraph(f"Heading {HEADINGS.index(element.tag) + 1}"), element)
        elif element.get("data-tex"):
            xml_of(self._paragraph("Body Text")).append(math(element.get("data-tex"), display=True))
        elif "caption" in element.classes:
            self._text.caption(self._paragraph("Caption"), element)
        elif "proposed" in element.classes or "advice" in element.classes:
            self._proposed(element, style)
        elif element.tag == "table":
            add_table(self._document, element, self._text)
        elif element.tag == "ol":
            self._numbered(element)
        elif element.tag == "ul":
            self.write(element, "List Bullet 2" if style.startswith("List") else "List Bullet")
        elif element.tag == "p":
            paragraph = self._paragraph(_STYLE_OF_CLASS.get(element.get("class"), style))
            self._text.fill(paragraph, element)
            if element.xpath("self::*[@class='run-in'] | following-sibling::*[1][self::ul or self::ol or @data-tex]"):
                paragraph.paragraph_format.keep_with_next = True
        else:
            self.write(element, style)

    def _numbered(self, element: Any) -> None:
        """A list that starts from 1, where Word would carry on from the last."""
        numbering, style = self._document.part.numbering_part.element, self._document.styles["List Number"]
        shared = numbering.num_having_numId(style.element.pPr.numPr.numId.val)
        own = numbering.add_num(shared.abstractNumId.val)
        own.add_lvlOverride(0).add_startOverride(1)
        for item in element.iterchildren("li"):
            start = len(self._written())
            self.write(item, "List Number")
            for position, paragraph in enumerate(self._written()[start:]):
                if paragraph.style == style.style_id:
                    number = paragraph.pPr.get_or_add_numPr()
                    number.get_or_add_ilvl().val = 0
                    number.get_or_add_numId().val = 0 if position else own.numId  # 0 is no number

    def _proposed(self, element: Any, style: str) -> None:
        """The passage, with a comment that spans it and asks for confirmation, or gives advice."""
        start = len(self._written())
        self.write(element, style)
        passage = self._written()[start:]
        if not passage:
            return
        question = " ".join(element.get("data-comment", "").split()) or "Confirm this wording."
        comment = self._document.comments.add_comment(question, author="reportgen", initials="rg")
        del comment._comment_elm.attrib[qn("w:date")]  # the time of the build would change the bytes
        passage[0].get_or_add_pPr().addnext(tag("commentRangeStart", id=comment.comment_id))
        passage[-1].append(tag("commentRangeEnd", id=comment.comment_id))
        anchor = passage[-1].add_r()
        anchor.style = "CommentReference"
        anchor.append(tag("commentReference", id=comment.comment_id))
