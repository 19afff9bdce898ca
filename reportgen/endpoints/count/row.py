"""The count type's row, with its methods."""

from reportgen.endpoints.count import keys
from reportgen.endpoints.count.model import CountEndpoint
from reportgen.endpoints.rows import ADJUSTED, NORMAL_THEORY, Comparison, EndpointType, Method, synthesis

_WITHIN = (
    "the dispersion is variation between participants, which a comparison within them removes, "
    "so the negative binomial variance is not this trial's"
)

COUNT = EndpointType(
    model_for=lambda design: CountEndpoint,
    spellings="counts recurrentevents",
    scales={
        "rate_ratio": Comparison(
            label="rate ratio",
            spellings="ratio rr irr incidencerateratio",
            pooled_as="rate_ratio",
            if_typed_as_difference="a difference, but this scale is a ratio; write test over control, such as 1.2",
        )
    },
    methods={
        "negative_binomial": Method(
            label="Wald test from a negative binomial model",
            spellings="negbin nb negativebinomialregression",
            scales=("rate_ratio",),
            goes_with=NORMAL_THEORY,
            own_keys=ADJUSTED,
        ),
        "poisson": Method(
            label="Wald test from a Poisson model",
            spellings="poissonregression",
            scales=("rate_ratio",),
            goes_with=NORMAL_THEORY,
            own_keys=ADJUSTED,
        ),
        "synthesis": synthesis("rate_ratio"),
    },
    assumptions=keys.CountAssumptions,
    effect_keys=("rate_ratio",),
    arm_summary=keys.CountArm,
    missing_data=("censoring",),
    refused_layouts={
        "placebo": "its contrasts are of plain means or proportions, and a rate ratio comes from a fitted model",
        "crossover": _WITHIN,
        "paired": _WITHIN,
        "cluster": "the variance of a clustered rate rests on the person-time and on how the clusters' rates vary, "
        "which one intracluster correlation does not give",
    },
    typed_effect=keys.typed_effect,
    rules=keys.rules,
    result_rules=keys.result_rules,
)
