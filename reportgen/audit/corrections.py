"""Results that a release got wrong and a later one corrected. CHANGELOG.md tells users of the same ones."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from reportgen.endpoints.quoted import Quoted
from reportgen.endpoints.scale import Scale
from reportgen.spec.design import Design


@dataclass(frozen=True)
class Correction:
    """In the designs that it `touches`, results at these `paths` may differ from those of releases before its own."""

    release: str
    summary: str
    paths: tuple[str, ...]
    touches: Callable[[Design], bool]

    def explains(self, path: str, design: Design) -> bool:
        """Whether this could have moved that result of that design."""
        return any(fnmatchcase(path, pattern) for pattern in self.paths) and self.touches(design)


def _has_lopsided_history(design: Design) -> bool:
    for one in (design, *design.further):
        if one.history is None:
            continue
        for typed in (one.history.placebo_vs_control, one.history.control_vs_placebo, *(one.history.trials or ())):
            if typed and typed.lower is not None:
                quoted = Quoted.read_allowing_for_rounding(typed, Scale.of(one))
                if abs(quoted.se_below - quoted.se_above) > 1e-9 * quoted.se:
                    return True
    return False


def _has_levels_from_a_table(design: Design) -> bool:
    trials = [trial for one in (design, *design.further) if one.history for trial in one.history.trials or ()]
    return bool(design.origin.files) and any(trial.level != 0.95 for trial in trials)


def _has_quoted_limits(design: Design) -> bool:
    return any(one.test_vs_control and one.test_vs_control.lower is not None for one in design.observed)


CORRECTIONS = (
    Correction(
        "1.1.0",
        "a quoted result keeps its own limits, and is no longer centred on its estimate",
        ("observed.*",),
        _has_quoted_limits,
    ),
    Correction(
        "1.1.0",
        "a result at an interim analysis is judged by the boundary for the information that it holds",
        ("observed.*",),
        lambda design: bool(design.interim and design.size),
    ),
    Correction(
        "1.1.0",
        "the worst type I error covers the tabulated control rates, and those near 0 and 1",
        ("*.worst_type1_error", "*.worst_type1_rate"),
        lambda design: True,
    ),
    Correction(
        "1.1.0",
        "the size needed for the target power is one that really has it",
        ("size.needed_for_target",),
        lambda design: True,
    ),
    Correction(
        "1.1.0",
        "assurance gives no weight to rates below 0 or above 1",
        ("assurance.*", "findings.assurance_out_of_reach"),
        lambda design: design.assumptions.control_rate is not None,
    ),
    Correction(
        "1.1.0",
        "the type I error of co-primary endpoints is taken at the worse limit of equivalence",
        ("coprimary.type1_error_at_assumed", "coprimary.by_correlation.type1_error*"),
        lambda design: bool(design.coprimary and design.equivalence),
    ),
    Correction(
        "1.1.0",
        "the warnings on power and type I error follow the simulation, where there is one",
        ("findings.power_below_target", "findings.type1_error_inflated"),
        lambda design: True,
    ),
    Correction(
        "1.1.0",
        "M1 starts from the quoted historical limit, and no longer from one centred on the estimate",
        ("*",),
        _has_lopsided_history,
    ),
    Correction(
        "1.1.0",
        "a table's column of confidence levels is read when it is headed CI or Confidence",
        ("*",),
        _has_levels_from_a_table,
    ),
)


def _release_order(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in re.findall(r"\d{1,9}", version))


def corrections_since(version: str) -> list[Correction]:
    """Those made after a release."""
    return [correction for correction in CORRECTIONS if _release_order(correction.release) > _release_order(version)]
