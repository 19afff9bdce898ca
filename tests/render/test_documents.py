import io
import re
import unicodedata
import zipfile

import docx
import pikepdf
import pytest
from markupsafe import Markup
from PIL import Image
from support import BINARY, DESIGNS, TYPED, pages_of, random_design, workable

import reportgen
from reportgen import formats
from reportgen.audit.page_text import page_texts
from reportgen.figures.paint import paint
from reportgen.inputs.tree import merge
from reportgen.render import equations
from reportgen.render.resources import font_file
from reportgen.spec.messages import known_keys

RAW_KEYS = {key[-1] for key in known_keys() if "_" in key[-1]}


def check_prose(html, charts):
    prose = re.sub("<pre>.*?</pre>", "", html, flags=re.S)
    text = Markup(prose.replace("</td>", " ")).striptags()
    assert not re.findall(
        r"\b(?:None(?! differs)|nan|inf|True(?! [a-z])|False(?! claim))\b|\.\.| [,.;] |(?<![\w)])-\d", text
    )
    assert not RAW_KEYS & set(re.findall(r"\w+", text))
    assert set(re.findall(r'src="figure:([^"]+)" alt="[^"]{20}', html)) == set(charts)
    assert all(f'href="#{name}"' in html for name in re.findall(r'class="figure" id="([^"]+)"', html))


@pytest.mark.parametrize("kind", workable(), ids="-".join)
def test_every_kind_works_through_to_a_memo(kind):
    pages, charts = pages_of(random_design(*kind))
    check_prose(pages.memo, charts)
    for seed in (1, 2):
        pages, charts = pages_of(random_design(*kind, seed, extras=True), coarse=True)
        check_prose(pages.memo, charts)


