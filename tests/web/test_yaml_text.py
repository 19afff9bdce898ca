"""An edit of the design file changes its key, and nothing else."""

import difflib
import random
import re
from pathlib import Path

import pytest
from support import DESIGNS

from reportgen.cli import STARTERS
from reportgen.errors import DesignError
from reportgen.inputs.tree import leaves
from reportgen.web.product import read_tree
from reportgen.web.trees import ABSENT, value_at, with_value
from reportgen.web.yaml_text import with_key

AWKWARD = ["a: b", "# x", "- 1", "-", "null", "~", "[a", "{a}", "*a", "&a", "!a", "a, b", "0,5", "it's", '"', "a\n\nb"]
AWKWARD += ["a #1", " a", "%", "\\", "é\u2028\x85", "<<", "---", "...", "a\tb", "<b>", "😀"]


@pytest.mark.parametrize(
    ("text", "key", "value", "wanted"),
    [
        ("a:\n    b:   1   # one\n\n# end\n", "a.b", "2", "a:\n    b:   2   # one\n\n# end\n"),
        ("a:\n    b: 1  # one\nz: 1", "a.c", "2", "a:\n    b: 1  # one\n    c: 2\nz: 1"),
        ("a: { b: 0,30, c: 1 }\n", "a.b", "2", "a: { b: 2, c: 1 }\n"),
        ("a: {b: 1, c: 0,30}\n", "a.d", "1,5", 'a: {b: 1, c: 0,30, d: "1,5"}\n'),
        ("a: {b: 1, c: 2}\n", "a.c", ABSENT, "a: {b: 1}\n"),
        ('a: "0.1"\n', "a", "0.2", 'a: "0.2"\n'),
        ("a:  # later\nb: 1\n", "a", "2", "a: 2  # later\nb: 1\n"),
        ("a: {}  # why\n", "a.b", "1", "a:  # why\n  b: 1\n"),
        ("a:\n  b: 1  # why\n  c: 2\n", "a.b", ABSENT, "a:\n  # b: 1  # why\n  c: 2\n"),
        ("a:\n  b: '# no'\n  c: 2\n", "a.b", ABSENT, "a:\n  c: 2\n"),
        ("a: >-\n  long\n  text\n\nb: 1\n", "a", "x", "a: x\n\nb: 1\n"),
        ("a:\n- b: 1\n  c: 2\n- b: 3\n", "a.0.b", ABSENT, "a:\n- c: 2\n- b: 3\n"),
        ("a:\n- b: 1\n  c: 2\n- b: 3\n", "a.0", ABSENT, "a:\n- b: 3\n"),
        ("a:\n  - {b: 1}\n", "a.1", {}, "a:\n  - {b: 1}\n  - {}\n"),
        ("a: x.csv  # why\n", "a", [{"b": "1"}], "a:  # why\n  - {b: 1}\n"),
        ("a:\n  - 1  # one\n  - 2\nb: 1\n", "a", ["3"], "a: [3]\n  # - 1  # one\nb: 1\n"),
        ("a: &x 1\nb: *x\n", "a", "2", "a: &x 2\nb: *x\n"),
        ("a: &x {c: 1}\nb: *x\n", "b.c", "2", "a: &x {c: 1}\nb:\n  c: 2\n"),
        ('{"a": {"b": 1}}', "a.b", "2", '{"a": {"b": 2}}'),
    ],
)
def test_what_is_written(text, key, value, wanted):
    assert with_key(text, tuple(key.split(".")), value) == wanted


def test_an_anchor_that_others_need_is_not_removed():
    with pytest.raises(DesignError, match="change it under Design file"):
        with_key("a: &x 1\nb: *x\n", ("a",), ABSENT)


@pytest.mark.parametrize("text", ["a:\n  b: 1\n  c: 2\n", "a: {b: 1, c: 2}\n"])
def test_text_stays_text(text):
    for value in AWKWARD:
        assert read_tree(with_key(text, ("a", "b"), value)) == {"a": {"b": value, "c": "2"}}


def test_random_edits_of_real_files_keep_every_comment():
    rng = random.Random(1)
    for path in [*sorted(Path(STARTERS).glob("*.yaml"))[::3], DESIGNS / "hba1c.yaml"]:
        text = path.read_text("utf-8")
        tree, comments = read_tree(text), re.findall(r"(?<!\S)# .*", text)
        for key, _ in rng.sample(list(leaves(tree)), 4):
            changed = with_key(text, key, "7")
            if "\n" not in value_at(tree, key) and len(value_at(tree, key)) < 60:
                assert sum(line[0] == "-" for line in difflib.ndiff(text.split("\n"), changed.split("\n"))) == 1
            part = key[: rng.randint(1, len(key))]
            removed = with_key(text, part, ABSENT)
            assert read_tree(changed) == with_value(tree, key, "7")
            assert read_tree(removed) == with_value(tree, part, ABSENT)
            assert all(comment in changed and comment in removed for comment in comments), (path, key)
