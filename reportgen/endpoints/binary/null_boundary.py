"""The null boundary and the test that a binary design stands for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logit

from reportgen.endpoints.binary import methods
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.scale import Scale
from reportgen.stats import index as indices
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.boundary import Boundary, Line, OddsRatio, RiskRatio
from reportgen.stats.binary.curve import Envelope, IndexCurve, Standardized
from reportgen.stats.binary.rule import AllOf, BinaryTest
from reportgen.stats.numeric import Num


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
class NullBoundary:
    """The margin, as a benefit, at the `anchor` rate of the good outcome. `borrowed` is for the synthesis test."""

    design: EndpointDesign
    scale: Scale
    margin: float
    anchor: float
    borrowed: float = 0.0

    @property
    def moves(self) -> bool:
        """Whether the margin, as a difference, follows the control rate by a rule of its own."""
        return (
            self.design.margin.shape != "fixed"
            or self.design.test.standardizes_margin
            or self.scale.name == "standardized"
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
    def method(self) -> methods.BinaryMethod:
        """The row of the design's test."""
        return methods.METHODS[self.design.method]

    @property
    def _anchored(self) -> methods.Anchored:
        return methods.Anchored(self.anchor, self.difference, self.borrowed)

    @property
    def standardized(self) -> float:
        """The margin in control SDs."""
        return methods.standardized_margin(self._anchored)

    @property
    def variance_ratio(self) -> float:
        """Test over control, on the boundary at the anchor."""
        return methods.variance_ratio(self._anchored)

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
        shape, make = self.design.margin.shape, self.method.test
        if shape == "curve":
            return make(IndexCurve(self.index, shift), self._anchored)
        if shape == "fixed" and self.moves:
            return make(Standardized(self.standardized, shift), self._anchored)
        if shape == "fixed":
            return make(level_boundary(self.scale, self.margin + shift), self._anchored)
        lines = tuple(Line.through(anchor, margin + shift, slope) for anchor, margin, slope in self.tangents)
        tests = tuple(
            make(line, methods.Anchored(anchor, margin, self.borrowed))
            for line, (anchor, margin, _) in zip(lines, self.tangents, strict=True)
        )
        return tests[0] if len(tests) == 1 else AllOf(Envelope(lines), tests)
