"""Re-estimation of the size from the variance in both arms together."""

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import ndtri

from reportgen.endpoints.reestimation import BlindedReview, FinalSizes, ReviewOutcome
from reportgen.stats.blinded_variance import VarianceReview

if TYPE_CHECKING:
    from reportgen.endpoints.continuous.model import ContinuousEndpoint


def review_by_variance(endpoint: "ContinuousEndpoint", sizes: FinalSizes, power: float) -> BlindedReview:
    """The one-sample variance goes into the normal size formula."""
    key, ratio = next(iter(endpoint.default_grids())), sizes.ratio
    controls_per_variance = (1 + 1 / ratio) * (
        (endpoint.critical + ndtri(power)) / (endpoint.effect - endpoint.margin)
    ) ** 2
    controls = np.arange(sizes.pilot.control, sizes.most.control)
    totals = np.array([*(sum(sizes.final(n - 0.5)) for n in controls), sum(sizes.most)])
    balance = ratio / (1 + ratio) ** 2
    review = VarianceReview(sum(sizes.pilot), totals, controls / controls_per_variance, balance, endpoint.critical)

    def outcome(value: float) -> ReviewOutcome:
        sd = (endpoint.assuming(key, value) or endpoint).sds.control
        error, power = (review.chance(effect, endpoint.margin, sd) for effect in (endpoint.margin, endpoint.effect))
        return ReviewOutcome(error, power, totals, review.size_chances(endpoint.effect, sd))

    return BlindedReview(key, outcome)
