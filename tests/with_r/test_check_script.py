"""R runs check.R for every example, starter and row of the tables. This needs Rscript, so `.ci/r` runs it."""

import re
import subprocess
from pathlib import Path

import pytest
from support import DESIGNS, SAMPLES, mirrored, random_design, workable

import reportgen
from reportgen.cli import STARTERS
from reportgen.render.check_script import write_check_script
from reportgen.study.compute import compute_for_documents


def script_of(source):
    return write_check_script(compute_for_documents(reportgen.load(source)))


def run(script, folder, *arguments):
    (folder / "check.R").write_text(script)
    return subprocess.run(["Rscript", folder / "check.R", *arguments], capture_output=True, text=True, check=False)


def assert_agrees(script, folder, *arguments):
    if script is None:
        pytest.skip("R has no function for this test, so no script is written")
    done = run(script, folder, *arguments)
    assert (done.returncode, done.stderr, done.stdout[-12:]) == (0, "", "they agree.\n"), done.stdout


@pytest.mark.parametrize("path", [*DESIGNS.glob("*.yaml"), *Path(STARTERS).glob("*.yaml")], ids=lambda path: path.stem)
def test_examples_and_starters(path, tmp_path):
    assert_agrees(script_of(path), tmp_path, *([] if path.parent == DESIGNS else ["500"]))


@pytest.mark.parametrize("kind", workable(), ids="-".join)
def test_every_kind_in_both_directions(kind, tmp_path):
    design = random_design(*kind)
    assert_agrees(script_of(design), tmp_path, "500")
    if kind[1] not in SAMPLES[kind[0]].NO_MIRROR:
        assert_agrees(script_of(mirrored(design)[0]), tmp_path, "500")


@pytest.mark.parametrize("name", ["habp-vabp", "xeloda"])
def test_a_wrong_claim_fails(name, tmp_path):
    script = script_of(DESIGNS / f"{name}.yaml")
    wrong = re.sub(r"(?m)^(claimed_power <- )(.*)$", lambda line: f"{line[1]}{float(line[2]) - 0.08:.4f}", script)
    done = run(wrong, tmp_path, "1500")
    assert (done.returncode, "DISAGREE" in done.stdout) == (1, True)
    assert run(script, tmp_path, "many").returncode == 2
