"""Remembering shaped text must change nothing in a PDF."""

import contextlib
import re
from pathlib import Path

from reportgen.render import pdf, shaping
from reportgen.render.templates import templates_for

WORDS = "The lower confidence limit, 1,234.5, lies above the margin of the trial. "
LOOKS = ["", "font-weight: bold", "font-size: 14pt", "letter-spacing: 2pt", "white-space: pre", "text-align: justify"]


def test_the_pdf_is_the_same_to_the_byte(built, monkeypatch):
    cells = "".join(f'<tr><td>{WORDS}<td style="{look}">12 34<td>12 34' for look in LOOKS)
    paragraphs = "".join(f'<p style="width: {cm}cm; {look}">{WORDS * 2}' for look in LOOKS for cm in (5, 9))
    page = f'<html lang="en"><title>T</title>{paragraphs}<table>{cells}</table><img src="figure:one" alt="One">'
    figures = {"one": min((built / "figures").iterdir()).read_text("utf-8")}
    arguments = page, templates_for().style(), {}, figures, "pdf/a-2a"
    remembering = pdf.write_pdf(*arguments)
    monkeypatch.setattr(pdf, "shaping_once", contextlib.nullcontext)
    assert remembering == pdf.write_pdf(*arguments)


def test_every_property_that_weasyprint_shapes_by_tells_two_texts_apart():
    text = pdf.engine().text
    source = "".join(Path(module.__file__).read_text("utf-8") for module in (text.line_break, text.fonts))
    read = set(re.findall(r"style\['(\w+)'\]", source)) - {"line_height"}  # which only a line's strut reads
    assert read == set(shaping._look_of({name: name for name in read}))
