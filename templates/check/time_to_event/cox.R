{% extends "time_to_event/data.R" %}
{% block data %}
{% if size.n_total %}
{{ super() -}}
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
