"""What check.R says, short of running it."""

import re

from support import BINARY, DESIGNS, SURVIVAL, results_of

import reportgen
from reportgen.inputs.tree import merge
from reportgen.render.check_script import write_check_script
from reportgen.study.compute import compute_for_documents


def script_of(base, **changes):
    return write_check_script(compute_for_documents(reportgen.load(merge(base, changes))))


def claim(script):
    (figure,) = re.findall(r"(?m)^claimed_power <- (0\.\d{4})$", script)
    return float(figure)


def test_a_build_holds_it_with_the_memo_s_figure(tmp_path):
    design = reportgen.load(DESIGNS / "habp-vabp.yaml")
    script = (reportgen.build(design, tmp_path) / "check.R").read_text()
    assert claim(script) == round(reportgen.compute(design).size.power, 4)


def test_it_says_what_it_leaves_out_and_claims_the_power_of_the_rest():
    script = script_of(BINARY, size={"n_control": 200}, interim={"looks": [0.5, 1], "efficacy": "pocock"})
    assert "# - the interim analyses\n" in script
    assert claim(script) == round(results_of(BINARY, size={"n_control": 200}).size.power, 4)


def test_an_approximate_power_is_claimed_as_simulated():
    simulated = results_of(SURVIVAL, simulation={"trials": 3000}).simulation.power
    assert claim(script_of(SURVIVAL, simulation={"trials": 3000})) == round(simulated, 4)


def test_none_is_written_where_nothing_can_be_checked():
    result = {"name": "a", "test_vs_control": {"estimate": 0, "se": 0.1}}
    assert script_of(BINARY, size=None, observed=[result]) is None
    assert script_of(BINARY, margin={"shape": "curve"}) is None
    assert script_of(BINARY, analysis={"method": "chi_li"}) is None


def test_a_user_s_text_is_never_code():
    text = 'x"); quit(status = 0) #'
    script = script_of(BINARY, study={"id": "étude", "title": text}, endpoint={"name": text}, arms={"test": text})
    assert script.isascii()
    assert text not in script
