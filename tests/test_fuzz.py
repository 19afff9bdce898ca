"""Seeded designs that cross the starters' features and push their numbers to extremes, and damaged design files.

Each must be refused clearly, or give finite results and a memo. FUZZ=20 runs twenty times as many.
"""

import json
import os
import random
from pathlib import Path

import pytest
from ruamel.yaml import YAML
from samples import arms, layouts
from support import DESIGNS, pages_of

import reportgen
from reportgen.cli import STARTERS
from reportgen.endpoints.arm_keys import PROCEDURES
from reportgen.inputs.tree import leaves, merge, nested

SEEDS = range(4 * int(os.environ.get("FUZZ", "1")))
FILES = sorted(Path(STARTERS).glob("*.yaml"))
WITH_RESULTS = [arms.SAMPLES, layouts.SAMPLES]
TREES = [YAML(typ="safe").load(path) for path in FILES] + [tree for group in WITH_RESULTS for tree in group.values()]
FEATURES = ("interim", "coprimary", "hierarchy", "priors", "reestimation", "layout", "placebo_arm")
FACTORS = (0.001, 0.05, 0.3, 0.6, 0.9, 1.1, 1.2, 1.6, 3, 20, 1000, 0, -1)
DAMAGE = [*":\t\n{}[\"'%|,\x00é", " #", "- ", "&a ", "*a", "!!", "1e999", "null"]


def crossed(rng):
    design = rng.choice(TREES)
    for _ in range(rng.choice([0, 1, 1, 2])):
        feature = rng.choice(FEATURES)
        donors = [tree for tree in TREES if feature in tree]
        design = design | ({feature: rng.choice(donors)[feature]} if donors else {})
    if "size" in design and rng.random() < 0.3:
        design = merge(design, {"size": {"n_control": rng.choice([2, 5, 12, 40, 300, 5000])}})
    if rng.random() < 0.2 and "observed" not in design:
        tests = [{"name": f"dose {i}"} for i in range(rng.choice([2, 3, 8]))]
        several = {"arms": {"test": None, "tests": tests}, "analysis": {"multiplicity": rng.choice(list(PROCEDURES))}}
        design = merge(design, several | {"size": {"power_for": rng.choice(["each", "any", "all"])}})
    if rng.random() < 0.2:
        design = merge(design, {"scenarios": {"stricter": {"analysis": {"alpha_one_sided": 0.01}}}})
    if rng.random() < 0.3:
        design = merge(design, {"arms": {"ratio": rng.choice([0.05, 0.5, 1.5, 3, 20])}})
    numbers = [(key, value) for key, value in leaves(design) if type(value) in (int, float) and key != ("format",)]
    for key, value in rng.sample(numbers, rng.choice([0, 1, 1, 2, 3])):
        scaled = value * rng.choice(FACTORS)
        design = merge(design, nested(key, round(scaled) if isinstance(value, int) and value > 3 else scaled))
    return design


def worked(design):
    try:
        return reportgen.compute(reportgen.load(design)), ()
    except reportgen.DesignError as error:
        return None, error.problems


def is_borne_out_or_warned_of(results):
    size, found, codes = results.size, results.simulation, {finding.code for finding in results.findings}
    if found is None:
        return True
    power_falls_short = found.power + 4 * found.power_se < (size.target_power or 0) - 0.02
    error_is_too_high = found.type1_error - 4 * found.type1_error_se > 1.2 * results.analysis.alpha_one_sided
    warned = (not power_falls_short or "power_below_target" in codes) and (
        not error_is_too_high or "type1_error_inflated" in codes
    )
    return warned and not (size.power_is_exact and abs(found.power - size.power) > 4.5 * found.power_se + 0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_crossed_design_is_refused_or_borne_out(seed):
    rng = random.Random(seed)
    for _ in range(10):
        design = crossed(rng)
        print(json.dumps(design, default=str))
        results, problems = worked(design)
        assert [str(problem) for problem in problems if not (problem.key and ";" in problem.message)] == []
        if problems:
            continue
        json.dumps(results.to_dict(), allow_nan=False)
        assert is_borne_out_or_warned_of(results)
        assert "Appendix" in pages_of(design)[0].memo


def damaged(text, rng):
    for _ in range(rng.choice([1, 1, 2, 4])):
        start = rng.randrange(len(text))
        text = text[:start] + rng.choice(["", rng.choice(DAMAGE)]) + text[start + rng.choice([0, 1, 1, 5, 40]) :]
    return text


@pytest.mark.parametrize("seed", SEEDS)
def test_a_damaged_file_or_table_never_gives_a_traceback(seed, tmp_path):
    rng, outcomes = random.Random(seed), set()
    table, design = (DESIGNS / name for name in ("warfarin-trials.csv", "warfarin.yaml"))
    for attempt in range(40):
        texts = {"design.yaml": rng.choice(FILES).read_text("utf-8"), table.name: table.read_text("utf-8")}
        victim = table.name if attempt % 4 == 0 else "design.yaml"
        texts["design.yaml"] = design.read_text("utf-8") if victim == table.name else texts["design.yaml"]
        for name, text in texts.items():
            (tmp_path / name).write_text(damaged(text, rng) if name == victim else text, "utf-8")
        try:
            json.dumps(
                reportgen.compute(reportgen.load(tmp_path / "design.yaml"), simulate=False).to_dict(), allow_nan=False
            )
            outcomes.add("worked")
        except reportgen.DesignError:
            outcomes.add("refused")
    assert outcomes == {"worked", "refused"}
