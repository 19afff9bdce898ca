"""Each endpoint type answers the same few questions, which `model.Model` sets."""

from reportgen.spec.design import Design
from reportgen.study.endpoints.binary import BinaryModel
from reportgen.study.endpoints.continuous import ContinuousModel
from reportgen.study.endpoints.model import Model
from reportgen.study.endpoints.survival import SurvivalModel

_MODELS: dict[str, type[Model]] = {"binary": BinaryModel, "continuous": ContinuousModel, "time_to_event": SurvivalModel}


def model_of(design: Design) -> Model:
    """The design's endpoint, with its margin settled."""
    return _MODELS[design.endpoint.type].of(design)
