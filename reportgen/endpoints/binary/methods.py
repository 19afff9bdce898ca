"""The tests of a binary endpoint."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.endpoints.rows import NORMAL_THEORY, Feature, Method, synthesis
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.chan import Chan
from reportgen.stats.binary.chi_2013 import Chi2013, frozen_variance
from reportgen.stats.binary.chi_li import ChiLi
from reportgen.stats.binary.curve import Standardized
from reportgen.stats.binary.newcombe import Newcombe
from reportgen.stats.binary.rule import BinaryTest
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.wald import Wald


@dataclass(frozen=True, kw_only=True)
class BinaryMethod(Method):
    """`test` makes the one-sided test of a null boundary."""

    test: Callable[[Boundary, "Anchored"], BinaryTest]
    cost: float = 0.7  # microseconds for a simulated analysis
    corrects_empty_cells: bool = False  # whether a ratio is estimated with 0.5 added to a table that has an empty cell
    more_exact: tuple[str, str] = ("exact", "Chan’s exact test")  # what to try if its type I error is too high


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

METHODS = {
    "score": BinaryMethod(
        label="score test",
        spellings="farringtonmanning fm scoretest",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        test=lambda boundary, _: Score(boundary),
    ),
    "miettinen_nurminen": BinaryMethod(
        label="Miettinen–Nurminen test",
        spellings="mn miettinenandnurminen",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        test=lambda boundary, _: Score(boundary, unbiased=True),
    ),
    "wald": BinaryMethod(
        label="Wald test",
        spellings="waldtest",
        scales=_USUAL_SCALES,
        goes_with=_ANY_MARGIN,
        test=lambda boundary, _: Wald(boundary),
        corrects_empty_cells=True,
        more_exact=_SCORE_TEST,
    ),
    "newcombe": BinaryMethod(
        label="Newcombe confidence interval",
        spellings="wilson newcombewilson hybridscore",
        scales=("difference",),
        goes_with=_BY_EXACT_SUMS | frozenset[Feature](["equivalence", "unequal_arms", "superiority", "reestimation"]),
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
