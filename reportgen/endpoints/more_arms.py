"""Parallel trials with more than two arms: several test arms, or a placebo arm. Each is a layout of its own."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from reportgen import formats as f
from reportgen.endpoints.layouts import LAYOUTS, Layout, randomized_for
from reportgen.results.size import Size
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import round_up

if TYPE_CHECKING:
    from reportgen.endpoints.design import EndpointDesign


def _block(ratios: Sequence[float]) -> tuple[int, str]:
    """The fewest participants that can be split in these ratios to the control, and how."""
    fractions = [Fraction(ratio).limit_denominator(10) or Fraction(1, round(1 / ratio)) for ratio in ratios]
    controls = math.lcm(*(fraction.denominator for fraction in fractions))
    parts = [int(fraction * controls) for fraction in fractions]
    return sum(parts), ":".join(map(str, parts))


class SeveralTestArms(Layout):
    """Test arms of one size, each compared with the one control. `n_test` is that of each."""

    key = "arms.tests"
    several_claims = True

    def split(self, design: "EndpointDesign", total: int) -> tuple[int, int]:
        arms = len(design.arms.tests)
        test = round(total * design.allocation / (1 + arms * design.allocation))
        return test, total - arms * test

    def smallest_block(self, design: "EndpointDesign") -> tuple[int, str]:
        return _block([design.allocation] * len(design.arms.tests) + [1])

    def describe(self, design: "EndpointDesign", size: Size, people: Arms, count: int, unrounded: float) -> Size:
        arms = len(design.arms.tests)
        test, control = (randomized_for(design, n) for n in people)
        size = super().describe(design, size, people, count, unrounded)
        return replace(size, n_total=arms * people.test + people.control, randomized_total=arms * test + control)

    def lines(self, size: Size) -> Iterator[tuple[str, str]]:
        def by_arm(*counts: int | None) -> str:
            return "{} ({} in each test arm, {} control)".format(*map(f.count, counts))

        if size.n_total != size.randomized_total:
            yield "Evaluable", by_arm(size.n_total, size.n_test, size.n_control)
        yield "Randomized", by_arm(size.randomized_total, size.randomized_test, size.randomized_control)


def placebo_ratio(design: "EndpointDesign") -> float:
    """Participants on placebo for each in the control arm."""
    assert design.placebo_arm is not None
    return design.placebo_arm.ratio


def on_placebo(design: "EndpointDesign", controls: int) -> int:
    """The whole number that go with this many in the control arm."""
    return round_up(placebo_ratio(design) * controls)


class WithPlaceboArm(Layout):
    """Test, control and placebo."""

    key = "placebo_arm"
    several_claims = True

    def split(self, design: "EndpointDesign", total: int) -> tuple[int, int]:
        control = round(total / (1 + design.allocation + placebo_ratio(design)))
        return total - control - on_placebo(design, control), control

    def smallest_block(self, design: "EndpointDesign") -> tuple[int, str]:
        return _block([design.allocation, 1, placebo_ratio(design)])

    def can_analyse(self, design: "EndpointDesign", count: int) -> bool:
        return on_placebo(design, count) >= 2

    def describe(self, design: "EndpointDesign", size: Size, people: Arms, count: int, unrounded: float) -> Size:
        evaluable = (*people, on_placebo(design, people.control))
        randomized = [randomized_for(design, n) for n in evaluable]
        return replace(
            super().describe(design, size, people, count, unrounded),
            n_placebo=evaluable[-1],
            n_total=sum(evaluable),
            randomized_placebo=randomized[-1],
            randomized_total=sum(randomized),
        )

    def lines(self, size: Size) -> Iterator[tuple[str, str]]:
        def by_arm(*counts: int | None) -> str:
            return "{} ({} test, {} control, {} placebo)".format(*map(f.count, counts))

        if size.n_total != size.randomized_total:
            yield "Evaluable", by_arm(size.n_total, size.n_test, size.n_control, size.n_placebo)
        randomized = size.randomized_test, size.randomized_control, size.randomized_placebo
        yield "Randomized", by_arm(size.randomized_total, *randomized)


_PARALLEL_KEYS = LAYOUTS["parallel"].own_keys

MORE_ARMS: dict[str, Layout] = {
    "test_arms": SeveralTestArms("trial with several test arms", ("test_arms", "parallel"), _PARALLEL_KEYS),
    "placebo": WithPlaceboArm("trial with a placebo arm", ("placebo", "parallel"), _PARALLEL_KEYS),
}
