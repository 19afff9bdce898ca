"""The Word file, from small pieces of HTML. Element order is that of ECMA-376's wml.xsd."""

import io
import re
import zipfile

import docx
import pytest
from docx.oxml.ns import qn
from markupsafe import Markup

from reportgen.render.outline import Outline, row
from reportgen.render.pages import Page
from reportgen.render.references import listed
from reportgen.render.word import write_docx

PAGE = Page("A trial", "trial")
PROSE = "Participants who stop treatment are followed to the end, and their outcome is used as observed. " * 2


def opened(html):
    return docx.Document(io.BytesIO(write_docx(str(html), PAGE, None)))


def sample():
    outline = Outline({}, "10-")
    columns = [("Control rate", ["0.5", "0.75"]), ("Size", ["1,364", "—"]), ("Power", ["80.25%", "9.5%"])]
    sizes = outline.columns("sizes", columns, lambda: Markup("Sizes. More."), 0, [("", 1), ("Planned", 2)])
    rows = row("Stopping treatment", PROSE)
    events = outline.rows("events", "Events.", ["Event", "Strategy"], caller=lambda: rows)
    return outline.resolve(
        "<h3>10&ensp;Statistics</h3><h4>10.1&ensp;General</h4>"
        f"<p>See {outline.ref('events')}, section 10.1 and section 4.2.</p>{sizes}"
        '<div class="proposed" data-comment="Is &lt;this&gt; right?"><p>First.</p>'
        f"<ul><li><b>Bold.</b> Second.</li></ul>{events}</div><p>After.</p>"
        '<div class="proposed" data-comment="And this?">Loose <i>text</i>.<ol><li>One</li><li>Two</li></ol></div>'
        "<ol><li>One again</li></ol>"
    )


@pytest.fixture(scope="module")
def document():
    return opened(sample())


def test_the_same_text_gives_the_same_bytes():
    first = write_docx(sample(), PAGE, None)
    assert first == write_docx(sample(), PAGE, None)
    assert b"w:date" not in zipfile.ZipFile(io.BytesIO(first)).read("word/comments.xml")


def test_captions_are_counted_and_references_lead_to_them(document):
    body = document.element.body
    codes = [code.strip() for code in body.xpath(".//w:instrText/text()")]
    assert codes.count(r"SEQ Table \* ARABIC \s 1") == 2
    marked = {}
    for start in body.xpath(".//w:bookmarkStart"):
        inside = start.xpath("following-sibling::*[following-sibling::*[local-name() = 'bookmarkEnd']]")
        marked[start.get(qn("w:name"))] = "".join(run.text for run in inside)
    assert [marked[code.split()[1]] for code in codes if code.startswith("REF")] == ["Table\u00a010-2", "10.1"]
    assert "See Table\u00a010-2, section 10.1 and section 4.2." in [p.text for p in document.paragraphs]


def test_a_comment_spans_its_passage_and_no_more(document):
    assert [(c.author, c.text) for c in document.comments] == [
        ("reportgen", "Is <this> right?"),
        ("reportgen", "And this?"),
    ]
    spans = re.findall(r"<w:commentRangeStart (.*?)<w:commentRangeEnd", document.element.xml, re.S)
    first, second = ("".join(re.findall(r"<w:t[ >][^<]*?>?([^<>]*)</w:t>", span)) for span in spans)
    assert first.startswith("First.Bold. Second.")
    assert first.strip().endswith(PROSE.strip())
    assert second == "Loose text.OneTwo"
    assert len(document.element.body.xpath(".//w:commentReference")) == 2


def test_columns_fit_their_contents(document):
    numbers, words = document.tables
    section = document.sections[0]
    room = section.page_width.pt - section.left_margin.pt - section.right_margin.pt
    label, prose = (column.width.pt for column in words.columns)
    assert label + prose == pytest.approx(room, abs=0.2)
    assert 75 + 11 < label < 110  # "Stopping treatment" is 73 points of Times at 9.5, and the margins are 11
    assert sum(column.width.pt for column in numbers.columns) < room * 0.6


def test_decimal_points_line_up(document):
    cells = [[cell.paragraphs[0].paragraph_format for cell in one.cells] for one in document.tables[0].rows[2:]]
    indents = [[cell.right_indent.pt if cell.right_indent else 0 for cell in one] for one in cells]
    assert indents == [[4.75, 0, 0], [0, 0, 4.75]]  # a digit of Times is half an em
    assert {cell.alignment.name for one in cells for cell in one} == {"RIGHT"}


def test_tables_repeat_their_headings_and_have_alternative_text(document):
    table = document.tables[0]._element
    assert [bool(one.xpath("w:trPr/w:tblHeader")) for one in table.tr_lst] == [True, True, False, False]
    order = [child.tag.rpartition("}")[2] for child in table.tblPr]
    assert order == ["tblStyle", "tblW", "tblLook", "tblCaption", "tblDescription"]
    assert table.xpath("w:tblPr/w:tblCaption/@w:val") == ["Table 10-1. Sizes"]
    assert table.xpath("w:tblPr/w:tblDescription/@w:val") == ["2 rows, under the headings: Control rate; Size; Power."]


def test_each_numbered_list_starts_again(document):
    one, two, again = document.element.body.xpath(".//w:numId/@w:val")
    assert one == two != again


def test_it_opens_as_a_current_document(document):
    settings = document.settings.element
    assert settings.xpath("w:zoom/@w:percent") == ["100"]
    assert settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]


def test_a_doi_is_a_link():
    (entry,) = listed([{"full": "A & B (1998).", "doi": "10.1002/(SICI)17:8<873::AID>3.0.CO;2-I"}])
    (paragraph,) = opened(f'<p class="reference">{entry}</p>').paragraphs
    assert paragraph.text == "A & B (1998). doi:10.1002/(SICI)17:8<873::AID>3.0.CO;2-I"
    assert [link.url for link in paragraph.hyperlinks] == ["https://doi.org/10.1002/(SICI)17:8%3C873::AID%3E3.0.CO;2-I"]
