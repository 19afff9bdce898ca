"""Files as people write them give the results of a clean one, or a message that names the cause."""

import io
import json

import jsonschema
import openpyxl
import pytest
from ruamel.yaml import YAML
from support import DESIGNS, TYPED

import reportgen
from reportgen import limits
from reportgen.spec.schema import json_schema


def read(path, *overrides):
    return reportgen.load(path, overrides).model_dump(exclude={"study"})


def errors(path):
    with pytest.raises(reportgen.DesignError) as caught:
        reportgen.compute(reportgen.load(path))
    return str(caught.value).replace(f"{path.parent}/", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(write, encoding, ending):
    text = TYPED.replace("A trial", "Étude – Röhmel").replace("-0.10", "–0.10").replace("\n", ending)
    design = reportgen.load(write(text.encode(encoding)))
    assert (design.study.title, design.margin.value) == ("Étude – Röhmel", -0.1)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("rate: 0.80", f"rate: {x}")
        for x in ["80%", "80 %", ".8", '"0.80"', "0,8", "8e-1", "80\u00a0%", "“0.8”", "0,800", "+0.8"]
    ]
    + [("-0.10", x) for x in ["-10 %", "−0.10", "–0,1", "-1E-1", "-.1", "−\u00a010%"]]
    + [
        ("binary", "Binary"),
        ("power: 0.80", "power:\u00a00.80"),
        ("power: 0.80", "power:\t0.80\t# usual"),
        ("  power", "\u00a0\u00a0power"),
        ("size:\n  power: 0.80", "size: {power: 0,8, evaluable: 1}"),
        ("size:", "objective: Non-inferiority\narms: {ratio: '1:1'}\nsize:"),
        ("study:", "%YAML 1.1\n---\nstudy:"),
    ],
)
def test_the_same_design_in_other_words(write, old, new):
    assert read(write(TYPED.replace(old, new))) == read(write(TYPED, "clean.yaml"))


@pytest.mark.parametrize(
    ("typed", "values"), [("[0,7, 0,85]", (0.7, 0.85)), ("[0.7,0.85]", (0.7, 0.85)), ("[70%, 85 %]", (0.7, 0.85))]
)
def test_commas_in_a_list(write, typed, values):
    assert reportgen.load(write(f"{TYPED}sensitivity:\n  control_rate: {typed}\n")).sensitivity.control_rate == values


@pytest.mark.parametrize(
    "typed",
    ["2026-12-21", "21 December 2026", "Dec 21st, 2026", "21/12/2026", "12/21/2026", "21.12.2026", "2026/12/21"],
)
def test_dates(write, typed):
    assert reportgen.load(write(), [f"study.date={typed}"]).study.date.isoformat() == "2026-12-21"


def test_text_that_looks_like_something_else_stays_text(write):
    study = reportgen.load(write(TYPED.replace("A trial", "no\n  version: 1.10"))).study
    assert (study.title, study.version) == ("no", "1.10")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "rate: 0.80",
            "rate: 80",
            "trial.yaml:9: assumptions.control_rate: '80' is out of range; for 80 percent, write 0.8",
        ),
        ("-0.10", "-1,234", "trial.yaml:11: margin.value: '-1,234' could be -1234 or -1.234"),
        ("-0.10", "0.10", "trial.yaml:11: margin.value: 0.1 must be below 0"),
        ("-0.10", "-10", "percentage points write -0.1"),
        ("A trial", "A trial\n  date: 03/04/2026", "trial.yaml:4: study.date: '03/04/2026' is ambiguous"),
        ("A trial", "Trial #3", "trial.yaml:3: study.title: is cut short"),
        ("A trial", "Phase 3: a trial", "trial.yaml:3: is not valid YAML"),
        ("A trial", '"A \\e[31m trial"', "control character U+001B"),
        ("A trial", "&Co trial", "trial.yaml:3: study.title: '&Co' is read as an anchor"),
        ("type: binary", "type:binary", "trial.yaml:6: type: needs a space after its colon"),
        ("  power", "\tpower", "trial.yaml:13: a tab is used for indentation"),
        ("  power: 0.80", "  power: 0.80\n  power: 0.9", "trial.yaml:14: size.power: is repeated (first on line 13)"),
        ("  power: 0.80", "  power: 0.80\n  evaluable:", "trial.yaml:14: size.evaluable: has no value"),
        ("  power: 0.80", "  power: 0.80\nevaluable: 0.9", "write it as size.evaluable"),
        ("control_rate", "control_rat", "did you mean control_rate?"),
        ("binary", "binery", "did you mean binary?"),
        ("value: -0.10", "value: -0.10\n  slope: 0.2", "trial.yaml:12: margin.slope: has no effect"),
        ("id: trial", "id: ../up", "cannot name a folder"),
        ("size:", "---\nsize:", "a second YAML document"),
        ("size:", "history: {trials: ../other.csv}\nsize:", "not a name within the design's folder"),
        ("size:", "history: {trials: gone.csv}\nsize:", "trial.yaml:12: history.trials: gone.csv: no such file"),
        (TYPED, "# nothing\n", "trial.yaml:1: is empty"),
    ],
)
def test_one_mistake_gives_one_message(write, old, new, message):
    found = errors(write(TYPED.replace(old, new)))
    assert message in found
    assert "\n" not in found


