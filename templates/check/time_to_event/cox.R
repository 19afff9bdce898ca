{% extends "check.R" %}
{% block inputs %}
library(survival)
events <- {{ size.events }}
hazard_ratio <- {{ assumed.effect }}
{% if size.n_total %}
n_test <- {{ size.n_test }}
n_control <- {{ size.n_control }}
control_median <- {{ d.assumptions.control_median }}  # months
dropout_per_year <- {{ d.assumptions.dropout_per_year or 0 }}
accrual_months <- {{ d.size.accrual_months }}
{% else %}
allocation <- {{ d.allocation }}
{% endif %}
{% endblock %}

{% block data %}
{% if size.n_total %}
arm <- rep(c(1, 0), c(n_test, n_control))
entry <- runif(length(arm), 0, accrual_months)
event <- rexp(length(arm)) / (log(2) / control_median * hazard_ratio^arm)
dropout <- rexp(length(arm)) / (-log1p(-dropout_per_year) / 12)
event_month <- ifelse(event <= dropout, entry + event, Inf)
analysis_month <- sort(event_month)[events]
time <- pmin(event, dropout, analysis_month - entry)
status <- is.finite(event_month) & event_month <= analysis_month
fit <- suppressWarnings(coxph(Surv(time, status) ~ arm, subset = time > 0))
{% else %}
# The design gives no times, so events are taken to be rare: two last rows stand for the many who have none.
odds <- allocation * hazard_ratio
arm <- c(rbinom(events, 1, odds / (1 + odds)), 1, 0)
people <- c(rep(1, events), round(1e9 * c(allocation, 1)))
time <- c(seq_len(events), events + 1, events + 1)
fit <- suppressWarnings(coxph(Surv(time, time <= events) ~ arm, weights = people))
{% endif %}
{% endblock %}

{% block fit %}
estimate <- coef(fit)[["arm"]]
se <- sqrt(vcov(fit)[1, 1])
{% endblock %}

{% block trials %}2000{% endblock %}
