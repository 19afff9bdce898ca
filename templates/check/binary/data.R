{% extends "check.R" %}
{% block inputs %}
n_test <- {{ size.n_test }}
n_control <- {{ size.n_control }}
test_rate <- {{ assumed.test_rate }}
control_rate <- {{ assumed.control_rate }}
{% if margin.shape != "fixed" %}
anchor <- {{ margin.anchor }}  # the control rate at which the margin is set
slope <- {{ margin.slope }}
{% endif %}
{% endblock %}

{% block data %}
x_test <- rbinom(1, n_test, test_rate)
x_control <- rbinom(1, n_control, control_rate)
p_test <- x_test / n_test
p_control <- x_control / n_control
{% endblock %}

{% block verdict %}
{% if margin.second %}
second <- z({{ margin.second.value }}, {{ margin.second.anchor }}, {{ margin.second.slope }})  # the other tangent
isTRUE(better * z(margin, anchor, slope) > critical && better * second > critical)
{% elif margin.shape == "hybrid" %}
isTRUE(better * z(margin, anchor, slope) > critical)
{% else %}
{{ super() }}
{%- endif %}
{% endblock %}
