"""The binary type's row."""

from reportgen.endpoints.binary import keys
from reportgen.endpoints.binary.adjusted import AdjustedEndpoint
from reportgen.endpoints.binary.layout_rows import with_layouts
from reportgen.endpoints.binary.methods import METHODS
from reportgen.endpoints.binary.model import BinaryEndpoint
from reportgen.endpoints.binary.stratified import StratifiedEndpoint
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import INDEX_KEYS, ArmValue, Comparison, EndpointType

_RATE = ArmValue("rate", "write one between 0 and 1, such as 0.80 or 80%", 0.0, 1.0)


def _model_for(design: EndpointDesign) -> type[BinaryEndpoint]:
    if not METHODS[design.method].adjusts(design):
        return BinaryEndpoint
    return StratifiedEndpoint if design.assumptions.strata else AdjustedEndpoint


_PARALLEL = EndpointType(
    model_for=_model_for,
    spellings="dichotomous",
    scales={
        "difference": Comparison(
            label="difference in proportions",
            spellings="riskdifference ratedifference meandifference rd",
            pooled_as="difference",
            arm=_RATE,
            of_proportions=True,
            least_places=3,
        ),
        "risk_ratio": Comparison(
            label="risk ratio", spellings="relativerisk rr", pooled_as="risk_ratio", arm=_RATE, of_proportions=True
        ),
        "odds_ratio": Comparison(
            label="odds ratio",
            spellings="or",
            pooled_as="odds_ratio",
            arm=_RATE._replace(compared_as_odds=True),
            of_proportions=True,
        ),
        "standardized": Comparison(label="standardized difference", spellings="standardised", least_places=3),
    },
    methods=METHODS,
    assumptions=keys.BinaryAssumptions,
    effect_keys=("test_rate", "control_rate", "strata"),
    control_keys=("control_rate", "strata"),
    arm_summary=keys.BinaryArm,
    own_keys=(
        *INDEX_KEYS,
        "margin.anchor",
        "margin.second_anchor",
        "margin.slope",
        "priors.control_rate",
        "index_table.control_rates",
    ),
    missing_data=("complete_cases", "non_responder"),
    typed_effect=keys.typed_effect,
    rules=keys.rules,
    result_rules=keys.result_rules,
)
BINARY = with_layouts(_PARALLEL)
