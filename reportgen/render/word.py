"""The protocol section in Word, from the same HTML as the memo's, in Word's own styles."""

import datetime
import io
import re
import zipfile
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Mm, Pt, RGBColor
from lxml import html as lxml_html

from reportgen.render import equations
from reportgen.render.pages import Page

_MARKS = {"b": "bold", "i": "italic", "sub": "subscript", "sup": "superscript"}
_PAPER = {"a4": (Mm(210), Mm(297)), "letter": (Inches(8.5), Inches(11))}


def _math(tex: str) -> str:
    return f"<m:oMath {nsdecls('m')}>{equations.as_omml(equations.parse(tex))}</m:oMath>"


def _xml(part: Any) -> Any:
    """The element behind a paragraph or a row. python-docx has no public way to add an equation or a field."""
    return part._element


def _is_empty(paragraph: Any) -> bool:
    return not _xml(paragraph).xpath("*[not(self::w:pPr)]")


def _run(paragraph: Any, text: str | None, marks: frozenset[str]) -> None:
    text = re.sub(r"[ \t\n]+", " ", text or "")
    if _is_empty(paragraph):
        text = text.lstrip(" ")
    if text:
        font = paragraph.add_run(text).font
        for mark in sorted(marks & _MARKS.keys()):
            setattr(font, _MARKS[mark], True)
        if "mark" in marks:
            font.highlight_color = WD_COLOR_INDEX.YELLOW


def _inline(paragraph: Any, element: Any, marks: frozenset[str] = frozenset()) -> None:
    _run(paragraph, element.text, marks)
    for child in element:
        if child.get("data-tex"):
            _xml(paragraph).append(parse_xml(_math(child.get("data-tex"))))
        else:
            _inline(paragraph, child, marks | {child.tag})
        _run(paragraph, child.tail, marks)


def _fit_columns(document: Any, table: Any, rows: list[Any]) -> None:
    """Give each column its share of the text's width by its longest word, in smaller type."""
    full = [row for row in rows if len(row) == len(rows[-1])]
    longest = [
        2 + max(len(word) for cell in cells for word in [*cell.text_content().split(), ""])
        for cells in zip(*full, strict=True)
    ]
    section = document.sections[0]
    for column, letters in zip(table.columns, longest, strict=True):
        column.width = (section.page_width - section.left_margin - section.right_margin) * letters // sum(longest)
        for cell in column.cells:
            cell.width, cell.paragraphs[0].style = column.width, "Body Text 3"


def _table(document: Any, element: Any) -> None:
    rows = element.findall(".//tr")
    table = document.add_table(len(rows), len(rows[-1]), "Table Grid")
    if len(rows[-1]) > 6:  # Word would share the width equally, and break numbers in half
        _fit_columns(document, table, rows)
    _xml(table.rows[0]).get_or_add_trPr().append(parse_xml(f"<w:tblHeader {nsdecls('w')}/>"))
    for source, row in zip(rows, table.rows, strict=True):
        cells, i = row.cells, 0
        for cell in source:
            target, last = cells[i], i + int(cell.get("colspan", 1)) - 1
            target, i = target.merge(cells[last]) if last > i else target, last + 1
            paragraph, strong = target.paragraphs[0], cell.tag == "th" or source.get("class") == "marked"
            _inline(paragraph, cell, frozenset("b" if strong else ""))
            if len(rows) <= 16 and source is not rows[-1]:
                paragraph.paragraph_format.keep_with_next = True
            if i > 1 and "numbers" in element.get("class", ""):
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _blocks(document: Any, parent: Any) -> None:
    for element in parent:
        if element.tag in ("h3", "h4", "h5", "h6"):
            _inline(document.add_heading(level=int(element.tag[1]) - 2), element)
        elif element.get("data-tex"):
            xml = f"<m:oMathPara {nsdecls('m')}>{_math(element.get('data-tex'))}</m:oMathPara>"
            _xml(document.add_paragraph(style="Body Text")).append(parse_xml(xml))
        elif element.get("class") == "caption":
            caption = document.add_paragraph(style="Caption")
            caption.paragraph_format.keep_with_next = True
            _inline(caption, element)
        elif element.tag in ("p", "li"):
            _inline(document.add_paragraph(style="List Bullet" if element.tag == "li" else "Body Text"), element)
        elif element.tag == "table":
            _table(document, element)
        else:
            _blocks(document, element)


def _house_style(document: Any, page: Page, logo: bytes | None) -> None:
    """The look lives in the styles, so that it gives way to that of the protocol which the text is pasted into."""
    section = document.sections[0]
    section.page_width, section.page_height = _PAPER[page.paper]
    section.left_margin = section.right_margin = Inches(1)
    for name, size in [
        ("Normal", 11),
        ("Caption", 10),
        ("Body Text 3", 9),
        *((f"Heading {n}", max(16 - 2 * n, 11)) for n in range(1, 5)),
    ]:
        style = document.styles[name]
        for theme_font in style.element.xpath("w:rPr/w:rFonts"):  # it would win over the font that is named below
            theme_font.getparent().remove(theme_font)
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), RGBColor(0, 0, 0)
    document.styles["Caption"].font.bold = False
    for name in ("Body Text", "Caption"):
        document.styles[name].paragraph_format.space_before = Pt(6)
    header = section.header.paragraphs[0]
    if logo:
        header.add_run().add_picture(io.BytesIO(logo), height=Mm(9))
    header.add_run(f"  {page.running}" if logo else page.running)
    footer = section.footer.paragraphs[0]
    footer.add_run(f"{page.confidentiality}. Page " if page.confidentiality else "Page ")
    _xml(footer).append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    properties = document.core_properties
    properties.title, properties.author = page.title[:255], ", ".join(page.authors)[:255]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.datetime.combine(
        page.date or datetime.date(2000, 1, 1), datetime.time()
    )


def write_docx(html: str, page: Page, logo: bytes | None) -> bytes:
    """The same bytes for the same text: the archive is written again with fixed dates."""
    document, first, second = docx.Document(), io.BytesIO(), io.BytesIO()
    _house_style(document, page, logo)
    _blocks(document, lxml_html.fragment_fromstring(html, create_parent="div"))
    document.save(first)
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(second, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return second.getvalue()
