import random

import pytest
from support import BINARY, DESIGNS, SURVIVAL, results_of

import reportgen
from reportgen.audit.diff import as_text, compare

CHANGES = [
    {"assumptions": {"control_rate": 0.7}},
    {"margin": {"value": -0.12}},
    {"arms": {"ratio": 2}},
    {"size": {"power": 0.9}},
    {"analysis": {"method": "wald"}},
    {"interim": {"looks": [0.5, 1]}},
]


@pytest.mark.parametrize("seed", range(5))
def test_steps_add_up_and_each_is_a_real_design(seed):
    chosen = {key: value for change in random.Random(seed).sample(CHANGES, 4) for key, value in change.items()}
    old, new = results_of(BINARY), results_of(BINARY, **chosen)
    steps, made = compare(old, new).steps, {}
    assert len(steps) == 4
    assert sum(step.change for step in steps) == new.size.randomized_total - old.size.randomized_total
    for step in steps:
        section = step.keys[0].split(".")[0]
        made[section] = chosen[section]
        assert step.size == results_of(BINARY, **made).size.randomized_total


def test_changes_that_only_work_together_are_one_step():
    old = results_of(BINARY, margin={"value": None, "index": 0.1})
    assert [step.keys for step in compare(old, results_of(BINARY)).steps] == [("margin.value", "margin.index")]


def test_the_same_design_in_other_words_has_not_changed():
    new = results_of(BINARY, assumptions={"control_rate": "80%"}, analysis={"method": "Score"})
    assert as_text(compare(results_of(BINARY), new)) == "No input changed.\nNo headline result moved."


def test_findings_come_and_go():
    change = compare(
        results_of(SURVIVAL), results_of(SURVIVAL, margin={"justification": "Agreed."}, size={"events": 99})
    )
    assert ([x.code for x in change.came], [x.code for x in change.went]) == (
        ["power_below_target"],
        ["margin_not_justified"],
    )
    assert (change.unit, [step.change for step in change.steps]) == ("events", [99 - 457])


def test_a_changed_table_is_one_step(tmp_path):
    for name in ("warfarin.yaml", "warfarin-trials.csv"):
        (tmp_path / name).write_text((DESIGNS / name).read_text("utf-8").replace("20,507", "25,500"), "utf-8")
    change = compare(*(reportgen.compute(reportgen.load(folder / "warfarin.yaml")) for folder in (DESIGNS, tmp_path)))
    assert [".".join(one.key) for one in change.inputs] == [
        "history.trials.5.control_count",
        "history.trials.5.control_time",
    ]
    assert [step.keys for step in change.steps] == [("history.trials",)]


def test_an_added_trial_hides_no_edit():
    a, b, c = ({"study": name, "estimate": 0.3, "se": 0.04} for name in "ABC")
    old, new = (results_of(BINARY, history={"trials": rows}) for rows in ([a, b], [a | {"estimate": 0.4}, b, c]))
    assert [one.key[2:] for one in compare(old, new).inputs] == [("“A”", "estimate"), ("“C”",)]
