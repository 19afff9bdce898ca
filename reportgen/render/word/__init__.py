"""The protocol section in Word, from the same HTML as the memo's, in Word's own styles and fields."""

import io
import zipfile

import docx
from lxml import html as lxml_html

from reportgen.render.pages import Page
from reportgen.render.word.body import Body
from reportgen.render.word.house import set_up


def _undated(package: io.BytesIO) -> bytes:
    """The same archive, without the time or the system that it was written on."""
    stream = io.BytesIO()
    with zipfile.ZipFile(package) as source, zipfile.ZipFile(stream, "w") as target:
        for name in source.namelist():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 0
            target.writestr(entry, source.read(name), zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def write_docx(html: str, page: Page, logo: bytes | None) -> bytes:
    """The same bytes for the same text."""
    document, package = docx.Document(), io.BytesIO()
    set_up(document, page, logo)
    source = lxml_html.fragment_fromstring(html, create_parent="div")
    Body(document, source).write(source)
    document.save(package)
    return _undated(package)
