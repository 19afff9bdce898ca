"""The boundaries of a group sequential design, on each scale, and the chances of stopping at them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from reportgen.results.interim import Interim, Stopping
from reportgen.results.values import Column, column, finite, floats
from reportgen.stats.approximation import Arms
from reportgen.stats.numeric import round_up, upper_tail
from reportgen.study.adjusted import stops_on_one_statistic
from reportgen.trial.looks import Looks
from reportgen.trial.order import Order, Test
from reportgen.trial.size import Trial


def _tails(bounds: Iterable[float]) -> Column:
    return tuple(upper_tail(z) if np.isfinite(z) else None for z in bounds)


def _inflation(trial: Trial, looks: Looks) -> float | None:
    """The maximum size, over that of a single analysis with the target power or, with no target, the same power."""
    rule, endpoint = trial.rule, trial.endpoint
    if rule.is_joint(endpoint):
        return finite(rule.needed(endpoint) / replace(rule, looks=None).needed(endpoint))
    drift = rule.drift(endpoint, trial.size)
    fixed_drift = endpoint.critical + ndtri(looks.bounds.power(drift))
    return looks.inflation or (finite((drift / fixed_drift) ** 2) if 0 < fixed_drift < 8 else None)


def _stopping(trial: Trial, sizes: tuple[int, ...], randomized: tuple[int, ...] | None, on_margin: bool) -> Stopping:
    """As assumed, or with the primary endpoint on its margin and any others as assumed."""
    rule = trial.rule
    if not rule.order.stops_at:  # no later claim bears on when the trial ends
        count = 1 + len(rule.coprimary)
        rule = replace(rule, order=Order(rule.order.claims[:1]), correlation=rule.correlation[:count, :count])
    drifts = {test: trial.drifts(test) for test in rule.order.tests}
    if on_margin:
        loss = drifts[Test(0)].lower
        drifts = {test: own.lowered(loss) if test.endpoint == 0 else own for test, own in drifts.items()}
    _, success, failure = rule.chances(drifts)
    ending = success + failure
    expected_randomized = finite(ending @ randomized) if randomized else None
    return Stopping(floats(success), floats(failure), finite(ending @ sizes), expected_randomized)


def _timetable(trial: Trial, fractions: tuple[float, ...]) -> tuple[Column | None, tuple[int, ...] | None]:
    """The month of each analysis and the number randomized by then, if every endpoint can say when it is ready."""
    found = [timetable for endpoint in trial.endpoints if (timetable := endpoint.timetable(fractions))]
    size, people = trial.design.size, trial.participants
    if len(found) < len(trial.endpoints) or size is None or people is None:
        return None, None
    months, shares = np.max(found, axis=0)
    total = sum(round_up(arm / size.share_evaluable) for arm in people)
    return column(months), tuple(round(share * total) for share in shares.tolist())


def _from_margin(trial: Trial, superiority_z: tuple[float, ...]) -> Column:
    """Superiority's bounds, when z is measured from the margin. The gap grows with the root of the information."""
    gap = trial.drifts(Test(0)).lower - trial.drifts(Test(0, superiority=True)).lower
    return column(np.add(superiority_z, gap * np.sqrt(trial.rule.fractions)))


def describe_interim(trial: Trial, looks: Looks) -> Interim:
    """Sizes are events, or evaluable participants in both arms. Effects are those of the primary endpoint."""
    bounds, endpoint, order = looks.bounds, trial.endpoint, trial.rule.order
    later = looks.for_later_claims.bounds.efficacy if len(order.claims) > 1 else ()
    interim = Interim(
        looks=bounds.looks,
        efficacy_z=column(bounds.efficacy),
        efficacy_p=_tails(bounds.efficacy),
        cumulative_alpha=floats(looks.cumulative_alpha),
        futility_z=bounds.futility or None,
        futility_p=floats(map(upper_tail, bounds.futility)) or None,
        later_z=column(later) or None,
        stopping_step=order.stops_at + 1 if later else None,
        has_adjusted_estimate=stops_on_one_statistic(trial),
    )
    if not trial.size:
        return interim
    people, by_events = trial.participants, trial.rule.unit(endpoint) == "events"
    layout = trial.design.layout_row
    total = round(sum(trial.arms)) if by_events or people is None else layout.total(people)
    sizes = tuple(min(layout.whole(trial.design, round_up(look * total)), total) for look in bounds.looks)
    at_looks = [Arms(*(n * size / total for n in trial.arms)) for size in sizes]

    def effects(test: Test, zs: tuple[float, ...]) -> Column | None:
        tested = trial.tested_by(test)
        pairs = zip(zs, at_looks, strict=False)
        found = column(tested.scale.value(tested.effect_at(z, arms)) if np.isfinite(z) else None for z, arms in pairs)
        # Estimates have one boundary only where there is one margin.
        return found if found and not trial.rule.is_joint(endpoint) else None

    superiority = Test(0, superiority=True)
    months, randomized = _timetable(trial, bounds.looks)
    if by_events and people:
        months = column(endpoint.month_of(people, events) for events in sizes)
    return replace(
        interim,
        inflation=_inflation(trial, looks),
        sizes=sizes,
        months=months,
        randomized=randomized,
        efficacy_effect=effects(Test(0), bounds.efficacy),
        futility_effect=effects(Test(0), bounds.futility),
        superiority_effect=effects(superiority, later) if superiority in order.tests else None,
        superiority_z_from_margin=_from_margin(trial, later) if superiority in order.tests else None,
        assumed=_stopping(trial, sizes, randomized, on_margin=False),
        null=_stopping(trial, sizes, randomized, on_margin=True),
    )
