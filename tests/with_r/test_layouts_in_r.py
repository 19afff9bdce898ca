"""R runs check.R for every layout. This needs Rscript, so `.ci/r` runs it."""

import subprocess

import pytest
from samples.layouts import SAMPLES, sample

import reportgen
from reportgen.render.check_script import write_check_script
from reportgen.study.compute import compute_for_documents


@pytest.mark.parametrize("feature", ["lower", "equivalence"])
@pytest.mark.parametrize("name", SAMPLES)
def test_every_layout(name, feature, tmp_path):
    script = tmp_path / "check.R"
    script.write_text(write_check_script(compute_for_documents(reportgen.load(sample(name, feature)))))
    done = subprocess.run(["Rscript", script, "1000"], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr, done.stdout[-12:]) == (0, "", "they agree.\n"), done.stdout
