"""How a trial with several test arms succeeds: each against the one control, under a multiplicity procedure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from reportgen.endpoints.arm_keys import PowerFor
from reportgen.endpoints.model import Endpoint
from reportgen.results.size import NearbyErrors, Size
from reportgen.spec.design import Design
from reportgen.stats import many_to_one
from reportgen.stats.approximation import Arms
from reportgen.stats.many_to_one import Chances, Procedure
from reportgen.stats.numeric import Array, Num, upper_z
from reportgen.trial.decision import DecisionRule, rule_of
from reportgen.trial.margin import endpoint_of
from reportgen.trial.order import Course, Test


@dataclass(frozen=True)
class SeveralArms(DecisionRule):
    """The primary endpoint stands for the `leading` arm, and under any variation the others keep their `offsets`."""

    procedure: Procedure
    power_for: PowerFor
    alpha: float
    criticals: tuple[float, ...]  # on the z scale, the strictest first
    leading: int
    offsets: tuple[float, ...]  # each arm's benefit, less the leading arm's
    null_variances: Arms  # one participant's, with the truth on the margin

    @property
    def is_single_test(self) -> bool:
        return False

    def is_joint(self, primary: Endpoint) -> bool:
        return True

    def test_arms(self, endpoint: Endpoint) -> list[Endpoint]:
        return [endpoint.under(effect=np.array(endpoint.effect + by)) if by else endpoint for by in self.offsets]

    def null_loadings(self, primary: Endpoint, sizes: Sequence[Arms]) -> Array:
        """Those that Dunnett's critical value rests on, for comparisons of these sizes.

        For equivalence the worst case has half of the arms at each limit (Bofinger and Bofinger 1995).
        """
        loadings = np.array([many_to_one.loading(self.null_variances, size) for size in sizes])
        return loadings if primary.upper is None else loadings * (-1) ** np.arange(len(sizes))

    def by_procedure(self, procedure: Procedure, primary: Endpoint) -> Self:
        """The same trial under another procedure."""
        planned = [Arms(primary.design.allocation, 1.0)] * len(self.offsets)
        criticals = many_to_one.critical_values(procedure, self.alpha, self.null_loadings(primary, planned))
        return replace(self, procedure=procedure, criticals=tuple(criticals.tolist()))

    def arm_chances(self, primary: Endpoint, size: float, rounded: bool) -> Chances:
        """Each comparison has its own test's power at each critical value, and they are joined as normal variables."""
        sizes, intervals, loadings = self.arms(primary, size, rounded), {}, {}
        for by, arm in dict(zip(self.offsets, self.test_arms(primary), strict=True)).items():
            tests = [replace(arm, critical=critical).approximation() for critical in self.criticals]
            intervals[by] = [test.rejection_interval(sizes) for test in tests]
            loadings[by] = many_to_one.loading(tests[0].lower[0].true, sizes)
        low, high = np.clip([intervals[by] for by in self.offsets], -1e3, 1e3).transpose(2, 0, 1)
        return many_to_one.chances(self.procedure, low, high, [loadings[by] for by in self.offsets])

    def named_power(self, chances: Chances) -> float:
        """The one that the design asks for."""
        return float({"each": chances.each.min(), "any": chances.any, "all": chances.all}[self.power_for])

    def powers(self, variations: Sequence[Endpoint], size: int) -> Array:
        powers = [self.named_power(self.arm_chances(one, size, rounded=True)) for one in variations]
        return np.where([self._is_possible(one) for one in variations], powers, np.nan)

    def _is_possible(self, primary: Endpoint) -> bool:
        """Whether every arm can keep its offset under this variation, as a rate near 1 cannot."""
        least, most = primary.possible_effects()
        return all(least < primary.effect + by < most for by in self.offsets)

    def needed(self, primary: Endpoint) -> float:
        return super().needed(primary) if self._is_possible(primary) else np.inf

    def smooth_power(self, primary: Endpoint, size: float) -> Num:
        return self.named_power(self.arm_chances(primary, size, rounded=False))

    def type1_error(self, primary: Endpoint, size: int) -> float:
        """The familywise error that the procedure holds."""
        return self.alpha

    def describe(self, size: Size, primary: Endpoint, count: int) -> Size:
        """One comparison's exact errors are not the trial's, so they are left out."""
        chances = self.arm_chances(primary, count, rounded=True)
        return replace(size, **vars(NearbyErrors()), power_any=float(chances.any), power_all=float(chances.all))

    def least_favourable(self, endpoint: Endpoint, position: int) -> list[tuple[DecisionRule, Endpoint]]:
        """Every arm on the margin; and, where a success eases the next test, one there with the rest sure to pass."""
        arms, nulls = len(self.offsets), endpoint.on_each_margin()
        together = replace(self, power_for="any", offsets=(0.0,) * arms)
        worst: list[tuple[DecisionRule, Endpoint]] = [(together, null) for null in nulls]
        if len(nulls) == 2:
            width = float(nulls[1].effect - nulls[0].effect)
            worst.append((replace(together, offsets=tuple(width * (i % 2) for i in range(arms))), nulls[0]))
        if len(self.criticals) > 1:
            last = replace(together, offsets=(0.0,), criticals=self.criticals[-1:])
            worst += [(last, null) for null in nulls]
        return worst

    def course(self, z: Mapping[Test, Array], critical: float, obeying_futility: bool = True) -> Course:
        """The statistics have the arms along their first axis. The claims are: the one named, any, all, and each."""
        passed = many_to_one.rejections(self.procedure, z[Test(0)], np.array(self.criticals))
        some, every = passed.any(axis=0), passed.all(axis=0)
        if self.power_for == "each":
            named = every if self.procedure == "fixed_sequence" else passed[self.leading]
        else:
            named = some if self.power_for == "any" else every
        return Course(np.array([named, some, every, *passed]), np.ones_like(passed[:1]))


