"""The time-to-event type's row, with its methods."""

from reportgen.endpoints.design import EndpointDesign
from reportgen.endpoints.rows import (
    ADJUSTED,
    INDEX_KEYS,
    NORMAL_THEORY,
    SHARED_HISTORY,
    Comparison,
    EndpointType,
    Method,
    synthesis,
)
from reportgen.endpoints.time_to_event import keys
from reportgen.endpoints.time_to_event.absolute import AbsoluteEndpoint
from reportgen.endpoints.time_to_event.curves import CONTROL_FORMS, TEST_FORMS
from reportgen.endpoints.time_to_event.hazard_ratio import EventDrivenEndpoint, FixedFollowUpEndpoint
from reportgen.endpoints.time_to_event.model import TimeToEventEndpoint
from reportgen.inputs.fields import Section

_EFFECT_KEYS = ("hazard_ratio", *TEST_FORMS, "retention")
_TOO_LATE = "the curves up to the time of the comparison are seldom known before accrual has ended"


def _model_for(design: EndpointDesign) -> type[TimeToEventEndpoint]:
    if not design.is_ratio:
        return AbsoluteEndpoint
    return FixedFollowUpEndpoint if design.size and design.size.fixed_followup_months else EventDrivenEndpoint


def _models_losses(design: EndpointDesign) -> bool:
    """On an absolute scale, unless some are also to be left out of the analysis altogether."""
    return not design.is_ratio and (design.size is None or design.size.share_evaluable == 1)


TIME_TO_EVENT = EndpointType(
    model_for=_model_for,
    spellings="survival tte",
    scales={
        "hazard_ratio": Comparison(
            label="hazard ratio",
            spellings="hr",
            pooled_as="rate_ratio",
            if_typed_as_difference=(
                "a difference in survival, but this scale is a ratio; set endpoint.scale to survival_difference or "
                "risk_difference, with endpoint.at_months, or write a hazard ratio such as 1.3"
            ),
        ),
        "survival_difference": Comparison(
            label="survival difference at {time}",
            spellings="differenceinsurvival",
            falls_as_rises="hazard",
            of_proportions=True,
            least_places=3,
            lacks=("retention",),
        ),
        "risk_difference": Comparison(
            label="risk difference at {time}",
            spellings="differenceinrisk rd",
            of_proportions=True,
            least_places=3,
            lacks=("retention",),
        ),
        "rmst_difference": Comparison(
            label="difference in restricted mean survival time to {time}",
            spellings="rmst restrictedmean",
            falls_as_rises="hazard",
            in_own_unit=True,
            unit="month",
            lacks=("retention",),
        ),
    },
    methods={
        "cox": Method(
            label="Wald test from a Cox proportional hazards model",
            spellings="coxregression coxmodel logrank logranktest",
            scales=("hazard_ratio",),
            goes_with=NORMAL_THEORY | {"lachin_foulkes_size"},
            reasons={"reestimation": "the events fix the information, whatever the hazard"},
            own_keys=ADJUSTED,
        ),
        "kaplan_meier": Method(
            label="Wald test of Kaplan–Meier estimates",
            spellings="km greenwood",
            scales=("survival_difference", "risk_difference"),
            goes_with=NORMAL_THEORY,
            reasons={"reestimation": _TOO_LATE},
        ),
        "rmst": Method(
            label="Wald test of restricted means",
            spellings="restrictedmean restrictedmeansurvivaltime",
            scales=("rmst_difference",),
            goes_with=NORMAL_THEORY,
            reasons={"reestimation": _TOO_LATE},
        ),
        "ratio": Method(
            label="ratio test",
            spellings="ratiotest",
            scales=("hazard_ratio",),
            goes_with=frozenset(["unequal_arms", "superiority", "critical_value", "published_size"]),
            reasons=SHARED_HISTORY,
            retention="linear",
            own_keys=("history.variance_inflation",),
        ),
        "synthesis": synthesis("hazard_ratio"),
    },
    assumptions=keys.TimeToEventAssumptions,
    effect_keys=_EFFECT_KEYS,
    alternatives=(_EFFECT_KEYS, CONTROL_FORMS),
    timing_keys=keys.TIMING_KEYS,
    arm_summary=Section,
    own_keys=(
        *INDEX_KEYS,
        "endpoint.at_months",
        *(f"size.{key}" for key in ("accrual_months", "followup_months", "fixed_followup_months", "ramp_up")),
    ),
    models_losses=_models_losses,
    missing_data=("censoring",),
    refused_layouts={
        "placebo": "its contrasts are of plain means or proportions, which censored times do not give",
        "crossover": "a participant who has the event in one period is not at risk of it in the next",
        "paired": "the information in censored pairs rests on the joint distribution of their times, "
        "which the two survival curves do not give",
        "cluster": "censoring changes the correlation within clusters, so no one design effect applies to the events",
    },
    typed_effect=keys.typed_effect,
    rules=keys.rules,
    result_rules=keys.result_rules,
)
