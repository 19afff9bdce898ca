{% extends "arms.R" %}
{% block inputs %}
{% if d.placebo_arm %}
rates <- c({{ assumed.test_rate }}, {{ assumed.control_rate }}, {{ d.assumptions.placebo_rate }})
{% else %}
rates <- {{ assumed.control_rate }} + c(effects, 0)
{% endif %}
{% endblock %}

{% block functions %}
draw <- function() rbinom(length(n), n, rates) / n
p_value <- function(data, arms, a, null) {
  p <- fitted <- data[arms]
{% if d.method == "score" %}
  # The most likely rates whose contrast is `null`, through their Lagrange multiplier.
  at <- function(multiplier) {
    b <- multiplier * a * sum(n) / n[arms]
    ifelse(abs(b) < 1e-8, p, (1 + b - sqrt(pmax((1 + b)^2 - 4 * b * p, 0))) / (2 * b))
  }
  fitted <- at(uniroot(function(m) sum(a * at(m)) - null, c(-1, 1), extendInt = "downX", tol = 1e-9)$root)
{% endif %}
  pnorm(better * (sum(a * p) - null) / sqrt(sum(a^2 * fitted * (1 - fitted) / n[arms])), lower.tail = FALSE)
}
{% endblock %}
