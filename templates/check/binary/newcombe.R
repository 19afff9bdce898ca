{% extends "binary/data.R" %}
{% block statistic %}
wilson <- function(x, n) {
  suppressWarnings(prop.test(x, n, conf.level = 2 * pnorm(critical) - 1, correct = FALSE))$conf.int
}
test <- wilson(x_test, n_test) - p_test
control <- wilson(x_control, n_control) - p_control
limits <- p_test - p_control + c(-sqrt(test[1]^2 + control[2]^2), sqrt(test[2]^2 + control[1]^2))
{% endblock %}

{% block verdict %}
{% if d.equivalence %}
limits[1] > lower_limit && limits[2] < upper_limit
{% else %}
all(better * (limits - margin) > 0)
{% endif %}
{% endblock %}
