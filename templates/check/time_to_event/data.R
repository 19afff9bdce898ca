{# Each participant's time at risk and status. A method's file extends this. #}
{% extends "check.R" %}
{% block inputs %}
{% macro rate_of(survival, risk) -%}
-log({{ survival.value if survival else "1 - " ~ risk.value }}) / {{ (survival or risk).at_months }}^shape
{%- endmacro %}
{% set given = d.assumptions %}
library(survival)
{% if d.is_ratio and not d.size.fixed_followup_months %}
events <- {{ size.events }}
{% endif %}
{% if assumed.control %}
# The survival curves are exp(-rate * months^shape).
shape <- {{ given.weibull_shape or 1 }}
{% if given.control_median %}
control_rate <- log(2) / {{ given.control_median }}^shape
{% elif given.control_events_per_year %}
control_rate <- {{ given.control_events_per_year }} / 12
{% else %}
control_rate <- {{ rate_of(given.control_survival, given.control_risk) }}
{% endif %}
{% endif %}
{% if given.test_survival or given.test_risk %}
hazard_ratio <- {{ rate_of(given.test_survival, given.test_risk) }} / control_rate
{% else %}
hazard_ratio <- {{ assumed.hazard_ratio }}
{% endif %}
{% if size.n_total %}
n_test <- {{ size.n_test }}
n_control <- {{ size.n_control }}
dropout_per_year <- {{ given.dropout_per_year or 0 }}
{% if d.size.fixed_followup_months %}
fixed_followup_months <- {{ d.size.fixed_followup_months }}
{% else %}
accrual_months <- {{ d.size.accrual_months }}
{% if d.size.ramp_up %}
ramp_months <- c({{ d.size.ramp_up|join(", ", "months") }})
stretch_months <- c(ramp_months, max(accrual_months - sum(ramp_months), 0))
pace <- c({{ d.size.ramp_up|join(", ", "pace") }}, 1)
{% endif %}
{% endif %}
{% else %}
allocation <- {{ d.allocation }}
{% endif %}
{% if not d.is_ratio %}
{% if not d.size.fixed_followup_months %}
followup_months <- {{ d.size.followup_months }}
{% endif %}
tau <- {{ d.endpoint.at_months }}
{% endif %}
{% endblock %}

{% block data %}
arm <- rep(c(1, 0), c(n_test, n_control))
event <- (rexp(length(arm)) / (control_rate * hazard_ratio^arm))^(1 / shape)
dropout <- rexp(length(arm)) / (-log1p(-dropout_per_year) / 12)
{% if d.size.fixed_followup_months %}
time <- pmin(event, dropout, fixed_followup_months)
status <- event == time
{% else %}
{% if d.size.ramp_up %}
stretch <- sample(length(pace), length(arm), replace = TRUE, prob = pace * stretch_months)
entry <- cumsum(stretch_months)[stretch] - runif(length(arm), 0, stretch_months[stretch])
{% else %}
entry <- runif(length(arm), 0, accrual_months)
{% endif %}
event_month <- ifelse(event <= dropout, entry + event, Inf)
analysis_month <- {{ "sort(event_month)[events]" if d.is_ratio else "accrual_months + followup_months" }}
time <- pmin(event, dropout, analysis_month - entry)
status <- is.finite(event_month) & event_month <= analysis_month
{% endif %}
{% endblock %}

{% block trials %}2000{% endblock %}