def test_all_mistakes_come_at_once(write):
    text = (
        TYPED.replace("rate: 0.80", "rate: 80")
        .replace("-0.10", "0.10")
        .replace("power", "powr")
        .replace("A trial", "A #1")
    )
    found = errors(write(text + "scenarios:\n  other:\n    arms: {ratio: lots}\n"))
    assert [line.split(": ")[:2] for line in found.splitlines()] == [
        ["trial.yaml:3", "study.title"],
        ["trial.yaml:9", "assumptions.control_rate"],
        ["trial.yaml:11", "margin.value"],
        ["trial.yaml:13", "size.powr"],
        ["trial.yaml:16", "scenarios.other.arms.ratio"],
    ]


def test_a_percent_sign_on_a_mean_is_ambiguous(write):
    text = TYPED.replace("binary", "continuous").replace("control_rate: 0.80", "sd: 1.1").replace("-0.10", "-0.4%")
    assert "could be -0.4 or -0.004" in errors(write(text))


def test_another_code_page_is_not_guessed(write):
    assert "save the file as UTF-8" in errors(write(TYPED.replace("A trial", "Испытание").encode("cp1251")))


TIMED = (
    TYPED.replace("binary", "time_to_event").replace("control_rate: 0.80", "hazard_ratio: 1").replace("-0.10", "0.8")
)
HEAD = "study,control_count,control_time,placebo_count,placebo_time\n"
CLEAN = HEAD + "Åsa 1,19,1413.5,9,398\nB,1019,2263,808,2450\n"


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in (
        ["Trials"],
        [],
        [" Study", "Control count", "control_time", "PLACEBO COUNT", "Placebo time", "Notes"],
        ["Åsa 1", 19.0, 1413.5, 9, "398", "x"],
        [],
        ["B", "1,019", 2263, 808, 2450],
    ):
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def with_table(write, content, name="t.csv"):
    write(content, name)
    return write(f"{TIMED}history:\n  trials: {name}\n")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", "\t").encode("utf-16"),
        ("Trials, pooled\n\n" + CLEAN.replace("\nB", "\n,,,,\nB")).encode("cp1252"),
        "sep=;\n" + HEAD.replace(",", ";").title() + "Åsa 1;19;1.413,5;9;398,0\nB;1.019;2.263;808;2 450\n",
        HEAD.replace("\n", ",notes\n").replace("_", " ")
        + 'Åsa 1,19,"1,413.5",9,398.0,x\nB,"1,019","2,263",808,2450,\n',
        workbook(),
    ],
    ids=["tabs", "title", "semicolons", "thousands", "xlsx"],
)
def test_tables_as_spreadsheets_save_them(write, content):
    assert read(with_table(write, content)) == read(with_table(write, CLEAN))


