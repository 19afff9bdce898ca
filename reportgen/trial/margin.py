"""From a design to its endpoint, with the margin settled: as given, from an index, or from history."""

from dataclasses import replace

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.scale import Scale
from reportgen.errors import DesignError
from reportgen.spec.design import Design
from reportgen.stats.numeric import upper_z
from reportgen.trial.history import derive_history


def endpoint_of(design: Design) -> Endpoint:
    """The design's endpoint, under its assumptions."""
    scale = Scale.of(design)
    history, record = derive_history(design, scale)
    critical = design.analysis.critical_value or upper_z(design.alpha)
    model = design.kind.model_for(design)
    endpoint = model(design=design, scale=scale, history=history, history_record=record, critical=critical)
    return _checked(endpoint.as_assumed())


def with_margin(endpoint: Endpoint, value: float) -> Endpoint | None:
    """The same test against another margin, or for equivalence a symmetric pair; None where that cannot be."""
    design, scale = endpoint.design, endpoint.scale
    typed: dict[str, float | None] = {"value": value, "index": None}
    if design.equivalence:
        mirrored = float(scale.value(-scale.benefit(value)))
        typed = {"lower": min(value, mirrored), "upper": max(value, mirrored)}
    design = design.model_copy(update={"margin": design.margin.model_copy(update=typed)})
    try:
        return _checked(replace(endpoint, design=design))
    except DesignError:
        return None


def _checked(endpoint: Endpoint) -> Endpoint:
    endpoint = _settled(endpoint)
    endpoint.check_margin()
    return endpoint


def _settled(endpoint: Endpoint) -> Endpoint:
    design, scale, given = endpoint.design, endpoint.scale, endpoint.design.margin
    if design.superiority_only:
        return endpoint.superiority()
    if design.retention_within_trial:
        return endpoint  # its margin follows the placebo arm
    if given.lower is not None:
        lower, upper = sorted(float(scale.benefit(limit)) for limit in (given.lower, given.upper))
        return replace(endpoint, margin=lower, upper=upper)
    if given.value is not None:
        return replace(endpoint, margin=float(scale.benefit(given.value)))
    if given.index is not None:
        margin = float(endpoint.margin_of(given.index))
        if np.isnan(margin):
            raise design.error("margin.index", f"no margin has the index {given.index:g}: {endpoint.index_range()}")
        return replace(endpoint, margin=margin)
    m1, history = endpoint.needed_m1(), endpoint.history
    assert history is not None
    retention = history.retention_test() if design.tests_retention else None
    return replace(endpoint, margin=-float(history.allowed(m1)), retention=retention)
