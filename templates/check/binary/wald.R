{% extends "binary/data.R" %}
{% set can_check = margin.shape != "curve" and d.scale != "standardized" %}
{% block fit %}
{% if d.is_ratio %}
counts <- rbind(c(x_control, n_control - x_control), c(x_test, n_test - x_test))
if (any(counts == 0)) counts <- counts + 0.5
fit <- suppressWarnings(glm(counts ~ c(0, 1), binomial({{ "log" if d.scale == "risk_ratio" else "logit" }})))
estimate <- coef(fit)[[2]]
se <- sqrt(vcov(fit)[2, 2])
{% elif margin.shape == "fixed" %}
estimate <- p_test - p_control
se <- sqrt(p_test * (1 - p_test) / n_test + p_control * (1 - p_control) / n_control)
{% endif %}
{% endblock %}

{% block statistic %}
{% if margin.shape == "fixed" %}
{{ super() }}
{%- else %}
z <- function(null, anchor, slope) {
  variance <- p_test * (1 - p_test) / n_test + (1 + slope)^2 * p_control * (1 - p_control) / n_control
  (p_test - p_control - null - slope * (p_control - anchor)) / sqrt(variance)
}
{% endif %}
{% endblock %}
