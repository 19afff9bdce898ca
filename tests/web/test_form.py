"""The form shows what applies, and its controls edit the design file."""

import codecs
import os
from pathlib import Path

import pytest
from support import DESIGNS, TYPED

import reportgen
from reportgen import limits
from reportgen.cli import STARTERS, starter_kinds
from reportgen.errors import DesignError
from reportgen.inputs.tree import leaves
from reportgen.web import jobs
from reportgen.web.draft import Draft
from reportgen.web.folder import Folder
from reportgen.web.form import Form
from reportgen.web.gallery import read_starters

TABLE = "Study\tcontrol_count\tcontrol_n\tplacebo_count\tplacebo_n\nA, 1999\t82\t100\t51\t100\nB\t118\t150\t74\t148\n"


@pytest.fixture
def opened(write):
    def open_design(content=TYPED):
        path = write(content)
        return Draft(Folder(path.parent), path.name, path.read_bytes(), on_disk=True)

    return open_design


def starter(kind):
    return Path(STARTERS, f"{kind}.yaml").read_bytes()


def key(name):
    return tuple(name.split("."))


def nodes(draft):
    form = Form(draft, draft.problems)
    return {node.name: node for top in form.nodes for node in top.walk()}


def choices(node):
    return {value for value, _ in node.options if value}


@pytest.mark.parametrize("kind", starter_kinds())
def test_every_starter_shows_all_it_holds_and_nothing_idle(kind, opened):
    draft = opened(starter(kind))
    shown = nodes(draft)
    controls = {node.key for node in shown.values() if node.layout == "field"}
    assert all(any(path[:n] in controls for n in range(len(path) + 1)) for path, _ in leaves(draft.tree))
    for name, node in shown.items():
        if name.startswith(("assumptions.", "margin.")) and node.definition.kind == "number" and not node.held:
            draft.type_in(node.key, "0.3")
            assert not [p for p in draft.problems if p.key == name and p.message.startswith("has no effect")]
            draft.undo()


def test_the_gallery_has_every_starter():
    starters = read_starters(Path(STARTERS))
    assert sorted(starters) == starter_kinds()
    assert next(iter(starters)) == "binary"


def test_fields_and_choices_follow_the_endpoint(opened):
    draft = opened(TYPED + "analysis: {method: wald}\n")
    shown = nodes(draft)
    assert {"assumptions.test_rate", "margin.index"} <= shown.keys()
    assert not {"assumptions.sd", "size.events", "margin.lower", "analysis.welch"} & shown.keys()
    assert "score" in choices(shown["analysis.method"])
    assert not {"t", "cox", "synthesis"} & choices(shown["analysis.method"])

    draft.type_in(key("endpoint.type"), "continuous")
    shown = nodes(draft)
    assert {"assumptions.sd", "assumptions.control_rate"} <= shown.keys()  # the second is held
    assert not {"assumptions.test_rate", "assumptions.hazard_ratio"} & shown.keys()
    assert {"t", "wald"} <= choices(shown["analysis.method"])
    assert shown["analysis.method"].problems


def test_a_choice_that_a_number_rules_out_goes_once_the_typing_pauses(opened):
    draft = opened(TYPED + "arms: {ratio: 1}\n")
    assert "chi_2013" in choices(nodes(draft)["analysis.method"])
    draft.type_in(key("arms.ratio"), "2")
    assert draft.reconsider()
    assert "chi_2013" not in choices(nodes(draft)["analysis.method"])


def test_a_new_item_of_a_list_has_the_fields_that_apply(opened):
    draft = opened()
    draft.add(key("observed"))
    draft.add(key("observed.0.test"))
    shown = nodes(draft)
    assert "observed.0.test.count" in shown
    assert "observed.0.test.mean" not in shown
    assert "is missing" in shown["observed.0.name"].problems[0]
    draft.remove(key("observed.0"))
    assert draft.text == TYPED


@pytest.mark.parametrize(
    "extra",
    [
        "history: 3",
        "observed: [1, [2]]",
        "scenarios: {a: 1, b: }",
        "sise: {a: [1]}",
        "interim: {efficacy: [1]}",
        "arms:",
    ],
)
def test_a_malformed_section_is_shown_with_its_problem(extra, opened):
    draft = opened(f"{TYPED}{extra}\n")
    form = Form(draft, draft.problems)
    assert form.problems
    assert all(problem.target for problem in form.problems)


def test_emptying_a_field_and_typing_again_keeps_its_line(opened):
    draft = opened(starter("binary"))
    before = draft.text
    for typed in ("", "0", "0.", "0.75"):
        draft.type_in(key("assumptions.control_rate"), typed)
    assert draft.text == before.replace("control_rate: 0.80", "control_rate: 0.75")
    draft.undo()
    assert (draft.text, draft.unsaved) == (before, False)


@pytest.mark.parametrize("typed", ["0.7, 0.75", "0.7,0.75", "0,7; 0,75", "[70%, 3/4]", "0.7\t0.75", "0.7, 0.75,"])
def test_lists_of_numbers(typed, opened):
    draft = opened()
    draft.type_in(key("sensitivity.control_rate"), typed)
    assert draft.source.load().sensitivity.control_rate == (0.7, 0.75)


