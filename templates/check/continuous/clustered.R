{% extends "clusters.R" %}
{% block truth %}
test_truth <- list(mean = {{ "log" if d.is_ratio }}({{ assumed.effect }}), sd = {{ assumed.sd_test }})
control_truth <- list(mean = 0, sd = {{ assumed.sd }})
{% endblock %}

{% block outcomes %}
cluster_means <- rnorm(clusters, truth$mean, truth$sd * sqrt(icc))
outcome <- rnorm(length(cluster), cluster_means[cluster], truth$sd * sqrt(1 - icc))
{% endblock %}
