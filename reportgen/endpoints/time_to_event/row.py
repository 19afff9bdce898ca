"""The time-to-event type's row, with its methods."""

from reportgen.endpoints.rows import (
    INDEX_KEYS,
    NORMAL_THEORY,
    SHARED_HISTORY,
    Comparison,
    EndpointType,
    Method,
    synthesis,
)
from reportgen.endpoints.time_to_event import keys
from reportgen.endpoints.time_to_event.model import TimeToEventEndpoint
from reportgen.inputs.fields import Section

TIME_TO_EVENT = EndpointType(
    model=TimeToEventEndpoint,
    spellings="survival tte",
    scales={
        "hazard_ratio": Comparison(
            label="hazard ratio",
            spellings="hr",
            pooled_as="rate_ratio",
            if_typed_as_difference=(
                "a difference in survival, but this scale is a ratio; write the hazard ratio that it stands for, "
                "ln(test survival) / ln(control survival), such as 1.3"
            ),
        ),
    },
    methods={
        "cox": Method(
            label="Wald test from a Cox proportional hazards model",
            spellings="coxregression coxmodel logrank logranktest",
            scales=("hazard_ratio",),
            goes_with=NORMAL_THEORY,
            reasons={"reestimation": "the events fix the information, whatever the hazard"},
        ),
        "ratio": Method(
            label="ratio test",
            spellings="ratiotest",
            scales=("hazard_ratio",),
            goes_with=frozenset(["unequal_arms", "superiority", "critical_value", "published_size"]),
            reasons={"interim": SHARED_HISTORY},
            retention="linear",
            own_keys=("history.variance_inflation",),
        ),
        "synthesis": synthesis("hazard_ratio"),
    },
    assumptions=keys.TimeToEventAssumptions,
    effect_keys=("hazard_ratio", "retention"),
    alternatives=(("hazard_ratio", "retention"),),
    timing_keys=("control_median", "dropout_per_year"),
    arm_summary=Section,
    own_keys=(*INDEX_KEYS, "size.accrual_months", "size.followup_months"),
    typed_effect=keys.typed_effect,
    rules=keys.rules,
    result_rules=keys.result_rules,
)
