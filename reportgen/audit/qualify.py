"""Runs the reference cases that ship in the package. The project's tests run the same ones, the same way.

A case has a `design` and any of: `expect` (result path to value; `within` gives absolute tolerances, and the
rest are 1e-6 relative), `above` (result path to a value that it must reach), `raises` and `quiet` (finding codes
that must and must not appear), and `refused` (words that the error must contain).
"""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.errors import DesignError, refusal
from reportgen.spec.loading import load
from reportgen.study.compute import compute
from reportgen.study.published import follow

FOLDER = Path(__file__).parent / "cases"
SHIPPED = {
    "hybrid": 57,
    "survival": 50,
    "everyday": 186,
    "interim": 19,
    "refusals": 18,
    "verdicts": 27,
    "counts": 16,
    "simulated": 9,
    "analyses": 62,
    "layouts": 88,
    "looks": 22,
}


@dataclass(frozen=True)
class Check:
    """One comparison, as text."""

    path: str
    expected: str
    obtained: str
    tolerance: str
    holds: bool


@dataclass(frozen=True)
class Outcome:
    """One case."""

    group: str
    name: str
    source: str
    design: str
    checks: tuple[Check, ...]

    @property
    def holds(self) -> bool:
        """A case that checks nothing does not."""
        return bool(self.checks) and all(check.holds for check in self.checks)

    @property
    def is_from_a_peer(self) -> bool:
        """Whether its values are another program's: such a source starts with that program's name and version."""
        return re.match(r"\w+ \d+\.\d", self.source) is not None


def reference_cases() -> list[dict[str, Any]]:
    """Every case, with the name of its file as `group`."""
    cases = []
    for path in sorted(FOLDER.glob("*.jsonl")):
        for number, line in enumerate(path.read_text("utf-8").splitlines(), 1):
            try:
                cases.append(json.loads(line) | {"group": path.stem})
            except (TypeError, ValueError):
                raise refusal(path, "is damaged; install reportgen again", number) from None
    return cases


def shortfall(outcomes: Sequence[Outcome]) -> str:
    """What to say if fewer cases ran than were shipped; otherwise nothing."""
    ran = Counter(outcome.group for outcome in outcomes)
    short = [f"{ran[group]} of {count} in {group}" for group, count in SHIPPED.items() if ran[group] < count]
    return f"Cases are missing from this installation: it has {', '.join(short)}." if short else ""


def _shown(value: Any) -> str:
    return f"{value:.9g}" if isinstance(value, float) else json.dumps(value)


def _compare(path: str, expected: Any, obtained: Any, within: float | None) -> Iterator[Check]:
    if isinstance(expected, list) and isinstance(obtained, list) and len(expected) == len(obtained):
        for i, pair in enumerate(zip(expected, obtained, strict=True)):
            yield from _compare(f"{path}.{i}", *pair, within)
        return
    numbers = type(expected) in (int, float) and type(obtained) in (int, float)
    if numbers and within:
        tolerance, holds = f"{within:.2g}", abs(obtained - expected) <= within
    elif numbers and isinstance(expected, float):
        tolerance, holds = "1e-6 rel", math.isclose(obtained, expected, rel_tol=1e-6, abs_tol=1e-8)
    else:
        tolerance, holds = "exact", obtained == expected
    yield Check(path, _shown(expected), _shown(obtained), tolerance, holds)


def _bears_on_simulation(case: dict[str, Any]) -> bool:
    codes = {*case.get("raises", ()), *case.get("quiet", ())}
    paths = [*case.get("expect", ()), *case.get("above", ())]
    return bool(codes & {"power_below_target", "type1_error_inflated"}) or any("simulation" in path for path in paths)


def _checks(case: dict[str, Any]) -> Iterator[Check]:
    try:
        results = compute(load(case["design"]), simulate=_bears_on_simulation(case)).to_dict()
    except DesignError as error:
        for word in case.get("refused", ()):
            named = word.lower() in str(error).lower()
            yield Check(f"the error names {word}", "yes", "yes" if named else str(error), "exact", named)
        if "refused" not in case:
            yield Check("the design", "accepted", str(error), "exact", False)
        return
    if "refused" in case:
        yield Check("the design", "refused", "accepted", "exact", False)
    json.dumps(results, allow_nan=False)
    for path, expected in case.get("expect", {}).items():
        yield from _compare(path, expected, follow(results, path), case.get("within", {}).get(path))
    for path, least in case.get("above", {}).items():
        obtained = follow(results, path)
        yield Check(path, _shown(least), _shown(obtained), "at least", obtained >= least)
    codes = {finding["code"] for finding in results["findings"]}
    for kind, wanted in (("raises", True), ("quiet", False)):
        for code in case.get(kind, ()):
            yield from _compare(f"finding {code}", wanted, code in codes, None)


def run_case(case: dict[str, Any]) -> Outcome:
    """A crash fails its own case, and the rest still run."""
    try:
        checks = tuple(_checks(case))
    except Exception as error:
        checks = (Check("the case", "a result", repr(error), "exact", False),)
    inputs = {key: value for key, value in case["design"].items() if key not in ("study", "published")}
    return Outcome(case["group"], case["name"], case["source"], json.dumps(inputs).replace('"', "")[1:-1], checks)
