"""Tables of the index and margin functions, for judging how strict a margin is."""

import numpy as np

from reportgen.spec import extensions
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.model import Model
from reportgen.study.extras import IndexTable
from reportgen.study.frozen import column


def describe_index_table(model: Model, given: extensions.IndexTable) -> IndexTable:
    """For each margin its index, or for each index its margin: at every control rate, or as the design assumes."""
    at = {}
    if given.control_rates and isinstance(model, BinaryModel):
        at["control"] = model.scale.rate(np.array(given.control_rates))
    found = [model.index_of(model.scale.benefit(value), **at) for value in given.margins or ()]
    found += [model.scale.value(model.margin_of(index, **at)) for index in given.indices or ()]
    rows = tuple(column(np.atleast_1d(row)) for row in found)
    return IndexTable(given.margins or given.indices or (), given.control_rates, rows)
