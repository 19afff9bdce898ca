"""Blinded sample-size re-estimation: the rule for the final size, and what it does at each true value."""

from collections.abc import Mapping, Sequence

import numpy as np

from reportgen.endpoints.reestimation import FinalSizes
from reportgen.results.interim import Reestimation, Reviewed
from reportgen.results.values import finite, floats
from reportgen.trial.size import Trial


def describe_reestimation(trial: Trial, grids: Mapping[str, Sequence[float]]) -> Reestimation:
    """At the assumed control rate or SD, and at each value in its grid."""
    given, endpoint = trial.design.reestimation, trial.endpoint
    assert given is not None
    sizes = FinalSizes.between(given.pilot_total, given.max_total, trial.design.allocation, given.min_total)
    review = endpoint.blinded_review(sizes, trial.rule.target or 0.0)
    assumed, values = float(f"{endpoint.assumed_value(review.key):.10g}"), grids.get(review.key, ())
    outcomes = {value: found for value in {assumed, *values} if (found := review.outcome(value))}

    def row(value: float) -> Reviewed:
        error, power, totals, chances = outcomes[value]
        low, median, high = (int(totals[np.searchsorted(np.cumsum(chances), q)]) for q in (0.1, 0.5, 0.9))
        capped = float(chances[totals == sum(sizes.most)].sum())
        return Reviewed(value, finite(error), power, float(chances @ totals), low, median, high, capped)

    return Reestimation(
        **vars(row(assumed)),
        key=review.key,
        pooled_rate=review.pooled_rate,
        rows=tuple(row(value) for value in values if value in outcomes),
        totals=tuple(map(int, outcomes[assumed].totals)),
        chances=floats(outcomes[assumed].chances),
    )
