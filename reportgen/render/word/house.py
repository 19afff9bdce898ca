"""A Word file's paper, styles, settings and properties.

The look lives in the styles, so that it gives way to that of the protocol which the text is pasted into.
"""

import datetime
import io
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor

from reportgen.render.filters import sentence
from reportgen.render.pages import Page
from reportgen.render.word.markup import add_field, tag

TABLE_POINTS = 9.5
_PAPER = {"a4": (Mm(210), Mm(297)), "letter": (Inches(8.5), Inches(11))}
# Each paragraph style's type size, and its space before and after, in points.
_STYLES = {
    "Normal": (11, 0, 0),
    "Body Text": (11, 6, 6),
    "List Bullet": (11, 0, 3),
    "List Bullet 2": (11, 0, 3),
    "List Number": (11, 0, 3),
    "Heading 1": (14, 18, 6),
    "Heading 2": (12, 14, 4),
    "Heading 3": (11, 10, 4),
    "Heading 4": (11, 10, 4),
    "Caption": (10, 10, 4),
    "Table Text": (TABLE_POINTS, 2, 2),
    "Table Heading": (TABLE_POINTS, 2, 2),
    "Table Note": (9, 3, 8),
    "Bibliography": (10, 0, 3),
    "Header": (9, 0, 0),
    "Footer": (9, 0, 0),
    "Comment Text": (10, 0, 0),
}
_BUILT_IN = {"Bibliography", "Comment Text"}  # Word has these, though python-docx's blank document does not
_WORD_2013 = "15"  # any earlier mode opens as "Compatibility Mode"


def _styles(styles: Any) -> None:
    for name, (size, before, after) in _STYLES.items():
        if name in styles:
            style = styles[name]
        else:
            style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _BUILT_IN)
            style.base_style = styles["Normal"]
        # A theme's font would win over the one named below, and contextual spacing would close up a list.
        for setting in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:contextualSpacing"):
            setting.getparent().remove(setting)
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), RGBColor(0, 0, 0)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    styles["Normal"].paragraph_format.widow_control = True
    styles["Caption"].font.bold, styles["Caption"].paragraph_format.keep_with_next = False, True
    styles["Table Heading"].font.bold = True
    hanging = styles["Bibliography"].paragraph_format
    hanging.left_indent, hanging.first_line_indent = Pt(18), Pt(-18)
    link = styles.add_style("Hyperlink", WD_STYLE_TYPE.CHARACTER, builtin=True).font
    link.color.rgb, link.underline = RGBColor(0, 0, 0xCC), True
    styles.add_style("Comment Reference", WD_STYLE_TYPE.CHARACTER, builtin=True).font.size = Pt(8)
    for name, words_own in (("Comment Text", "annotation text"), ("Comment Reference", "annotation reference")):
        styles[name].name = words_own


def _settings(document: Any) -> None:
    """Bring python-docx's blank document up to date, and drop the parts that are of an older Word."""
    settings = document.settings.element
    settings.find(qn("w:zoom")).attrib.clear()
    settings.find(qn("w:zoom")).set(qn("w:percent"), "100")
    mode = tag(
        "compatSetting", name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=_WORD_2013
    )
    settings.find(qn("w:compat"))[:] = [mode]
    for preview in settings.findall(qn("w:savePreviewPicture")):
        settings.remove(preview)
    for links in (document.part.rels, document.part.package.rels):
        for key in [key for key, link in links.items() if link.reltype.endswith(("/stylesWithEffects", "/thumbnail"))]:
            del links[key]


def _page(section: Any, page: Page, logo: bytes | None) -> None:
    section.page_width, section.page_height = _PAPER[page.paper]
    section.left_margin = section.right_margin = Inches(1)
    header = section.header.paragraphs[0]
    if logo:
        picture = header.add_run().add_picture(io.BytesIO(logo), height=Mm(9))
        picture._inline.docPr.set("descr", "Logo")
    header.add_run(f"  {page.running}" if logo else page.running)
    footer = section.footer.paragraphs[0]
    footer.add_run(f"{sentence(page.confidentiality)} Page " if page.confidentiality else "Page ")
    add_field(footer, "PAGE", "1")


def set_up(document: Any, page: Page, logo: bytes | None) -> None:
    """Ready a blank document for the text."""
    _styles(document.styles)
    _settings(document)
    _page(document.sections[0], page, logo)
    properties = document.core_properties
    properties.title, properties.author = page.title[:255], ", ".join(page.authors)[:255]
    properties.comments = properties.last_modified_by = ""
    properties.created = properties.modified = datetime.datetime.combine(
        page.date or datetime.date(2000, 1, 1), datetime.time()
    )
