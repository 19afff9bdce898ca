import json
import re
import shutil

import pikepdf
import pytest
from support import DESIGNS, ROOT, SURVIVAL, TYPED

import reportgen
from reportgen.audit.verify import verify
from reportgen.publish.build import assemble
from reportgen.publish.worker import environment
from reportgen.render.templates import Templates
from reportgen.trial.batches import shares


@pytest.fixture
def edited(built, tmp_path):
    """Saves a changed copy of a memo, alone in its folder."""

    def edit(change, source=built / "memo.pdf"):
        with pikepdf.open(source) as pdf:
            change(pdf)
            pdf.save(tmp_path / "edited.pdf")
        return tmp_path / "edited.pdf"

    return edit


@pytest.fixture
def pages_set_once(remember):
    """Checking one memo many times need not draw and set the same pages each time."""
    remember("reportgen.publish.worker.draw")
    remember("reportgen.publish.worker.write_pdf")


def change_a_number(pdf):
    """Turns 510 into 150 on the first page. The digits' glyphs are numbered from 19."""
    page = pdf.pages[0].Contents
    changed, count = re.subn(rb"001800140013", b"001400180013", page.read_bytes(), count=1)
    assert count
    page.write(changed)


def replace_attachment(pdf, name, old, new):
    stream = pdf.attachments[name].get_file().obj
    assert old in stream.read_bytes()
    stream.write(stream.read_bytes().replace(old, new))


def test_same_bytes_from_the_file_alone(built, tmp_path):
    verdict = verify(shutil.copy(built / "memo.pdf", tmp_path / "alone.pdf"))
    assert (verdict.established[:10], verdict.faults) == ("same bytes", ())


@pytest.mark.parametrize("options", [{"normalize_content": True}, {"encryption": pikepdf.Encryption(owner="x")}])
@pytest.mark.usefixtures("pages_set_once")
def test_a_copy_saved_again_has_the_same_content(built, tmp_path, options):
    with pikepdf.open(built / "memo.pdf") as pdf:
        pdf.save(tmp_path / "again.pdf", **options)
    verdict = verify(tmp_path / "again.pdf")
    assert (verdict.established[:12], verdict.faults) == ("same content", ())


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (change_a_number, 'page 1 reads "150" where the design gives "510"'),
        (lambda pdf: pdf.pages.remove(p=3), "page 3 of [0-9]+ is missing"),
        (lambda pdf: pdf.pages[1].contents_add(b"1 g 0 0 300 300 re f"), "page 2 has been altered"),
        (lambda pdf: replace_attachment(pdf, "results.json", b": 510", b": 500"), "size.n_total is stored as 500"),
        (lambda pdf: replace_attachment(pdf, "results.json", b'"score"', b'"wald"'), "method is stored as wald"),
        (lambda pdf: replace_attachment(pdf, "design.yaml", b"-0.10", b"-0.12"), "design.yaml is not the file"),
        (lambda pdf: pdf.attachments.clear(), "attachments have been removed"),
        (lambda pdf: pdf.pages[0].Annots.append(pikepdf.Dictionary(Subtype=pikepdf.Name.FreeText)), "comment or stamp"),
    ],
)
@pytest.mark.usefixtures("pages_set_once")
def test_an_edit_is_named(edited, change, fault):
    assert re.search(fault, "\n".join(verify(edited(change)).faults))


def memo_from(write, **recorded):
    built = assemble(reportgen.load(write()), "archive", {}, recorded=recorded)
    return write(built.files["memo.pdf"], "other.pdf")


@pytest.mark.usefixtures("pages_set_once")
def test_another_environment_may_break_the_pages_elsewhere(write, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Templates, "style", lambda self: self.text("style.css") + "p { margin-bottom: 14pt }")
        path = memo_from(write, environment=environment() | {"Pango": "0.1"})
    verdict = verify(path)
    assert verdict.faults == ()
    assert "same content, in another environment (Pango differs)" in verdict.established


@pytest.mark.usefixtures("pages_set_once")
def test_simulation_error_is_allowed_only_in_another_environment(write, monkeypatch):
    design = reportgen.load(SURVIVAL | {"simulation": {"trials": 2000}})

    def faults(offset, **recorded):
        def with_other_draws(count, trials, cost, key):
            return shares(count, trials, cost, (*key, 1)) * (1 - offset)

        with monkeypatch.context() as patch:
            patch.setattr("reportgen.trial.simulation.shares", with_other_draws)
            built = assemble(design, "archive", {}, recorded=recorded)
        return " ".join(verify(write(built.files["memo.pdf"], "other.pdf")).faults)

    elsewhere = environment() | {"processor": "another"}
    assert faults(0, environment=elsewhere) == ""
    assert "simulation.power is stored as" in faults(0.1, environment=elsewhere)
    assert "simulation.power is stored as" in faults(0)