@pytest.mark.parametrize(
    ("heading", "cells", "level"),
    [
        ("Lower limit,Upper limit,Confidence level", "1.5,2.7,0.9", 0.9),
        ("LCL,UCL,CI", "1.5,2.7,90%", 0.9),
        ("lower,upper,CI", "1.5,2.7,1.5 to 2.7", 0.95),
        ("lower,upper,Lower limit", "1.5,2.7,1.4", 0.95),
    ],
)
def test_loose_headings_count_only_where_they_are_needed(write, heading, cells, level):
    (trial,) = reportgen.load(with_table(write, f"study,estimate,{heading}\nA,2,{cells}\n")).history.trials
    assert (trial.lower, trial.upper, trial.level) == (1.5, 2.7, level)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + 'A,9,"1,413",19,398\n', "t.csv:2: history.trials.0.control_time: '1,413' could be 1413 or 1.413"),
        (HEAD + "A,9,1,413,19,398\n", "t.csv:2: history.trials: has more cells than the header"),
        (CLEAN + "C,n/a,1,1,1\n", "t.csv:4: history.trials.2.control_count: 'n/a' is not a number"),
        (CLEAN + "Total,1038,3676,817,2848\n", "looks like a total"),
        (CLEAN + "Total (95% CI),5,50,9,50\n", "looks like a total"),
        (CLEAN + "Both,1038,3676,817,2848\n", "looks like a total"),
        ("study,estimate,lower,upper,levle\nA,2,1.5,2.7,0.9\n", "did you mean level?"),
        (CLEAN.replace("placebo_time", "study"), "the column is repeated"),
        (CLEAN.replace("placebo_time", "placebo_tme"), "did you mean placebo_time?"),
        ("", "has no header row"),
        (b"PK\x03\x04 torn", "cannot be read as a workbook"),
        (HEAD + "A,1,9,2,9\n" * (limits.TRIALS + 1), "limit of 500 trials"),
    ],
    ids=lambda value: "",
)
def test_mistakes_in_a_table(write, content, message):
    (found,) = errors(with_table(write, content)).splitlines()
    assert message in found


def test_a_link_cannot_lead_out_of_the_folder(write, tmp_path):
    design = write(f"{TIMED}history:\n  trials: t.csv\n", "inner/trial.yaml")
    (tmp_path / "inner" / "t.csv").symlink_to(write(CLEAN, "private.csv"))
    assert "outside the design's folder" in errors(design)


LAUGHS = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{i}: &a{i} [{f'*a{i - 1}, ' * 9}]\n" for i in range(1, 12)
)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (TYPED + "#" * limits.DESIGN_BYTES, limits.DESIGN_BYTES),
        ("a: " + "[" * 100_000, limits.NESTING),
        (LAUGHS, limits.VALUES),
        (TYPED + "scenarios:\n" + "".join(f"  s{i}: {{}}\n" for i in range(limits.SCENARIOS + 1)), limits.SCENARIOS),
        (TYPED + f"sensitivity: {{control_rate: {[0.5] * (limits.GRID_POINTS + 1)}}}", limits.GRID_POINTS),
        (TYPED + f"  n_control: {limits.PARTICIPANTS + 1}", limits.PARTICIPANTS),
        (TYPED.replace("-0.10", "-0.0001"), limits.PARTICIPANTS),
        (TYPED + "  n_control: 6000\nanalysis: {method: exact}", limits.CHAN_PARTICIPANTS),
    ],
    ids=lambda value: "",
)
def test_a_refusal_names_its_limit(write, text, limit):
    found = errors(write(text))
    assert "limit" in found
    assert f"{limit:,}" in found


def test_overrides(write):
    assert read(write(), "size.power=90%", "arms.ratio=2:1") == read(
        write(TYPED[:-5] + "0.9\narms: {ratio: 2}", "b.yaml")
    )
    with pytest.raises(reportgen.DesignError, match=r"\(--set\): size.powr: .* did you mean power"):
        read(write(), "size.powr=0.9")


def test_the_schema_accepts_the_examples_and_catches_a_slip():
    validator = jsonschema.Draft202012Validator(json_schema())
    validator.check_schema(validator.schema)
    for path in DESIGNS.glob("*.yaml"):
        validator.validate(json.loads(json.dumps(YAML(typ="safe").load(path), default=str)))
    assert not validator.is_valid(YAML(typ="safe").load(TYPED.replace("power", "powr")))
