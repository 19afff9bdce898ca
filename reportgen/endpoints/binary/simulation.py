"""Simulated counts, judged by the very test that the exact sums use."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import RandomState

from reportgen.endpoints.binary.null_boundary import benefit_of, level_boundary
from reportgen.endpoints.simulated import Enrolment, Statistics
from reportgen.stats.approximation import Arms
from reportgen.stats.binary.rule import BinaryTest, observed_rates
from reportgen.stats.binary.wald import Wald
from reportgen.stats.numeric import FAR, Array
from reportgen.stats.streams import Streams

if TYPE_CHECKING:
    from reportgen.endpoints.binary.model import BinaryEndpoint


def draw_counts(rates: Arms, enrolment: Enrolment, streams: Streams, trials: int) -> Arms:
    """Each arm's good outcomes so far, by look and trial."""

    def draw(rate: float, sizes: Array, stream: RandomState) -> Array:
        added = np.diff(sizes, axis=0, prepend=0)
        return np.cumsum(stream.binomial(added, rate, (len(added), trials)), axis=0)

    return Arms(*(draw(*arm) for arm in zip(rates, enrolment.by_look, streams, strict=True)))


def statistics_of_counts(endpoint: "BinaryEndpoint", counts: Arms, enrolment: Enrolment) -> Statistics:
    """The tests against each margin and, where it is claimed, of superiority."""
    sizes, rule = enrolment.by_look, endpoint.rule
    if endpoint.retention:
        return endpoint.statistics_of(*_benefit_and_se(endpoint, counts, sizes))

    def by_look(test: BinaryTest, counted: Arms) -> Array:
        looks = zip(*counted, enrolment.sizes, strict=True)
        return np.array([_by_table(test, Arms(t, c), size, endpoint.critical) for t, c, size in looks])

    failures = Arms(sizes.test - counts.test, sizes.control - counts.control)
    return Statistics(
        by_look(rule.lower, counts),
        by_look(rule.upper, failures) if rule.upper else None,
        by_look(endpoint.superiority().rule.lower, counts) if endpoint.design.claims_superiority else None,
    )


def _by_table(test: BinaryTest, counts: Arms, sizes: Arms, critical: float) -> Array:
    """Many trials share a table, so each distinct one is tested once."""
    tables, position = np.unique(counts.test * (sizes.control + 1) + counts.control, return_inverse=True)
    z = test.z(Arms(*np.divmod(tables, sizes.control + 1)), sizes) - test.critical_excess(sizes, critical)
    return np.asarray(np.nan_to_num(z, posinf=FAR, neginf=-FAR)[position])


def _benefit_and_se(endpoint: "BinaryEndpoint", counts: Arms, sizes: Arms) -> tuple[Array, Array]:
    """The trial's own estimate, which a test of retention joins to the historical one."""
    if endpoint.scale.name != "standardized":
        benefit, variance = Wald(level_boundary(endpoint.scale, 0.0)).terms(counts, sizes)
        return benefit, np.sqrt(variance)
    rates, null = observed_rates(counts, sizes), replace(endpoint.null, borrowed=0.0)
    with np.errstate(all="ignore"):
        # The statistic falls by one for each standard error that its boundary is raised.
        se_of_difference = 1 / (null.test().z(counts, sizes) - null.test(1.0).z(counts, sizes))
        return benefit_of(endpoint.scale, rates), se_of_difference / np.sqrt(rates.control * (1 - rates.control))