@pytest.mark.parametrize("path", sorted(DESIGNS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_has_its_words_and_figures(path):
    pages, charts = pages_of(path)
    check_prose(pages.memo, charts)
    assert all("<text" in paint(chart) for chart in charts.values())


def test_every_sentence_follows_the_design():
    before, after = (
        pages_of(DESIGNS / "habp-vabp.yaml", ["published=null", *changes])[0].memo
        for changes in ([], ["assumptions.control_rate=0.75", "margin.index=0.11"])
    )
    for figure in ("−0.0939", "0.1057", "409", "1,364", "944", "361", "0.0252"):
        assert figure in before
    assert not [figure for figure in ("−0.0939", "0.1057", ">409", "1,364", ">944", ">361") if figure in after]


def test_captions_and_notes_speak_only_of_what_the_design_has():
    reviewed, given, hierarchy, joint = (
        Markup(pages_of(DESIGNS / f"{name}.yaml", changes)[0].memo).striptags()
        for name, changes in (
            ("uncertain-control-rate", []),
            ("sankoh-single", []),
            ("hba1c", []),
            ("sankoh-two-endpoints", ["published=null", "scenarios=null"]),
        )
    )
    assert reviewed.count("is shown with it, at its expected size.") == 3
    assert reviewed.count("at its expected size. The dot is this design.") == 2
    assert "The figures are those of the planned size" in given
    assert "stated correlation" not in hierarchy
    assert "stated correlation" in joint
    assert "at most 0.0486" not in joint  # its large-sample table reaches 0.05
    assert "0.0486, the largest for any one endpoint. For one analysis of a rate, the exact error" in joint


def test_rounding_never_contradicts_the_verdict():
    assert formats.chance(0.02504, [0.025]) == "0.02504"
    assert formats.chance(0.0249996, [0.025]) == "0.0249996"
    assert formats.percent(0.79996, 1, [0.8]) == "79.996%"
    assert formats.fixed(-0.10003, 3, [-0.1]) == "−0.10003"
    assert (formats.fixed(-0.00001), formats.count(1364), formats.percent(0.99999)) == ("0.000", "1,364", ">99.9%")


def test_one_equation_serves_both_documents():
    row = equations.parse(r"z = −\frac{\hat{p}_T}{\sqrt{σ_0^2}}")
    assert Markup(equations.as_html(row)).striptags() == "z = −p̂T√σ20"
    assert re.findall(r"<m:(f|acc|rad|sSub|sSubSup)>", equations.as_omml(row)) == ["f", "sSub", "acc", "rad", "sSubSup"]


def test_word_file_uses_words_own_parts(built):
    document = docx.Document(built / "protocol.docx")
    headings = [p.text.split()[0] for p in document.paragraphs if p.style.name.startswith("Heading")]
    assert [h for h in headings if h.count(".") == 1] == [f"10.{n}" for n in range(1, 12)]
    assert any(p.style.name == "Caption" for p in document.paragraphs)
    assert "255" in [cell.text for row in document.tables[-1].rows for cell in row.cells]
    assert "<m:rad>" in document.element.xml
    cells = [p for row in document.tables[0].rows for cell in row.cells for p in cell.paragraphs]
    highlighted = [run.text for p in [*document.paragraphs, *cells] for run in p.runs if run.font.highlight_color]
    assert "[Define the population.]" in highlighted
    memo = re.sub(r"\s|-", "", unicodedata.normalize("NFKC", "".join(page_texts((built / "memo.pdf").read_bytes()))))
    assert all(re.sub(r"\s|-", "", text) in memo for text in highlighted)


AWKWARD = "<b> & {{ 7*7 }} $5 to $10 Étude αβ Ж"


def test_a_users_text_stays_text_everywhere(tmp_path, monkeypatch):
    monkeypatch.setattr("socket.socket", None)
    words = {
        "study": {"title": AWKWARD},
        "arms": {"test": AWKWARD},
        "margin": {"justification": f'<img src="private.png"> {AWKWARD}'},
        "observed": [{"name": AWKWARD, "test": {"count": 8, "n": 10}, "control": {"count": 8, "n": 10}}],
        "document": {"confidentiality": AWKWARD},
    }
    folder = reportgen.build(reportgen.load(merge(BINARY, words)), tmp_path)
    text = re.sub(r"\s", "", "".join(page_texts((folder / "memo.pdf").read_bytes())))
    assert text.count(AWKWARD.replace(" ", "")) > 10
    assert '<imgsrc="private.png">' in text
    assert any(AWKWARD in p.text for p in docx.Document(folder / "protocol.docx").paragraphs)
    assert str(Markup.escape(AWKWARD)) in (folder / "figures" / "observed.svg").read_text("utf-8")


def test_a_character_without_a_glyph_is_named(write, tmp_path):
    with pytest.raises(reportgen.DesignError, match=r"trial.yaml:3: study.title: .*'试' \(U\+8BD5.*document.font"):
        reportgen.build(reportgen.load(write(TYPED.replace("A trial", "试验"))), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_house_style(write, tmp_path):
    logo = io.BytesIO()
    Image.new("RGBA", (90, 30), "red").save(logo, "PNG")
    write(logo.getvalue(), "logo.png")
    write(font_file("STIXNonUni.ttf"), "own.ttf")
    write("<h2>Our own methods, {{ r.size.n_total }}</h2>", "house/memo/methods.html")
    style = "document: {paper: Letter, logo: logo.png, font: own.ttf, confidentiality: Secret}\n"
    design = reportgen.load(write(TYPED.replace("A trial", "A \ue000 trial") + style))
    folder = reportgen.build(design, tmp_path / "out", templates=tmp_path / "house")
    texts = page_texts((folder / "memo.pdf").read_bytes())
    assert all("Secret" in text and f"Page {n} of {len(texts)}" in text for n, text in enumerate(texts, 1))
    assert "Our own methods, 510" in "".join(texts)
    with pikepdf.open(folder / "memo.pdf") as pdf:
        assert list(pdf.pages[0].MediaBox) == [0, 0, 612, 792]
        assert {"logo.png", "own.ttf", "templates/memo/methods.html"} <= set(pdf.attachments)
    assert any(name.startswith("word/media/") for name in zipfile.ZipFile(folder / "protocol.docx").namelist())


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("memo/metods.html", "", "overrides nothing"),
        ("memo/methods.html", "\n{{ no_such_name }}", "memo/methods.html:2: the template fails"),
        ("memo/methods.html", "{{ d.parse_file('private.json') }}", "unsafe"),
        ("memo/methods.html", "{{ d.__class__.__mro__ }}", "unsafe"),
        ("memo/methods.html", "{% include '../README.md' %}", "the template fails"),
    ],
)
def test_a_bad_template_is_refused(write, tmp_path, name, source, message):
    write(source, f"house/{name}")
    with pytest.raises(reportgen.DesignError, match=message):
        reportgen.build(reportgen.load(BINARY), tmp_path / "out", templates=tmp_path / "house")
