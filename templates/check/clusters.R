{# A cluster randomized trial. Its type gives `outcomes`, for one arm's participants. #}
{% extends "check.R" %}
{% block inputs %}
clusters_test <- {{ size.clusters_test }}
clusters_control <- {{ size.clusters_control }}
cluster_size <- {{ d.layout.cluster_size }}
size_cv <- {{ d.layout.size_cv }}
icc <- {{ d.layout.icc }}
{% block truth required %}{% endblock %}
{% endblock %}

{% block functions %}

# One arm: its mean over participants, and the bias-reduced cluster-robust variance of that.
one_arm <- function(clusters, truth) {
  others <- cluster_size - 1
  variance <- (size_cv * cluster_size)^2
  drawn <- if (variance > 0) rgamma(clusters, others^2 / variance, others / variance) else others
  sizes <- 1 + floor(drawn + runif(clusters))
  cluster <- rep(seq_len(clusters), sizes)
{% filter indent(2, first=true) %}
{% block outcomes required %}{% endblock %}
{% endfilter %}
  residuals <- rowsum(outcome - mean(outcome), cluster) / sum(sizes)
  c(mean = mean(outcome), variance = sum(residuals^2 / (1 - sizes / sum(sizes))))
}
{% endblock %}

{% block data %}
test <- one_arm(clusters_test, test_truth)
control <- one_arm(clusters_control, control_truth)
estimate <- test[["mean"]] - control[["mean"]]
se <- sqrt(test[["variance"]] + control[["variance"]])
{% endblock %}

{% block statistic %}
z <- function(null) qnorm(pt((estimate - {{ "log(null)" if d.is_ratio else "null" }}) / se, clusters_test + clusters_control - 2))
{% endblock %}
