"""What is reported of a placebo arm: each test's power, and the allocation that needs the fewest participants."""

from collections.abc import Iterator

import numpy as np

from reportgen.endpoints.with_placebo import WithPlacebo
from reportgen.results.arms import Allocation, PlaceboArm
from reportgen.results.values import Curve, curve
from reportgen.stats.approximation import size_near
from reportgen.stats.numeric import Array, round_up
from reportgen.stats.three_arm import ThreeArms, best_allocation
from reportgen.trial.size import Trial


def _endpoint(trial: Trial) -> WithPlacebo:
    assert isinstance(trial.endpoint, WithPlacebo)
    return trial.endpoint


def _best_allocation(endpoint: WithPlacebo, target: float) -> Allocation | None:
    unrounded = best_allocation(endpoint.joint_power, target)
    if not sum(unrounded) < 1e12:
        return None
    sizes = [max(round_up(n), 2) for n in unrounded]
    test, control, placebo = sizes
    return Allocation(test, control, placebo, sum(sizes), endpoint.joint_power(ThreeArms(*sizes)))


def describe_placebo_arm(trial: Trial) -> PlaceboArm:
    """At the planned size."""
    endpoint, target = _endpoint(trial), trial.rule.target
    sizes = endpoint.three_arms(trial.arms)
    first, second = (float(endpoint.power_of(test, sizes)) for test in endpoint.tests)
    return PlaceboArm(
        control_effect=float(endpoint.scale.value(-endpoint.placebo_effect)),
        placebo_power=first,
        retention_power=second if endpoint.given.retention else None,
        noninferiority_power=second,
        correlation=endpoint.correlation(sizes),
        best_allocation=_best_allocation(endpoint, target) if target else None,
    )


def placebo_curves(trial: Trial, sizes: Array) -> Iterator[tuple[str, Curve]]:
    """Each test's power against the size; and the total needed, against each arm's ratio to the control."""
    endpoint, target = _endpoint(trial), trial.rule.target
    planned = ThreeArms(trial.design.allocation, 1.0, endpoint.given.ratio)
    for name, test in zip(("first", "second"), endpoint.tests, strict=True):
        powers = [endpoint.power_of(test, ThreeArms(*np.multiply(planned, size))) for size in sizes]
        yield f"placebo.{name}", curve(sizes, powers)

    def total(ratios: ThreeArms) -> float:
        controls = size_near(
            trial.size, lambda n: endpoint.joint_power(ThreeArms(*np.multiply(ratios, n))), target or 0
        )
        return float(controls * sum(ratios))

    for arm in ("test", "placebo") if target else ():
        own = getattr(planned, arm)
        ratios = np.union1d(np.geomspace(min(own, 0.2), max(own, 3), 21), [own])
        yield f"allocation.{arm}", curve(ratios, [total(planned._replace(**{arm: ratio})) for ratio in ratios])
