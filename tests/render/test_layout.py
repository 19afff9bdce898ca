"""Where blocks fall on the page, how labels are spread, and what a PDF weighs."""

import random
import re
from itertools import pairwise

import pikepdf
import pytest
from support import BINARY

import reportgen
from reportgen.audit.page_text import page_texts
from reportgen.figures.paint import spread
from reportgen.render.pdf import write_pdf

STYLE = """@page { size: 400px 500px; margin: 0 } body, p, h2 { margin: 0; font: 12px/20px STIXGeneral }
h2 { break-after: avoid } .figure, .whole { break-inside: avoid } .note { break-before: avoid }"""


def block(name, lines, kind=""):
    """Lines of 20 pixels, 25 to the page, of which the first has the block's name."""
    return f'<div class="{kind}"><p>{name}{"<br>-" * (lines - 1)}</p></div>'


def pages(*blocks):
    pdf = write_pdf(f'<html lang="en"><title>T</title>{"".join(blocks)}', STYLE, {}, {}, "pdf/a-2a")
    return [re.findall(r"[A-Z]\d*", text) for text in page_texts(pdf)]


def test_text_fills_the_gap_before_a_figure():
    found = pages(block("A", 15), block("F", 12, "figure"), block("N", 1, "note"), block("B", 9), block("C", 3))
    assert found == [["A", "B"], ["F", "N", "C"]]


def test_figures_keep_their_order_and_a_table_may_overtake_them():
    figures = block("F1", 12, "figure"), block("F2", 2, "figure")
    found = pages(block("A", 15), *figures, block("T1", 3, "table whole"), block("T2", 8, "table whole"), block("B", 6))
    assert found == [["A", "T1", "B"], ["F1", "F2", "T2"]]


def test_a_figure_does_not_part_an_equation_from_the_rest_of_its_sentence():
    sentence = block("E", 10, "equation"), "<p>where W</p>"
    assert pages(block("A", 15), block("F", 12, "figure"), *sentence) == [["A", "E"], ["W", "F"]]


@pytest.mark.parametrize("kind", ["section", "appendix"])
def test_nothing_floats_into_the_next_section(kind):
    found = pages(block("A", 15), block("F", 12, "figure"), f'<h2 class="{kind}">H</h2>', block("B", 3))
    assert found == [["A"], ["F", "H", "B"]]


def test_nothing_overtakes_the_signatures():
    signatures = f'<div class="table whole">{block("S", 12, "signatures")}</div>'
    assert pages(block("A", 15), signatures, block("B", 3)) == [["A"], ["S", "B"]]


@pytest.mark.parametrize(("kind", "first_page"), [("table whole long", ["A", "T"]), ("table whole", ["A"])])
def test_only_a_long_table_is_split_to_save_a_gap(kind, first_page):
    assert pages(block("A", 15), block("T", 12, kind))[0] == first_page


@pytest.mark.parametrize("seed", range(6))
def test_floating_loses_and_repeats_nothing(seed):
    rng = random.Random(seed)
    kinds = {"P": "", "F": "figure", "T": "table whole", "L": "table whole long"}
    names = [f"{rng.choice('PPPFFTL')}{i}" for i in range(40)]
    found = [name for page in pages(*(block(n, rng.randint(1, 14), kinds[n[0]]) for n in names)) for name in page]
    assert found != names
    for letters in ("P", "F", "TL"):
        assert [name for name in found if name[0] in letters] == [name for name in names if name[0] in letters]


def test_labels_are_spread_evenly_about_a_crowd():
    assert spread([10, 50, 50, 90], [10] * 4, 0, 100) == [10, 45, 55, 90]
    rng = random.Random(1)
    for _ in range(50):
        centres = spread(sorted(rng.uniform(-20, 120) for _ in range(7)), [10] * 7, 0, 100)
        assert all(b - a > 9.999 for a, b in pairwise([-5, *centres, 105]))


def test_only_a_submission_carries_whole_fonts(built, tmp_path):
    def subsets(path):
        with pikepdf.open(path) as pdf:
            return {"+" in str(font.BaseFont) for _, font in pdf.pages[0].obj.Resources.Font.items()}

    submission = reportgen.build(reportgen.load(BINARY), tmp_path, profile="submission") / "memo.pdf"
    assert (subsets(built / "memo.pdf"), subsets(submission)) == ({True}, {False})
    assert (built / "memo.pdf").stat().st_size < 400_000 < submission.stat().st_size
