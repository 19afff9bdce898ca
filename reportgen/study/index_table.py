"""Tables of the index and margin functions, for judging how strict a margin is."""

import numpy as np

from reportgen.endpoints.model import Endpoint
from reportgen.results.margin import IndexTable
from reportgen.results.values import column
from reportgen.spec import extensions


def describe_index_table(endpoint: Endpoint, given: extensions.IndexTable) -> IndexTable:
    """For each margin its index, or for each index its margin: at every control rate, or as the design assumes."""
    if given.control_rates:
        endpoint = endpoint.at_control_rates(given.control_rates)
    found = [endpoint.index_of(endpoint.scale.benefit(value)) for value in given.margins or ()]
    found += [endpoint.scale.value(endpoint.margin_of(index)) for index in given.indices or ()]
    rows = tuple(column(np.atleast_1d(row)) for row in found)
    return IndexTable(given.margins or given.indices or (), given.control_rates, rows)
