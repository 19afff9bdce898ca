"""The smallest margin that an observed result clears, and its inferiority index (Chi and Li 2010)."""

from dataclasses import replace

import numpy as np

from reportgen.endpoints.inference import Inference
from reportgen.endpoints.model import Endpoint
from reportgen.results.observed import Observed
from reportgen.results.values import finite


def with_smallest_margin(endpoint: Endpoint, found: Inference, result: Observed) -> Observed:
    """That is the confidence limit on the side of harm. There is none for a result that shows superiority."""
    if endpoint.upper is not None or not -np.inf < found.lower < 0:
        return result
    index = finite(endpoint.index_of(found.lower))
    return replace(result, smallest_margin=endpoint.scale.shown(found.lower), smallest_margin_index=index)
