"""The hypotheses of two co-primary endpoints, as regions of a plane (Sankoh and Huque 2004, Figure 1)."""

import textwrap
from typing import NamedTuple

from reportgen.results.charts import Chart, Charts, Line, Panel
from reportgen.results.multiplicity import EndpointPower
from reportgen.results.values import Curve
from reportgen.spec.design import Design
from reportgen.study.results import Results
from reportgen.study.vocabulary import capital


class _Axis(NamedTuple):
    """One endpoint's scale, measured in steps from no difference: at −1 lies the margin, and above 0 is better."""

    label: str
    no_difference: float
    margin: float
    assumed: float | None

    def at(self, steps: float) -> float:
        if self.no_difference:
            return float(self.margin**-steps)
        return -steps * self.margin


def _axis(design: Design, found: EndpointPower) -> _Axis | None:
    margin = found.margin.lower if design.equivalence else found.margin.value
    if margin is None:
        return None
    return _Axis(
        capital(textwrap.shorten(found.name, 36, placeholder="…")), design.no_difference, margin, found.assumed.effect
    )


def _path(x: _Axis, y: _Axis, *points: tuple[float, float]) -> Curve:
    return Curve(tuple(x.at(across) for across, _ in points), tuple(y.at(up) for _, up in points))


def region_charts(r: Results) -> Charts:
    """For two endpoints that each have a margin."""
    if r.size is None or r.coprimary is None or len(r.coprimary.endpoints) != 2:
        return
    x, y = (_axis(*pair) for pair in zip((r.design, *r.design.further), r.coprimary.endpoints, strict=False))
    if x is None or y is None:
        return
    if r.design.equivalence:
        right, top = (one.margin.upper for one in r.coprimary.endpoints)
        box = Curve((x.margin, right, right, x.margin, x.margin), (y.margin, y.margin, top, top, y.margin))
        lines = [Line("", box)]
        notes = {(0.0, -0.6): "Equivalent in both", (0.0, -1.3): "Outside the limits in either"}
    else:
        lines = [
            Line("", _path(x, y, (-1, 1.2), (-1, -1), (1.2, -1))),
            Line("", _path(x, y, (0, 1.2), (0, 0), (1.2, 0)), 1),
            Line("", _path(x, y, (-2.2, -1), (-1, -1), (-1, -2)), -1),
        ]
        notes = {
            (-1.6, -1.5): "Inferior in both",
            (-1.6, 0.1): "Inferior in the\nfirst alone",
            (0.1, -1.5): "Inferior in the second alone",
            (0.1, -0.55): "Non-inferior in both",
            (0.6, 0.6): "Superior in both",
        }
    panel = Panel(
        x.label,
        y.label,
        tuple(lines),
        marks=((x.assumed, y.assumed),),
        notes=tuple((x.at(across), y.at(up), text) for (across, up), text in notes.items()),
    )
    yield "regions", Chart("The null and alternative hypotheses of the two endpoints, as regions of a plane.", (panel,))
