"""Which analysis an observed result belongs to, and the boundaries at the information that it reached."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.spec import composed
from reportgen.stats.sequential import Boundaries
from reportgen.trial.looks import Looks
from reportgen.trial.order import Test
from reportgen.trial.size import Trial


class Look(NamedTuple):
    """An interim or final analysis. The bounds run from the first analysis to this one."""

    number: int
    information: float | None
    is_last: bool
    bounds: Boundaries
    superiority_bounds: Boundaries

    @property
    def futility(self) -> float:
        """The z below which this analysis is futile."""
        return self.bounds.futility[-1] if self.bounds.futility and not self.is_last else -np.inf


def _information(trial: Trial, endpoint: int, given: composed.Observed) -> float | None:
    """The share of its endpoint's planned information that a result holds."""
    own = trial.endpoints[endpoint]
    return given.information or (own.information_in(given, trial.arms_of(own)) if trial.size else None)


def _information_so_far(trial: Trial, position: int, planned: tuple[float, ...], latest: float) -> list[float]:
    """The information at each look up to a result's own. `planned` is that of the same looks.

    An earlier look has that of its own result: the one that names the same analysis set, or else the first for the
    first set, and so on. One with no result is taken as planned, or in proportion if the trial has not yet passed that.
    """
    design = trial.design
    own = design.observed[position]
    endpoint = design.position_of(own.endpoint)
    results = [(i, one) for i, one in enumerate(design.observed) if design.position_of(one.endpoint) == endpoint]
    rank = sum(one.look == own.look and i < position for i, one in results)
    reached = [latest]
    for number in range(len(planned) - 1, 0, -1):
        given = [one for _, one in results if one.look == number]
        given = [one for one in given if one.analysis_set == own.analysis_set] or given
        earlier = given[min(rank, len(given) - 1)] if given else None
        information = _information(trial, endpoint, earlier) if earlier else planned[number - 1]
        if information is None or information > 0.99 * reached[0]:
            if earlier and earlier.information:
                problem = f"must be less than that of the next analysis, {reached[0]:.0%}; check the two"
                raise design.error(f"observed.{design.observed.index(earlier)}.information", problem)
            information = reached[0] * planned[number - 1] / planned[number]
        reached.insert(0, information)
    return reached


def look_of(trial: Trial, position: int) -> Look | None:
    """None for a trial with no interim analyses. With no size the information is unknown, and taken as planned."""
    given, planned = trial.design.observed[position], trial.rule.fractions
    endpoint = trial.design.position_of(given.endpoint)
    looks = trial.rule.looks_of(Test(endpoint))
    if looks is None:
        return None
    number, information = given.look or len(planned), _information(trial, endpoint, given)
    if given.look is None and information is not None and information < (1 + planned[-2]) / 2:
        problem = f"is missing, and this result holds only {information:.0%} of the planned information"
        raise trial.design.error(f"observed.{position}.look", f"{problem}; say which analysis it is, counting from 1")
    is_last = number == len(planned) or (information or 0) >= 1

    def bounds(own: Looks) -> Boundaries:
        if information is None:
            return replace(own.bounds, looks=planned[:number], efficacy=own.bounds.efficacy[:number])
        return own.reached(_information_so_far(trial, position, planned[:number], information), is_last)

    own_bounds = bounds(looks)
    for_superiority = bounds(looks.for_later_claims) if looks.given.binding else own_bounds
    return Look(number, information, is_last, own_bounds, for_superiority)