def _strength(arm: Endpoint) -> float:
    """The distance from the null in standard errors, up to a factor that the arms share."""
    tests, unit = arm.approximation(), arm.arms(1.0)
    return min(float(side.distance_from_null / np.sqrt(side.true.per(unit))) for side in (*tests.lower, *tests.upper))


def _leading(design: Design, arms: Sequence[Endpoint]) -> int:
    """The arm that the size turns on: the weakest, unless any one arm's success is enough."""
    if design.size is None:
        return 0
    strengths = [_strength(arm) for arm in arms]
    if design.size.power_for != "any":
        return int(np.argmin(strengths))
    return 0 if design.analysis.multiplicity == "fixed_sequence" else int(np.argmax(strengths))


def _null_variances(arm: Endpoint) -> Arms:
    """Where they differ by the limit, those that make the comparisons least correlated; equal, if none are assumed."""
    if arm.design.size is None:
        return Arms(1.0, 1.0)
    variances = [null.approximation().lower[0].true for null in arm.on_each_margin()]
    return Arms(*map(float, min(variances, key=lambda unit: float(unit.control / unit.test))))


def several_arms(design: Design) -> tuple[Endpoint, SeveralArms]:
    """The leading arm's comparison, at the strictest critical value, and the rule."""
    assert design.analysis.multiplicity is not None
    endpoint_of(design)  # so that a fault in the margin is reported there, and not at an arm
    arms = [endpoint_of(one) for one in design.test_arms]
    leading = _leading(design, arms)
    primary = arms[leading]
    rule = SeveralArms(
        **vars(rule_of(design)),
        procedure=design.analysis.multiplicity,
        power_for=design.size.power_for if design.size else "each",
        alpha=design.alpha,
        criticals=(upper_z(design.alpha),),
        leading=leading,
        offsets=tuple(float(np.nan_to_num(arm.effect - primary.effect)) for arm in arms),
        null_variances=_null_variances(primary),
    ).by_procedure(design.analysis.multiplicity, primary)
    return replace(primary, critical=rule.criticals[0]), rule