def test_a_choice_with_a_value_of_its_own(opened):
    draft = opened(starter("interim"))
    draft.type_in(key("interim.efficacy"), "hwang_shih_decani")
    draft.type_in(key("interim.efficacy.hwang_shih_decani"), "-4")
    assert draft.source.load().interim.efficacy == -4
    assert nodes(draft)["interim.efficacy"].text == "hwang_shih_decani"


def test_a_pasted_table_is_the_same_as_its_file(opened, write):
    write(TABLE, "trials.tsv")
    draft = opened(TYPED + "history: {trials: trials.tsv}\n")
    from_file = draft.source.load().history.trials
    draft.fill_table(key("history.trials"), TABLE.encode(), "pasted")
    assert (draft.source.load().history.trials, draft.source.files) == (from_file, {})


def test_a_kept_scenario_stays_the_design_that_it_was(opened):
    draft = opened(starter("binary"))
    kept = reportgen.compute(draft.source.load())
    draft.keep("Base case")
    for name, typed in [("size.power", "0.8"), ("assumptions.test_rate", "0.78"), ("study.title", "Other")]:
        draft.type_in(key(name), typed)
    draft.type_in(key("margin.value"), "-0.08")
    results = reportgen.compute(draft.source.load())
    assert results.scenarios["base_case"].size == kept.size != results.size
    draft.type_in(key("scenarios.base_case.size.power"), "0.85")
    draft.type_in(key("size.power"), "0.7")
    assert draft.source.load().variants["base_case"][1].size.power == 0.85


def test_saving_keeps_line_endings_and_permissions(opened, tmp_path):
    content = codecs.BOM_UTF8 + TYPED.replace("\n", "\r\n").encode()
    draft, path = opened(content), tmp_path / "trial.yaml"
    path.chmod(0o600)
    mode = path.stat().st_mode
    draft.type_in(key("size.power"), "0.9")
    draft.save("trial.yaml")
    assert path.read_bytes() == content.replace(b"power: 0.80", b"power: 0.9")
    assert (path.stat().st_mode, os.listdir(tmp_path)) == (mode, ["trial.yaml"])


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("trial.yaml", "changed on disk"),
        ("other.yaml", "already exists"),
        ("../out.yaml", "cannot name"),
        ("notes.txt", "cannot name"),
        ("link.yaml", "is a link"),
    ],
)
def test_saving_overwrites_nothing_and_stays_in_the_folder(name, reason, write, tmp_path):
    path = write(TYPED, "designs/trial.yaml")
    draft = Draft(Folder(path.parent), path.name, path.read_bytes(), on_disk=True)
    write(TYPED + "# theirs\n", "designs/trial.yaml")
    write("theirs", "designs/other.yaml")
    path.with_name("link.yaml").symlink_to(tmp_path / "out.yaml")

    def files():
        return {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}

    before = files()
    draft.type_in(key("size.power"), "0.9")
    with pytest.raises(DesignError, match=reason):
        draft.save(name)
    assert files() == before
    assert draft.unsaved


def test_the_limit_on_a_design_holds(opened):
    draft = opened()
    with pytest.raises(DesignError, match="limit of 500,000"):
        draft.write("#" * (limits.DESIGN_BYTES + 1))
    assert draft.text == TYPED


@pytest.mark.parametrize(
    ("kind", "stressed"),
    [
        ("binary", ["above −0.10", "higher rate is better"]),
        ("time_to_event", ["below 1.2", "lower hazard is better"]),
        ("retention", ["more than 50%", "lower hazard is better"]),
        ("equivalence", ["between −"]),
    ],
)
def test_the_hypothesis_names_its_direction(kind, stressed, opened):
    pieces = jobs.numbers(opened(starter(kind)).source).hypothesis[1::2]
    assert all(piece.startswith(start) for piece, start in zip(pieces, stressed, strict=True)), pieces


def test_the_simulation_follows_the_numbers_and_leaves_them_in_place(opened):
    source = opened(starter("time_to_event") + b"simulation: {trials: 1000}\n").source
    quick, whole = jobs.numbers(source), jobs.figures(source)
    assert [one[:3] for one in quick.headlines] == [one[:3] for one in whole.headlines]
    assert "Power" not in dict(quick.rows)
    assert dict(whole.rows)["Power"].startswith("Simulated")
    assert whole.figures


def test_a_memo_opens_with_its_table_and_its_overrides(tmp_path):
    design = reportgen.load(DESIGNS / "warfarin.yaml", ["size.power=0.85"])
    memo = reportgen.build(design, tmp_path / "output") / "memo.pdf"
    source = jobs.recover(tmp_path / "memo.pdf", memo.read_bytes()).source
    Draft(Folder(tmp_path), "new.yaml", source.content, False, source.files).save("new.yaml")
    assert reportgen.compute(reportgen.load(tmp_path / "new.yaml")) == reportgen.compute(design)


def test_a_problem_names_other_keys_by_their_labels(opened):
    draft = opened(starter("binary"))
    draft.fill_table(key("history.trials"), TABLE.encode(), "pasted")
    assert "“Historical evidence › Control versus placebo”" in Form(draft, draft.problems).problems[0].text
