"""The figure of a count: how the size falls with exposure, towards a floor that the dispersion sets."""

import numpy as np

from reportgen import formats as f
from reportgen.endpoints.model import Endpoint
from reportgen.endpoints.planned import Planned
from reportgen.results.charts import Chart, Line, Panel, size_ceiling
from reportgen.results.size import Size
from reportgen.results.values import curve


def size_by_exposure(endpoint: Endpoint, planned: Planned, size: Size) -> Chart:
    """A line for the assumed dispersion and, where there is any, for none and for twice as much."""
    exposure, dispersion = endpoint.assumed_value("exposure_years") or 1.0, endpoint.assumed_value("dispersion") or 0.0
    exposures = exposure * np.geomspace(0.25, 3, 20)
    lines = []
    for style, tried in enumerate(dict.fromkeys((dispersion, 0.0, 2 * dispersion))):
        dispersed = endpoint.assuming("dispersion", tried) or endpoint
        sizes = (planned.needed(dispersed.assuming("exposure_years", years)) for years in exposures)
        lines.append(Line(f"Dispersion {f.plain(tried)}" if dispersion else "", curve(exposures, sizes), style))
    panel = Panel(
        "Each participant’s exposure, in years",
        "Evaluable in the control arm",
        tuple(lines),
        ((exposure, size.n_control),),
        y_kind="from_zero",
        y_most=size_ceiling(lines, size.n_control or 0),
    )
    return Chart("The size needed falls as the exposure grows, and rises with the dispersion.", (panel,))
