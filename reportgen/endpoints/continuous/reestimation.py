"""Re-estimation of the size from the variance in both arms together."""

from typing import TYPE_CHECKING

import numpy as np

from reportgen.endpoints.reestimation import BlindedReview, FinalSizes, ReviewOutcome
from reportgen.stats.blinded_variance import VarianceReview

if TYPE_CHECKING:
    from reportgen.endpoints.continuous.model import ContinuousEndpoint


def review_by_variance(
    endpoint: "ContinuousEndpoint", sizes: FinalSizes, power: float, covariates: int = 0
) -> BlindedReview:
    """The one-sample variance, less what any covariates explain, goes into the normal size formula."""
    key, ratio = next(iter(endpoint.default_grids())), sizes.ratio
    controls_per_variance = endpoint.sides().size(power, ratio) / endpoint.variances().control
    controls = np.arange(sizes.pilot.control, sizes.most.control)
    totals = np.array([*(sum(sizes.final(n - 0.5)) for n in controls), sum(sizes.most)])
    steps_up = np.diff(totals) > 0  # under a floor, many variances lead to one total
    totals, variances = totals[np.append(steps_up, True)], controls[steps_up] / controls_per_variance
    balance = ratio / (1 + ratio) ** 2
    review = VarianceReview(sum(sizes.pilot), totals, variances, balance, endpoint.critical, covariates)

    def outcome(value: float) -> ReviewOutcome:
        sd = np.sqrt((endpoint.assuming(key, value) or endpoint).variances().control)
        error = max(review.chance(null, endpoint.margins, sd) for null in endpoint.margins if np.isfinite(null))
        power = review.chance(endpoint.effect, endpoint.margins, sd)
        return ReviewOutcome(error, power, totals, review.size_chances(endpoint.effect, sd))

    return BlindedReview(key, outcome)