@pytest.mark.usefixtures("pages_set_once")
def test_an_older_release_is_checked_by_its_numbers(write, edited, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(
            "reportgen.publish.build.templates_for",
            lambda _: Templates({"memo/rule.html": "{{ heading('rule', 'Old words') }}"}),
        )
        path = memo_from(write, version="0.9", source="other")
    verdict = verify(path)
    assert (verdict.established[:12], verdict.faults) == ("same numbers", ())
    assert "page 1 has been altered" in verify(edited(change_a_number, path)).faults


def test_a_submission_takes_the_design_beside_it(write, tmp_path):
    write("study,estimate,se\nA,0.3,0.04\nB,0.33,0.05\n", "data/t.csv")
    design = reportgen.load(write(TYPED + "history: {trials: data/t.csv}"), ["size.power=0.9"])
    memo = reportgen.build(design, tmp_path / "out", profile="submission") / "memo.pdf"
    with pikepdf.open(memo) as pdf:
        assert (len(pdf.attachments), pdf.is_linearized, pdf.Root.PageMode) == (0, True, "/UseOutlines")
        assert list(pdf.pages[0].MediaBox) == [0, 0, 612, 792]
        assert not any("+" in str(font.BaseFont) for font in pdf.pages[0].Resources.Font.values())
    assert verify(memo).established.startswith("same bytes")
    (tmp_path / "alone").mkdir()
    with pytest.raises(reportgen.DesignError, match="put its design beside it"):
        verify(shutil.copy(memo, tmp_path / "alone" / "memo.pdf"))


@pytest.mark.usefixtures("pages_set_once")
def test_a_memo_cannot_name_a_file_outside_itself(edited, write):
    write("study,estimate,se\nA,0.3,0.04\n", "private.csv")
    path = edited(
        lambda pdf: replace_attachment(pdf, "design.yaml", b"size:", b"history: {trials: private.csv}\nsize:")
    )
    assert verify(path).faults == ("design.yaml is not the file that the memo was built with",)


def test_a_file_that_is_no_memo_is_bad_input(write):
    with pytest.raises(reportgen.DesignError, match="cannot be read as a memo"):
        verify(write("not a PDF", "memo.pdf"))


@pytest.mark.parametrize("name", ["habp-vabp", "xeloda"])
def test_the_examples_are_not_stale(name):
    folder = ROOT / "output" / "examples" / name
    verdict = verify(folder / "memo.pdf")
    assert verdict.faults == ()
    assert verdict.established.startswith(("same bytes", "same content")), "run `make examples`"
    recorded = json.loads((folder / "manifest.json").read_text("utf-8"))["inputs"]["design.yaml"]
    assert recorded == reportgen.publish.manifest.sha256((DESIGNS / f"{name}.yaml").read_bytes())


@pytest.mark.parametrize("path", sorted((ROOT / "tests" / "released").glob("*.pdf")), ids=lambda path: path.stem)
@pytest.mark.usefixtures("pages_set_once")
def test_a_memo_from_each_released_format_still_verifies(path):
    assert verify(path).faults == ()


@pytest.mark.usefixtures("pages_set_once")
def test_a_result_corrected_since_is_named_and_the_memo_is_not_called_altered():
    verdict = verify(ROOT / "tests" / "released" / "1.0.0" / "corrected-since.pdf")
    assert (verdict.faults, verdict.overturned) == ((), True)
    assert "keeps its own limits" in verdict.corrections[0]
    assert "observed.0.noninferior is stored as True" in verdict.corrections[0]


@pytest.mark.usefixtures("pages_set_once")
def test_a_correction_excuses_nothing_else(edited):
    def widen(pdf):
        replace_attachment(pdf, "results.json", b'"alpha_one_sided": 0.025', b'"alpha_one_sided": 0.05')

    faults = verify(edited(widen, ROOT / "tests" / "released" / "1.0.0" / "corrected-since.pdf")).faults
    assert "analysis.alpha_one_sided is stored as 0.05, but the design gives 0.025" in faults
