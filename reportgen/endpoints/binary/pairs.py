"""A yes-or-no outcome that each participant gives on both treatments."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen import formats as f
from reportgen import limits
from reportgen.endpoints import sections
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.grids import round_grid
from reportgen.endpoints.inference import Inference
from reportgen.endpoints.planned import Planned
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.endpoints.within import WithinEndpoint
from reportgen.results.charts import Charts
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.binary import tango
from reportgen.stats.binary.search import exact_size
from reportgen.stats.inversion import lower_limit
from reportgen.stats.numeric import FAR, Array, Num
from reportgen.stats.streams import Streams

_DISCORDANT = "discordant"  # varied by default: both shares together, at the assumed difference


@dataclass(frozen=True, kw_only=True)
class PairedRates(WithinEndpoint):
    """`discordant` holds the true shares who do better on test, and who do better on control."""

    discordant: Arms = Arms(np.nan, np.nan)  # noqa: RUF009

    @property
    def _wald(self) -> bool:
        return self.design.method == "wald"

    def _oriented(self, test_only: Num, control_only: Num) -> Arms:
        """From those with the outcome to those with the good outcome, and back."""
        return Arms(*(test_only, control_only)[:: self.scale.sign])

    def _with(self, discordant: Arms) -> Self:
        return replace(self, discordant=discordant, effect=discordant.test - discordant.control)

    def as_assumed(self) -> Self:
        given = self.design.assumptions
        if given.test_only is None:
            return self
        return self._with(self._oriented(given.test_only, given.control_only))

    def assuming(self, key: str, value: float) -> Self | None:
        test_only, control_only = self._oriented(*self.discordant)
        if key == _DISCORDANT:
            shares = Arms((value + self.effect) / 2, (value - self.effect) / 2)
        else:
            shares = self._oriented(*((value, control_only) if key == "test_only" else (test_only, value)))
        return self._with(shares) if min(shares) >= 0 and 0 < sum(shares) <= 1 else None

    def assumed_value(self, key: str) -> float | None:
        test_only, control_only = self._oriented(*self.discordant)
        return float({"test_only": test_only, "control_only": control_only}.get(key, test_only + control_only))

    def default_grids(self) -> dict[str, list[float]]:
        total, test_only = sum(self.discordant), self.design.assumptions.test_only
        grids = {
            _DISCORDANT: round_grid(total, total / 5, range(-2, 5)),
            "test_only": round_grid(test_only, -self.margin / 4, range(-3, 4)),
        }
        return {key: [value for value in grid if self.assuming(key, value)] for key, grid in grids.items()}

    @classmethod
    def assumption_name(cls, design: EndpointDesign, key: str) -> str:
        return "share of discordant pairs" if key == _DISCORDANT else super().assumption_name(design, key)

    def under(self, effect: Array | None = None, nuisance: Array | None = None) -> Self:
        """The share of discordant pairs stays as assumed, unless the difference takes more."""
        if effect is None:
            return self
        total = np.maximum(sum(self.discordant), np.abs(effect))
        return self._with(Arms((total + effect) / 2, (total - effect) / 2))

    def possible_effects(self) -> tuple[Num, Num]:
        return -1.0, 1.0

    def check_margin(self) -> None:
        if max(-self.margin, self.upper or 0) >= 1:
            raise self.design.error("margin", "allows a difference of 1 or more, which cannot be; narrow it")

    def on_each_margin(self) -> list[Self]:
        """At the shares on each margin that the assumed ones make most likely."""
        nulls = (null for null in self.margins if np.isfinite(null))
        return [self._with(tango.restricted_shares(self.discordant, null)) for null in nulls]

    def variances(self) -> Arms:
        return Arms(0.0, tango.true_variance(self.discordant))

    def approximation(self) -> Approximation:
        lower = tango.side(self.discordant, self.margin, self.critical, wald=self._wald)
        if self.upper is None:
            return Approximation((lower,))
        upper = tango.side(Arms(*self.discordant[::-1]), -self.upper, self.critical, wald=self._wald)
        return Approximation((lower,), (upper,))

    def whole_size(self, unrounded: float, power: float) -> int:
        size = super().whole_size(unrounded, power)
        if self.design.size is None or self.design.size.formula != "exact" or size > limits.PARTICIPANTS:
            return size
        return super().whole_size(exact_size(self._exact_power, power, size), power)

    def _exact_power(self, pairs: int) -> float:
        return float(tango.exact_power(self.discordant, pairs, self.margin, self.upper, self.critical, wald=self._wald))

    def powers(self, endpoints: Sequence[Self], arms: Arms) -> Array:
        return np.array([one._exact_power(arms.test) for one in endpoints])

    def type1_error(self, arms: Arms) -> float:
        return float(self.powers(self.on_each_margin(), arms).max())

    @property
    def is_exact(self) -> bool:
        return True

    def _z(self, counts: Arms, pairs: Num, null: float) -> Num:
        return tango.z(counts, pairs, null, wald=self._wald)

    def simulate(self, enrolment: Enrolment, streams: Streams, trials: int) -> Statistics:
        pairs, total = enrolment.by_look.test, sum(self.discordant)
        either = streams.test.binomial(np.diff(pairs, axis=0, prepend=0), min(total, 1), (len(pairs), trials))
        for_test = streams.test.binomial(either, self.discordant.test / total)
        counts = Arms(np.cumsum(for_test, axis=0), np.cumsum(either - for_test, axis=0))

        def z(null: float) -> Array:
            return np.asarray(np.clip(self._z(counts, pairs, null), -FAR, FAR))

        upper = None if self.upper is None else -z(self.upper)
        return Statistics(z(self.margin), upper, z(0.0) if self.design.claims_superiority else None)

    def simulation_cost(self, enrolment: Enrolment) -> float:
        return 0.3 * len(enrolment.sizes)

    def infer(self, result: sections.Observed, critical: float) -> Inference:
        if result.pairs is None:
            return super().infer(result, critical)
        counts, pairs = self._oriented(result.pairs.test_only, result.pairs.control_only), result.pairs.total
        estimate = (counts.test - counts.control) / pairs
        se = float(np.sqrt(tango.true_variance(Arms(counts.test / pairs, counts.control / pairs)) / pairs))
        z, superiority_z = (float(self._z(counts, pairs, null)) for null in (self.margin, 0.0))
        z_upper = np.inf if self.upper is None else -float(self._z(counts, pairs, self.upper))

        def limit(sign: int) -> float:
            def excess(null: float) -> float:
                return float(np.clip(sign * self._z(counts, pairs, sign * null), -1e6, 1e6)) - critical

            tested = [sign * null for null in (*self.margins, 0.0)]
            return sign * lower_limit(excess, -1.0, sign * estimate, tested)

        lower, upper = limit(1), limit(-1)
        method = self.design.method
        return Inference(method, estimate, se, lower, upper, self.margin, z, z, superiority_z, z_upper, z_upper)

    def information_in(self, result: sections.Observed, arms: Arms) -> float:
        return float(result.pairs.total / arms.test) if result.pairs else super().information_in(result, arms)

    def level_remedies(self) -> list[str]:
        return ["use Tango’s score test"] if self._wald else []

    def charts(self, planned: Planned) -> Charts:
        totals = [multiple * sum(self.discordant) for multiple in (1, 0.5, 1.5)] if planned.size else []
        varied = {f"{f.share(total)} discordant": self.assuming(_DISCORDANT, total) for total in totals}
        return self.power_by_effect(planned, {label: one for label, one in varied.items() if one})
