"""The endpoint types, by the name that a design gives each. Their words are in `templates/endpoints/<name>/`."""

from reportgen.endpoints.binary.row import BINARY
from reportgen.endpoints.continuous.row import CONTINUOUS
from reportgen.endpoints.count.row import COUNT
from reportgen.endpoints.rows import EndpointType
from reportgen.endpoints.time_to_event.row import TIME_TO_EVENT

TYPES: dict[str, EndpointType] = {
    "binary": BINARY,
    "continuous": CONTINUOUS,
    "time_to_event": TIME_TO_EVENT,
    "count": COUNT,
}
