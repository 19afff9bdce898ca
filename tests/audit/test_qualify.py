import pytest

from reportgen.audit import qualify
from reportgen.audit.page_text import page_texts
from reportgen.audit.qualify import Outcome
from reportgen.cli import run

CASES = qualify.reference_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['group']}-{case['name']}")
def test_reference_case(case):
    outcome = qualify.run_case(case)
    assert outcome.holds, [check for check in outcome.checks if not check.holds]


def test_all_the_cases_are_there():
    assert len(CASES) == sum(qualify.SHIPPED.values())


def test_qualification_fails_when_the_mathematics_is_wrong(monkeypatch, tmp_path, capsys):
    case = next(case for case in CASES if case["name"] == "exact-power-1")
    monkeypatch.setattr(qualify, "reference_cases", lambda: [case])
    monkeypatch.setattr(qualify, "SHIPPED", {"hybrid": 1})
    assert run(["qualify", "-o", str(tmp_path)]) == 0
    monkeypatch.setattr("reportgen.trial.margin.upper_z", lambda tail: 1.9)
    assert run(["qualify", "-o", str(tmp_path)]) == 1
    assert "exact-power-1: size.power is" in capsys.readouterr().err
    report = " ".join(" ".join(page_texts((tmp_path / "qualification.pdf").read_bytes())).split())
    assert all(text in report for text in ("MISS", "gsDesign", "0.941474", "1e-6", "numpy"))


def test_qualification_notices_missing_cases_and_empty_ones():
    assert "1 of 57 in hybrid" in qualify.shortfall(
        [qualify.run_case(next(c for c in CASES if c["group"] == "hybrid"))]
    )
    assert not qualify.run_case({**CASES[0], "expect": {}, "raises": [], "quiet": []}).holds


@pytest.mark.parametrize(
    ("source", "is_peer"),
    [("rpact 4.3.0", True), ("Second implementation; rpact 4.3.0 agrees", False), ("SCOPE I, NCT03011346", False)],
)
def test_only_another_program_s_values_count_as_a_peer_s(source, is_peer):
    assert Outcome("group", "name", source, "", ()).is_from_a_peer == is_peer
