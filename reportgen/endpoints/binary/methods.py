"""The tests of a binary endpoint."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import NamedTuple

import numpy as np

from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import ADJUSTED, NORMAL_THEORY, Feature, Method, synthesis
from reportgen.stats.approximation import Arms
from reportgen.stats.binary import mantel_haenszel, standardization
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.chan import Chan
from reportgen.stats.binary.chi_2013 import Chi2013, frozen_variance
from reportgen.stats.binary.chi_li import ChiLi
from reportgen.stats.binary.curve import Standardized
from reportgen.stats.binary.newcombe import Newcombe
from reportgen.stats.binary.rule import BinaryTest
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.wald import Wald
from reportgen.stats.streams import Estimates


@dataclass(frozen=True, kw_only=True)
class BinaryMethod(Method):
    """`test` makes the one-sided test of a null boundary, for a single table.

    A method with `estimators`, one for each scale, is the Wald test of an estimate that is adjusted for strata.
    """

    test: Callable[[Boundary, "Anchored"], BinaryTest]
    cost: float = 0.7  # microseconds for a simulated analysis
    corrects_empty_cells: bool = False  # whether a ratio is estimated with 0.5 added to a table that has an empty cell
    more_exact: tuple[str, str] = ("exact", "Chan’s exact test")  # what to try if its type I error is too high
    estimators: Mapping[str, Callable[[Arms, Arms], Estimates]] = field(default_factory=dict)
    stratum_cost: float = 0.45  # microseconds for each stratum of a simulated analysis

    def adjusts(self, design: EndpointDesign) -> bool:
        """Whether the design's analysis is stratified or adjusted."""
        has_strata = design.analysis.strata or design.assumptions.strata
        return bool(self.estimators or (has_strata and "analysis.strata" in self.own_keys))

    def label_in(self, design: EndpointDesign) -> str:
        return f"stratified {self.label}" if self.adjusts(design) and not self.estimators else self.label


class Anchored(NamedTuple):
    """What some tests hold fixed: the margin at its anchor, and any variance that is borrowed from history."""

    anchor: float
    difference: float
    borrowed: float


def _chi_li(boundary: Boundary, at: Anchored) -> BinaryTest:
    return ChiLi(boundary, standardized_margin(at), variance_ratio(at), at.borrowed)


def standardized_margin(at: Anchored) -> float:
    """The margin in control SDs."""
    return float(at.difference / np.sqrt(at.anchor * (1 - at.anchor)))


def variance_ratio(at: Anchored) -> float:
    """Test over control, on the boundary at the anchor."""
    test = at.anchor + at.difference
    return test * (1 - test) / (at.anchor * (1 - at.anchor))


def _synthesis(boundary: Boundary, at: Anchored) -> BinaryTest:
    return _chi_li(boundary, at) if isinstance(boundary, Standardized) else Wald(boundary, at.borrowed)


_SCORE_TEST = "score", "the score test"
_USUAL_SCALES = ("difference", "risk_ratio", "odds_ratio")
_BY_EXACT_SUMS: frozenset[Feature] = frozenset(["critical_value", "calibrate", "exact_size"])
_ANY_MARGIN = NORMAL_THEORY | _BY_EXACT_SUMS | frozenset[Feature](["sloped_margin", "curved_margin", "reestimation"])
_STRATA = ("analysis.strata", "assumptions.strata")
ONE_TABLE_ONLY = (
    "that rests on exact sums over a single table, which are not those of a stratified or adjusted analysis"
)
_NEED_ONE_TABLE: tuple[Feature, ...] = ("calibrate", "exact_size", "reestimation")


def _adjusted_wald(label: str, spellings: str, module: ModuleType, keys: tuple[str, ...], cost: float) -> BinaryMethod:
    return BinaryMethod(
        label=label,
        spellings=spellings,
        scales=_USUAL_SCALES,
        goes_with=NORMAL_THEORY,
        reasons=dict.fromkeys(_NEED_ONE_TABLE, ONE_TABLE_ONLY),
        own_keys=keys,
        test=lambda boundary, _: Wald(boundary),
        corrects_empty_cells=True,
        more_exact=("miettinen_nurminen", "the stratified Miettinen–Nurminen test"),
        estimators={
            "difference": module.difference,
            "risk_ratio": module.log_risk_ratio,
            "odds_ratio": module.log_odds_ratio,
        },
        stratum_cost=cost,
    )


METHODS = {
    "score": BinaryMethod(
        label="score test",
        spellings="farringtonmanning fm scoretest",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        own_keys=_STRATA,
        test=lambda boundary, _: Score(boundary),
        of_arm_means=True,
    ),
    "miettinen_nurminen": BinaryMethod(
        label="Miettinen–Nurminen test",
        spellings="mn miettinenandnurminen",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        own_keys=_STRATA,
        test=lambda boundary, _: Score(boundary, unbiased=True),
    ),
    "wald": BinaryMethod(
        label="Wald test",
        spellings="waldtest",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        test=lambda boundary, _: Wald(boundary),
        of_arm_means=True,
        corrects_empty_cells=True,
        more_exact=_SCORE_TEST,
    ),
    "mantel_haenszel": _adjusted_wald(
        "Mantel–Haenszel method", "cmh mh cochranmantelhaenszel", mantel_haenszel, _STRATA, cost=0.35
    ),
    "logistic": _adjusted_wald(
        "standardized logistic regression",
        "logisticregression gcomputation standardization standardisation",
        standardization,
        (*ADJUSTED, "assumptions.strata"),
        cost=1.6,
    ),
    "newcombe": BinaryMethod(
        label="Newcombe confidence interval",
        spellings="wilson newcombewilson hybridscore",
        scales=("difference",),
        goes_with=_BY_EXACT_SUMS
        | frozenset[Feature](["equivalence", "unequal_arms", "superiority", "reestimation", "test_arms"]),
        test=lambda boundary, _: Newcombe(boundary),
        cost=5.0,
    ),
    "exact": BinaryMethod(
        label="unconditional test of Chan",
        spellings="chan",
        scales=_USUAL_SCALES,
        goes_with=frozenset(["equivalence", "unequal_arms", "superiority", "exact_size"]),
        test=lambda boundary, _: Chan(boundary),
    ),
    "chi_2013": BinaryMethod(
        label="test of Chi (2013)",
        scales=("difference",),
        goes_with=_BY_EXACT_SUMS | frozenset[Feature](["sloped_margin", "reestimation"]),
        test=lambda boundary, at: Chi2013(boundary, frozen_variance(at.anchor, at.difference)),
        more_exact=_SCORE_TEST,
    ),
    "chi_li": BinaryMethod(
        label="test of Chi and Li",
        spellings="chiandli",
        scales=("difference", "standardized"),
        goes_with=_BY_EXACT_SUMS | frozenset[Feature](["unequal_arms"]),
        standardizes_margin=True,
        test=_chi_li,
        more_exact=_SCORE_TEST,
    ),
    "synthesis": BinaryMethod(
        **vars(synthesis(*_USUAL_SCALES, "standardized", also=("exact_size",))),
        test=_synthesis,
        corrects_empty_cells=True,
    ),
}
