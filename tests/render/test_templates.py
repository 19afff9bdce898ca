"""The layout of the templates: what a new endpoint type, method or layout must bring, and what a house may override."""

import re
import subprocess
import sys

import jinja2
import pytest
from jinja2 import nodes
from support import BINARY, KINDS, TYPED

import reportgen
from reportgen.audit.verify import verify
from reportgen.endpoints import table
from reportgen.endpoints.layouts import LAYOUTS
from reportgen.endpoints.more_arms import MORE_ARMS
from reportgen.publish.build import assemble
from reportgen.render.fragments import ENDPOINT_FILES
from reportgen.render.resources import TEMPLATES

TYPES = sorted({kind[0] for kind in KINDS})
METHODS = sorted({kind[2] for kind in KINDS})
SOURCES = {path.relative_to(TEMPLATES).as_posix(): path.read_text("utf-8") for path in TEMPLATES.rglob("*.html")}
GONE_SINCE_1_0_0 = ["common/truth.html", "memo/formula.html", "methods/score_statistic.html"]


def defined_in(name):
    """A file's public names, with each macro's arguments."""
    body = jinja2.Environment().parse(SOURCES[name]).body
    macros = {one.name: [argument.name for argument in one.args] for one in body if isinstance(one, nodes.Macro)}
    targets = [one.target for one in body if isinstance(one, nodes.Assign)]
    values = {name.name: None for target in targets for name in getattr(target, "items", [target])}
    return {key: arguments for key, arguments in (macros | values).items() if not key.startswith("_")}


@pytest.mark.parametrize("kind", TYPES)
def test_every_endpoint_type_has_the_same_files_and_macros(kind):
    variants = {row.variant for row in table.TYPES[kind].layouts.values()}
    assert {path.stem for path in (TEMPLATES / "endpoints" / kind).iterdir()} == {*ENDPOINT_FILES, *variants}
    own = [item for file in ENDPOINT_FILES for item in defined_in(f"endpoints/{kind}/{file}.html").items()]
    for variant in variants:  # it only replaces what the type has
        assert [item for item in defined_in(f"endpoints/{kind}/{variant}.html").items() if item not in own] == []
    for file in ENDPOINT_FILES:
        assert defined_in(f"endpoints/{kind}/{file}.html") == defined_in(f"endpoints/binary/{file}.html")


def test_every_layout_has_the_same_macros_and_every_call_is_answered():
    layouts = [
        {key: value for name in row.fragments[::-1] for key, value in defined_in(f"layouts/{name}.html").items()}
        for row in (LAYOUTS | MORE_ARMS).values()
    ]
    assert all(defined_in("layouts/parallel.html").items() <= names.items() for names in layouts)
    offered = {
        "trial": set().union(*layouts, defined_in("layouts/one_claim.html")),
        "endpoint": {name for file in ENDPOINT_FILES for name in defined_in(f"endpoints/binary/{file}.html")},
    }
    for fragment, names in offered.items():
        assert set(re.findall(rf"(?<![\w.]){fragment}\.(\w+)", "".join(SOURCES.values()))) == names


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_statistic_and_a_family(method):
    assert {"statistic", "family"} <= set(defined_in(f"methods/{method}.html"))


def test_no_template_asks_which_type_method_or_layout_it_has():
    asking = re.compile(r"\.type\b|\bd\.method\b|analysis\.method|method_key|(?:endpoint_type|layout) *(?:==|!=|in\b)")
    code = {name: " ".join(re.findall(r"\{[{%].*?[%}]\}", source, re.S)) for name, source in SOURCES.items()}
    assert [name for name in code if asking.search(code[name])] == []


def test_the_templates_use_the_fields_own_terms():
    private = r"(?i)cautious|relied on|\blooks?\b(?! (?:for|alike))|\breview\b|order of claims|\bspread\b|harmful side"
    prose = {name: re.sub(r"\{[{%#].*?[#%}]\}", "", source, flags=re.S) for name, source in SOURCES.items()}
    assert {name: found for name in prose if (found := re.findall(private + r"|\bhistory\b", prose[name]))} == {}


def test_a_missing_piece_is_an_error(write, tmp_path):
    write("<p>The statistic, as release 1.0.0 wrote it.</p>", "house/methods/score.html")
    with pytest.raises(reportgen.DesignError, match=r"no macro or name 'statistic' in methods/score\.html"):
        reportgen.build(reportgen.load(BINARY), tmp_path / "out", templates=tmp_path / "house")


@pytest.mark.parametrize("name", GONE_SINCE_1_0_0)
def test_a_template_that_is_gone_says_where_its_text_lives(write, tmp_path, name):
    write("Our words", f"house/{name}")
    with pytest.raises(reportgen.DesignError, match=r"is no longer a template; its text is now the macro") as refused:
        reportgen.build(reportgen.load(BINARY), tmp_path / "out", templates=tmp_path / "house")
    macro, file = re.search(r"the macro (\w+) in (\S+\.html)", str(refused.value)).groups()
    assert macro in defined_in(file.replace("<type>", "binary").replace("<method>", "cox"))


def test_a_stored_memo_that_carries_such_a_template_still_opens(write, monkeypatch):
    design = write()
    with monkeypatch.context() as patch:
        carried = {"templates/common/truth.html": b"the {{ kind }} rates are as we expect"}
        patch.setattr("reportgen.publish.build.inputs_of", lambda *_: {"design.yaml": design.read_bytes()} | carried)
        built = assemble(reportgen.load(design), "archive", {}, recorded={"version": "1.0.0", "source": "other"})
    memo = write(built.files["memo.pdf"], "old.pdf")
    assert verify(memo).faults == ()
    command = [sys.executable, "-m", "reportgen", "diff", memo, write(TYPED.replace("-0.10", "-0.12"), "new.yaml")]
    assert "−0.12" in subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stdout
