"""Re-estimation of the size from the rate in both arms together."""

from typing import TYPE_CHECKING

import numpy as np

from reportgen.endpoints.reestimation import BlindedReview, FinalSizes, ReviewOutcome
from reportgen.stats.approximation import Approximation, Arms
from reportgen.stats.binary.boundary import Boundary
from reportgen.stats.binary.reestimation import BlindedReestimation
from reportgen.stats.numeric import Array, Num, root

if TYPE_CHECKING:
    from reportgen.endpoints.binary.model import BinaryEndpoint


def _controls_needed(tests: Approximation, sizes: FinalSizes, power: float) -> Array:
    """By the size formula, at each pooled rate. That for equivalence has no closed form."""
    controls = tests.closed_form(power, sizes.ratio)
    if controls is not None:
        return np.asarray(controls)

    def spare_power(controls: Num) -> Num:
        return tests.power(Arms(sizes.ratio * controls, controls)) - power

    least, most = float(sizes.least.control), float(sizes.most.control)
    within_range = np.where(spare_power(least) >= 0, least, root(spare_power, least, most, 1e-9))
    return np.where(spare_power(most) < 0, np.inf, within_range)


def _on_boundary(boundary: Boundary, pooled: float, test_share: float) -> Arms | None:
    """The point of a null boundary that has this rate in both arms together, if there is one."""

    def excess(control: float) -> float:
        return float(test_share * boundary.at(control) + (1 - test_share) * control - pooled)

    low, high = boundary.domain()
    if not excess(low) <= 0 <= excess(high):
        return None
    control = root(excess, low, high)
    return Arms(float(np.clip(boundary.at(control), 0, 1)), float(control))


def review_by_rate(endpoint: "BinaryEndpoint", sizes: FinalSizes, power: float) -> BlindedReview:
    """The assumed difference is kept, and the type I error is taken where the null has the same pooled rate.

    For equivalence it is taken at the worse limit.
    """
    test_share, rule = sizes.ratio / (1 + sizes.ratio), endpoint.rule
    difference = endpoint.rates.test - endpoint.rates.control

    seen = np.linspace(0, 1, sum(sizes.pilot) + 1)
    rates = Arms(*(np.clip(seen + share * difference, 0, 1) for share in (1 - test_share, -test_share)))
    controls = _controls_needed(rule.approximation(rates, sizes.ratio), sizes, power)
    review = BlindedReestimation(rule, sizes.pilot, tuple(map(sizes.final, controls)))

    def outcome(value: float) -> ReviewOutcome | None:
        truth = endpoint.assuming("control_rate", value)
        if truth is None:
            return None
        pooled = truth.rates.control + test_share * difference
        nulls = [_on_boundary(rule.lower.boundary, pooled, test_share)]
        if rule.upper and (failures := _on_boundary(rule.upper.boundary, 1 - pooled, test_share)):
            nulls.append(Arms(1 - failures.test, 1 - failures.control))
        error = max((review.chance(null) for null in nulls if null), default=np.nan)
        return ReviewOutcome(error, review.chance(truth.rates), *review.size_chances(truth.rates))

    pooled_rate = endpoint.scale.rate(np.average(endpoint.rates, weights=(sizes.ratio, 1)))
    return BlindedReview("control_rate", outcome, float(pooled_rate))
