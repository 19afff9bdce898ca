{% extends "check.R" %}
{% set can_check = d.scale != "standardized" %}
{% block inputs %}
n_test <- {{ size.n_test }}
n_control <- {{ size.n_control }}
{% if d.is_ratio %}
difference <- log({{ assumed.effect }})  # outcomes are logs
{% else %}
difference <- {{ assumed.effect }}
{% endif %}
sd_test <- {{ assumed.sd_test }}
sd_control <- {{ assumed.sd }}
{% endblock %}

{% block data %}
test <- rnorm(n_test, difference, sd_test)
control <- rnorm(n_control, 0, sd_control)
{% endblock %}
