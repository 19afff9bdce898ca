"""The manual's examples run, and its tables keep up with the code."""

import re
import runpy
import shlex
from pathlib import Path

import pytest
from ruamel.yaml import YAML
from support import DESIGNS, ROOT

import reportgen
from reportgen import limits
from reportgen.cli import STARTERS, run
from reportgen.inputs.tree import merge
from reportgen.spec.messages import known_keys

PAGES = {path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def blocks(language, *names):
    return [block for name in names or PAGES for block in re.findall(rf"```{language}\n(.*?)```", PAGES[name], re.S)]


@pytest.mark.parametrize("block", blocks("yaml"), ids=lambda block: "")
def test_designs(block):
    design = YAML(typ="safe").load(block)
    if block.startswith("# added to the binary starter"):
        design = merge(YAML(typ="safe").load(Path(STARTERS, "binary.yaml")), design)
    results = reportgen.compute(reportgen.load(design))
    assert all(entry.agrees for entry in results.published)
    assert results.size.randomized_total >= 756


@pytest.mark.parametrize(
    ("name", "made"), [("README.md", "output/my-trial/memo.pdf"), ("tutorial.md", "amended/amendment.pdf")]
)
def test_commands(name, made, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    if name == "README.md":
        Path("trial.yaml").write_text(blocks("yaml", name)[0])
    for line in re.findall(r"^reportgen (.*)", "".join(blocks("sh", name)), re.M):
        assert run(shlex.split(line, comments=True)) == 0, line
    assert "756 (378 test, 378 control)" in capsys.readouterr().out
    assert Path(made).exists()


def test_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("designs").symlink_to(DESIGNS)
    (block,) = blocks("python")
    exec(block, {})
    assert Path("output/treatment-failure/protocol.docx").exists()


def test_every_key_limit_finding_and_example_is_documented():
    manual = set(re.findall(r"\w+", "".join(PAGES.values())))
    assert {key[-1] for key in known_keys()} <= manual
    assert all(f"{value:,}" in PAGES["limits.md"] for name, value in vars(limits).items() if name.isupper())
    source = "".join(path.read_text("utf-8") for path in (ROOT / "reportgen").rglob("*.py"))
    codes = re.findall(r'\b(?:warning|note)\(\s*"(\w+)"', source)
    assert codes
    assert all(f"`{code}`" in "".join(PAGES.values()) for code in codes)
    assert all(f"`{path.stem}`" in "".join(PAGES.values()) for path in DESIGNS.glob("*.yaml"))


def test_every_starter_is_on_the_page_that_leads_to_them():
    assert [path.stem for path in Path(STARTERS).glob("*.yaml") if f"`{path.stem}`" not in PAGES["starters.md"]] == []


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        for target in re.findall(r"\]\((?!http)([^)#]+)", text):
            assert (ROOT / ("" if name == "README.md" else "docs") / target).exists(), (name, target)


def test_the_table_of_what_goes_together_is_the_code_s_own():
    assert runpy.run_path(str(ROOT / "docs/compatibility.py"))["current_page"]() == PAGES["limits.md"]


def test_every_finding_is_listed():
    source = " ".join(path.read_text("utf-8") for path in (ROOT / "reportgen").rglob("*.py"))
    codes = set(re.findall(r'(?:warning|note\)?)\(\s*"([a-z0-9_]+)"', source))
    assert "power_below_target" in codes
    assert [code for code in codes if f"| `{code}` |" not in (ROOT / "docs" / "results.md").read_text("utf-8")] == []
