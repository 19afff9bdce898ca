"""The variance of a log hazard ratio from each arm's chance of an event (Lachin and Foulkes 1986)."""

from reportgen.stats.approximation import Arms
from reportgen.stats.time_to_event.projection import EventProjection


def alternative_variances(projection: EventProjection, month: float) -> Arms:
    """One participant's variance at the assumed hazards, in an analysis at `month`."""
    chances = projection.event_chances(month)
    return Arms(1 / chances.test, 1 / chances.control)


def null_variances(projection: EventProjection, month: float, margin: float, ratio: float) -> Arms:
    """The same, at hazards whose ratio is `margin` and whose average over the participants is as assumed."""
    rescaling = (1 + ratio * projection.hazard_ratio) / (1 + ratio * margin)
    on_margin = EventProjection(projection.control.times(rescaling), margin, projection.follow_up)
    return alternative_variances(on_margin, month)
