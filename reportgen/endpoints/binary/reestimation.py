"""Re-estimation of the size from the rate in both arms together."""

from typing import TYPE_CHECKING

import numpy as np

from reportgen.endpoints.reestimation import BlindedReview, FinalSizes, ReviewOutcome
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.reestimation import BlindedReestimation
from reportgen.stats.numeric import root

if TYPE_CHECKING:
    from reportgen.endpoints.binary.model import BinaryEndpoint


def review_by_rate(endpoint: "BinaryEndpoint", sizes: FinalSizes, power: float) -> BlindedReview:
    """The assumed difference is kept, and the type I error is taken where the null has the same pooled rate."""
    test_share, boundary = sizes.ratio / (1 + sizes.ratio), endpoint.rule.lower.boundary
    difference = endpoint.rates.test - endpoint.rates.control

    seen = np.linspace(0, 1, sum(sizes.pilot) + 1)
    rates = Arms(*(np.clip(seen + share * difference, 0, 1) for share in (1 - test_share, -test_share)))
    controls = endpoint.rule.approximation(rates, sizes.ratio).closed_form(power, sizes.ratio)
    review = BlindedReestimation(endpoint.rule, sizes.pilot, tuple(map(sizes.final, np.asarray(controls))))

    def outcome(value: float) -> ReviewOutcome | None:
        truth = endpoint.assuming("control_rate", value)
        if truth is None:
            return None
        pooled = truth.rates.control + test_share * difference

        def excess(control: float) -> float:
            return float(test_share * boundary.at(control) + (1 - test_share) * control - pooled)

        low, high = boundary.domain()
        control = root(excess, low, high)
        null = Arms(float(np.clip(boundary.at(control), 0, 1)), float(control))
        error = review.chance(null) if excess(low) <= 0 <= excess(high) else np.nan
        return ReviewOutcome(error, review.chance(truth.rates), *review.size_chances(truth.rates))

    pooled_rate = endpoint.scale.rate(np.average(endpoint.rates, weights=(sizes.ratio, 1)))
    return BlindedReview("control_rate", outcome, float(pooled_rate))
