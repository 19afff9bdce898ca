"""The continuous type's row, with its methods."""

from reportgen.endpoints.continuous import keys
from reportgen.endpoints.continuous.adjustment import EXPLAINED
from reportgen.endpoints.continuous.ancova import AncovaEndpoint
from reportgen.endpoints.continuous.layout_rows import with_layouts
from reportgen.endpoints.continuous.mmrm import CompletersEndpoint, MmrmEndpoint
from reportgen.endpoints.continuous.model import ContinuousEndpoint
from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import (
    ADJUSTED,
    INDEX_KEYS,
    NORMAL_THEORY,
    ArmValue,
    Comparison,
    EndpointType,
    Method,
    synthesis,
)

_USUAL_SCALES = ("difference", "ratio")
_ANY_T_TEST = NORMAL_THEORY - {"critical_value"}


def _model_for(design: EndpointDesign) -> type[ContinuousEndpoint]:
    if design.method == "mmrm":
        return MmrmEndpoint if design.assumptions.visits else CompletersEndpoint
    return AncovaEndpoint if design.method == "ancova" else ContinuousEndpoint


_PARALLEL = EndpointType(
    model_for=_model_for,
    scales={
        "difference": Comparison(
            label="difference in means",
            spellings="meandifference riskdifference ratedifference rd",
            arm=ArmValue("mean"),
            in_own_unit=True,
            lacks=("cv", "ratio"),
        ),
        "ratio": Comparison(
            label="ratio of geometric means",
            spellings="geometricmeanratio ratioofgeometricmeans gmr",
            arm=ArmValue("geometric mean", "write one above 0", low=0.0, se_of_log=True),
        ),
        "standardized": Comparison(
            label="standardized difference", spellings="standardised", in_own_unit=True, lacks=("cv", "ratio")
        ),
    },
    methods={
        "t": Method(
            label="two-sample t test",
            spellings="ttest",
            scales=_USUAL_SCALES,
            goes_with=_ANY_T_TEST | {"reestimation"},
            own_keys=("analysis.welch",),
            of_arm_means=True,
        ),
        "ancova": Method(
            label="analysis of covariance",
            spellings="analysisofcovariance",
            scales=_USUAL_SCALES,
            goes_with=_ANY_T_TEST | {"reestimation"},
            own_keys=ADJUSTED,
        ),
        "mmrm": Method(
            label="mixed model for repeated measures",
            spellings="mixedmodel mixedmodelforrepeatedmeasures repeatedmeasures",
            scales=_USUAL_SCALES,
            goes_with=_ANY_T_TEST,
            reasons={"reestimation": "its size rests on the correlations and the dropout too, and not on one variance"},
            own_keys=ADJUSTED,
        ),
        "z": Method(label="large-sample z test", spellings="ztest", scales=_USUAL_SCALES, goes_with=NORMAL_THEORY),
        "chi_li": Method(
            label="test of Chi and Li",
            spellings="chiandli",
            scales=("difference", "standardized"),
            goes_with=frozenset(["unequal_arms", "critical_value"]),
            standardizes_margin=True,
        ),
        "synthesis": synthesis(*_USUAL_SCALES, "standardized"),
    },
    assumptions=keys.ContinuousAssumptions,
    effect_keys=("difference", "ratio"),
    alternatives=(("sd", "cv"), ("difference", "ratio"), EXPLAINED),
    arm_summary=keys.ContinuousArm,
    own_keys=(*INDEX_KEYS, "priors.sd"),
    least_pilot_arm=5,
    models_losses=lambda design: design.assumptions.visits is not None,
    missing_data=("complete_cases",),
    typed_effect=keys.typed_effect,
    rules=keys.rules,
    result_rules=keys.result_rules,
)
CONTINUOUS = with_layouts(_PARALLEL)
