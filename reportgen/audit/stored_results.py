"""Holds the results that were stored with a memo against those that its design gives today."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.audit.corrections import Correction, corrections_since
from reportgen.spec.design import Design
from reportgen.study.results import Results

_VERDICTS = ("noninferior", "superior", "equivalent", "decision")


@dataclass(frozen=True)
class Moved:
    """A stored number, verdict, word or finding that the design no longer gives."""

    path: str
    stored: Any
    recomputed: Any
    correction: Correction | None  # the one that accounts for it

    @property
    def is_verdict(self) -> bool:
        """Whether the conclusion from an observed result has changed."""
        return self.path.rpartition(".")[2] in _VERDICTS

    def __str__(self) -> str:
        return f"{self.path} is stored as {self.stored}, but the design gives {self.recomputed}"


def _by_path(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Each value by its dotted path. A finding goes by its code, for its place and its wording may change."""
    if path.endswith("findings.") and isinstance(value, list):
        yield from ((f"{path}{finding.get('code')}", "raised") for finding in value if isinstance(finding, dict))
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _by_path(item, f"{path}{key}.")
    else:
        yield path.removesuffix("."), value


def _same(stored: Any, recomputed: Any) -> bool:
    if type(stored) in (int, float) and type(recomputed) in (int, float):
        return abs(stored) < 1e300 and math.isclose(stored, recomputed, rel_tol=1e-6, abs_tol=1e-9)
    return bool(stored == recomputed)


def _correction_for(path: str, design: Design, corrections: list[Correction]) -> Correction | None:
    section, name, inner_path = [*path.split(".", 2), "", ""][:3]
    if section == "scenarios" and name in design.variants:
        path, design = inner_path, design.variants[name][1]
    return next((correction for correction in corrections if correction.explains(path, design)), None)


def _is_simulated(path: str) -> bool:
    return bool({"simulation", "simulated_power"} & set(path.split(".")))


def within_simulation_error(moved: list[Moved], results: Results) -> list[Moved]:
    """Those that another processor or library could have moved, by drawing or rounding differently."""
    runs = [one.simulation.trials for one in (results, *results.scenarios.values()) if one.simulation]

    def is_noise(one: Moved) -> bool:
        if not (runs and _is_simulated(one.path) and type(one.stored) is type(one.recomputed) is float):
            return False
        if one.path.endswith("_se"):
            return math.isclose(one.stored, one.recomputed, rel_tol=0.5)
        variance = max(one.recomputed * (1 - one.recomputed), 1 / min(runs)) / min(runs)
        return abs(one.stored - one.recomputed) <= 4 * math.sqrt(2 * variance)

    return [one for one in moved if is_noise(one)]


def moved_results(stored: Any, version: str, results: Results) -> list[Moved]:
    """`version` is the release that stored them. Results and findings that were added since are passed over."""
    recomputed, corrections = dict(_by_path(results.to_dict())), corrections_since(version)
    moved: list[Moved] = []
    for path, value in _by_path(stored or {}):
        if _same(value, recomputed.get(path)):
            continue
        correction = _correction_for(path, results.design, corrections)
        if correction is None and path.startswith(("published.", "findings.published")):
            # A published figure is held against another result, and so moves with it.
            correction = next((earlier.correction for earlier in moved if earlier.correction), None)
        moved.append(Moved(path, value, recomputed.get(path), correction))
    return moved
