{% extends "clusters.R" %}
{% block truth %}
test_truth <- {{ assumed.test_rate }}
control_truth <- {{ assumed.control_rate }}
{% endblock %}

{% block outcomes %}
rates <- if (icc > 0) rbeta(clusters, truth * (1 / icc - 1), (1 - truth) * (1 / icc - 1)) else rep(truth, clusters)
outcome <- rbinom(length(cluster), 1, rates[cluster])
{% endblock %}
