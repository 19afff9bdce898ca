{% extends "continuous/data.R" %}
{% block statistic %}
z <- function(null) {
  fit <- t.test(test, control, "less", {{ "log(null)" if d.is_ratio else "null" }}, var.equal = {{ "FALSE" if r.analysis.welch else "TRUE" }})
  qnorm(fit$p.value)
}
{% endblock %}
