"""R runs check.R for every layout, and with more than two arms. This needs Rscript, so `.ci/r` runs it."""

import subprocess

import pytest
from samples import arms, layouts

import reportgen
from reportgen.render.check_script import write_check_script
from reportgen.study.compute import compute_for_documents

DESIGNS = {f"{name}-{one}": layouts.sample(name, one) for name in layouts.SAMPLES for one in ("lower", "equivalence")}
DESIGNS |= {f"arms-{name}": design for name, design in arms.SAMPLES.items()}


@pytest.mark.parametrize("name", DESIGNS)
def test_every_layout(name, tmp_path):
    script = tmp_path / "check.R"
    script.write_text(write_check_script(compute_for_documents(reportgen.load(DESIGNS[name]))))
    trials = "200" if "mmrm" in name else "1000"
    done = subprocess.run(["Rscript", script, trials], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr, done.stdout[-12:]) == (0, "", "they agree.\n"), done.stdout
