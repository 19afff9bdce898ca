"""The null boundary and the test that a binary design stands for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logit

from reportgen.spec.design import Design
from reportgen.stats import index as indices
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary, Line, OddsRatio, RiskRatio
from reportgen.stats.binary.chan import Chan
from reportgen.stats.binary.chi_2013 import Chi2013, frozen_variance
from reportgen.stats.binary.chi_li import ChiLi
from reportgen.stats.binary.curve import Envelope, IndexCurve, Standardized
from reportgen.stats.binary.newcombe import Newcombe
from reportgen.stats.binary.rule import AllOf, BinaryTest
from reportgen.stats.binary.score import Score
from reportgen.stats.binary.wald import Wald
from reportgen.stats.numeric import Num
from reportgen.study.scale import Scale


def level_boundary(scale: Scale, benefit: Num) -> Boundary:
    """The pairs of rates that have this benefit."""
    if scale.name == "risk_ratio":
        return RiskRatio(scale.value(benefit), of_failures=scale.sign < 0)
    if scale.name == "odds_ratio":
        return OddsRatio(np.exp(benefit))
    return Standardized(benefit) if scale.name == "standardized" else Line(benefit)


def benefit_of(scale: Scale, rates: Arms) -> Num:
    """The benefit of a pair of rates; infinite or NaN where the scale has none."""
    test, control = np.asarray(rates.test, dtype=float), np.asarray(rates.control, dtype=float)
    with np.errstate(all="ignore"):
        if scale.name == "risk_ratio":
            return scale.benefit(scale.rate(test) / scale.rate(control))
        if scale.name == "odds_ratio":
            return logit(test) - logit(control)
        return (test - control) / (np.sqrt(control * (1 - control)) if scale.name == "standardized" else 1)


@dataclass(frozen=True)
class Null:
    """The margin, as a benefit, at the `anchor` rate of the good outcome. `borrowed` is for the synthesis test."""

    design: Design
    scale: Scale
    margin: float
    anchor: float
    borrowed: float = 0.0

    @property
    def moves(self) -> bool:
        """Whether the margin, as a difference, follows the control rate by a rule of its own."""
        return (
            self.design.margin.shape != "fixed" or self.design.method == "chi_li" or self.scale.name == "standardized"
        )

    @cached_property
    def difference(self) -> float:
        """The margin as a difference at the anchor."""
        return float(level_boundary(self.scale, self.margin).at(self.anchor) - self.anchor)

    @cached_property
    def index(self) -> float:
        """Its inferiority index."""
        return self.design.margin.index or float(indices.binary_index(self.difference, self.anchor))

    @property
    def standardized(self) -> float:
        """The margin in control SDs."""
        return float(self.difference / np.sqrt(self.anchor * (1 - self.anchor)))

    @property
    def variance_ratio(self) -> float:
        """Test over control, on the boundary at the anchor."""
        test = self.anchor + self.difference
        return test * (1 - test) / (self.anchor * (1 - self.anchor))

    @cached_property
    def tangents(self) -> list[tuple[float, float, float]]:
        """The anchor, margin and slope of each straight piece."""
        given = self.design.margin
        if given.shape == "fixed":
            return [(self.anchor, self.difference, 0.0)]
        slope = float(indices.binary_slope(self.difference, self.anchor)) if given.slope is None else given.slope
        pieces = [(self.anchor, self.difference, slope)]
        if given.second_anchor:
            anchor = self.scale.rate(given.second_anchor)
            margin = float(indices.binary_margin(self.index, anchor))
            pieces.append((anchor, margin, float(indices.binary_slope(margin, anchor))))
        return pieces

    def test(self, shift: float = 0.0) -> BinaryTest:
        """The test, with its boundary moved by `shift`: a benefit or, for a margin that moves, a difference."""
        shape, method = self.design.margin.shape, self.design.method
        if shape == "curve":
            return self._test(IndexCurve(self.index, shift))
        if shape == "fixed" and self.moves:
            borrowed = self.borrowed
            return ChiLi(Standardized(self.standardized, shift), self.standardized, self.variance_ratio, borrowed)
        if shape == "fixed" and method != "chi_2013":
            return self._test(level_boundary(self.scale, self.margin + shift))
        lines = tuple(Line.through(anchor, margin + shift, slope) for anchor, margin, slope in self.tangents)
        tests = tuple(
            Chi2013(line, frozen_variance(anchor, margin)) if method == "chi_2013" else self._test(line)
            for line, (anchor, margin, _) in zip(lines, self.tangents, strict=True)
        )
        return tests[0] if len(tests) == 1 else AllOf(Envelope(lines), tests)

    def _test(self, boundary: Boundary) -> BinaryTest:
        method = self.design.method
        if method in ("wald", "synthesis"):
            return Wald(boundary, self.borrowed)
        kind = {"newcombe": Newcombe, "exact": Chan}.get(method, Score)
        return kind(boundary, unbiased=method == "miettinen_nurminen")
