"""A computer with no Pango, mocked where WeasyPrint opens the library."""

import json
import os
import shutil
import signal
import subprocess
import sys

import pytest
from lxml import html
from PIL import Image
from support import TYPED

import reportgen
from reportgen.cli import run
from reportgen.publish import worker
from reportgen.render import pdf
from reportgen.web import jobs
from reportgen.web.product import Source

# As a sitecustomize module, it reaches worker processes however they are started.
NO_LIBRARY = """
import cffi
def missing(*_, **__): raise OSError("cannot load library")
cffi.FFI.dlopen = missing
"""


@pytest.fixture
def start(write, tmp_path):
    """Starts reportgen in a process that can load no Pango."""
    search = [str(write(NO_LIBRARY, "site/sitecustomize.py").parent), os.environ.get("PYTHONPATH", "")]
    return lambda *arguments: subprocess.Popen(
        [sys.executable, "-m", "reportgen", *arguments],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(search)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


@pytest.fixture
def no_pango(monkeypatch):
    """The same, in this process."""
    monkeypatch.setattr(pdf, "_weasyprint", lambda: None)
    monkeypatch.setattr(worker, "_installed", worker._installed.__wrapped__)


def test_build_writes_a_page_that_needs_no_other_file(start, built, write, tmp_path):
    folder = shutil.copytree(built, tmp_path / "output" / "trial")
    Image.new("RGB", (40, 20), "navy").save(tmp_path / "logo.png")
    process = start("build", write(TYPED + "document: {logo: logo.png}\n"))
    said, complained = process.communicate()
    assert (process.returncode, "memo.html" in said) == (1, True)
    advice = ["apt install libpango", "ucrt-x86_64-pango", "WEASYPRINT_DLL_DIRECTORIES", "DYLD_FALLBACK_LIBRARY_PATH"]
    assert all(words in complained for words in [*advice, "conda-forge pango glib"])
    assert set(os.listdir(folder)) == set(os.listdir(built)) - {"memo.pdf"} | {"memo.html"}
    assert "memo.html" in json.loads((folder / "manifest.json").read_bytes())["outputs"]
    page = html.parse(folder / "memo.html")
    assert len(page.xpath("//div[@role='img']/svg")) == len(os.listdir(folder / "figures"))
    assert [source[:15] for source in page.xpath("//@src")] == ["data:image/png;"]
    assert "510" in page.xpath("string(//table[@class='headline'])")


def test_several_designs_get_the_advice_once(start, write, tmp_path):
    process = start("build", write(), write(TYPED.replace("id: trial", "id: other"), "other.yaml"))
    said, complained = process.communicate()
    assert (process.returncode, said.count("memo.html"), complained.count("conda-forge")) == (1, 2, 1)
    assert len(list(tmp_path.glob("output/*/memo.html"))) == 2


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
def test_watch_writes_the_page_and_ends_with_1(start, write):
    with start("build", write(), "--watch") as process:
        first, _watching = process.stdout.readline(), process.stdout.readline()
        process.send_signal(signal.SIGINT)
        try:
            complained = process.communicate(timeout=120)[1]
        finally:
            process.kill()
    assert ("memo.html" in first, complained.count("conda-forge"), process.returncode) == (True, 1, 1)


def test_compute_works(start, write):
    process = start("compute", write())
    assert "510" in process.communicate()[0]
    assert process.returncode == 0


@pytest.mark.usefixtures("no_pango")
def test_the_python_function_raises_after_writing(write, tmp_path):
    with pytest.raises(reportgen.DesignError, match=r"memo\.html was written in place of memo\.pdf"):
        reportgen.build(reportgen.load(write()), tmp_path)
    assert {"memo.html", "protocol.docx", "results.json"} <= set(os.listdir(tmp_path / "trial"))


@pytest.mark.usefixtures("no_pango")
def test_other_commands_say_what_they_left_undone(built, write, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("reportgen.audit.qualify.reference_cases", list)
    memo, design, output = str(built / "memo.pdf"), str(write()), str(tmp_path / "out")
    for arguments, undone in [
        (["verify", memo], "memo.pdf: was not checked"),
        (["diff", memo, design, "-o", output], "amendment.pdf was not written"),
        (["qualify", "-o", output], "qualification.pdf was not written"),
    ]:
        assert run(arguments) == 2
        complained = capsys.readouterr().err
        assert undone in complained
        assert "conda-forge" in complained
    assert run(["diff", memo, design]) == 0


def test_a_missing_python_package_is_not_blamed_on_pango(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    with pytest.raises(reportgen.DesignError, match=r"cannot be imported .*weasyprint") as caught:
        pdf._weasyprint.__wrapped__()
    assert "Pango" not in str(caught.value)


def test_the_form_offers_the_web_page(no_pango):
    documents = jobs.documents(Source("trial.yaml", TYPED.encode(), {}))
    assert {"memo.html", "protocol.docx"} <= documents.files.keys()
    assert "memo.html is offered in place of memo.pdf" in documents.note
