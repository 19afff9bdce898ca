"""What every endpoint of a crossover or paired trial has in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.rows import Feature
from reportgen.results.charts import Chart, Charts, Guide, Line, Panel
from reportgen.results.size import Unit
from reportgen.results.values import curve
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import round_up

WITHIN_REASONS: dict[Feature, str] = {
    "reestimation": "the variation within participants cannot be told from the treatments' difference while blind",
}


@dataclass(frozen=True, kw_only=True)
class WithinEndpoint(Endpoint):
    """A size is the number of participants, each of whom is in both `arms`."""

    unit: ClassVar[Unit] = "n_total"

    def whole_size(self, unrounded: float, power: float) -> int:
        return self.design.layout_row.whole(self.design, round_up(unrounded))

    def at_analyses(self, arms: Arms, fractions: Sequence[float]) -> tuple[Arms, ...]:
        sizes = (min(WithinEndpoint.whole_size(self, fraction * arms.test, 0), arms.test) for fraction in fractions)
        return tuple(self.arms(size, rounded=True) for size in sizes)

    def power_by_effect(self, planned: Planned, variations: Mapping[str, Self]) -> Charts:
        """The power of one analysis against the truth, from margin to margin. The first variation is as assumed."""
        if planned.size is None:
            return
        arms = self.arms(planned.size.n_total, rounded=True)
        best = max(self.effect, 0) - self.margin / 2 if self.upper is None else self.upper
        effects = np.linspace(min(self.margin, self.effect), max(best, self.effect), 49)
        lines = []
        for style, (label, one) in enumerate(variations.items()):
            powers = self.powers([one.under(effect=effect) for effect in effects], arms)
            lines.append(Line(label, curve(self.scale.value(effects), powers), style))
        mark = self.scale.shown(self.effect), float(self.powers([self], arms)[0])
        target = planned.size.target_power
        levels = (Guide(target, f"Target, {f.share(target)}"),) if target else ()
        name = self.design.comparison.label
        panel = Panel(f"True {name}", "Power", tuple(lines), (mark,), levels, y_kind="percent")
        yield "power-by-effect", Chart(f"Power against the true {name}, for {f.series(variations)}.", (panel,))
