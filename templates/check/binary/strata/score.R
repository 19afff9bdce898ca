{% extends "binary/strata/data.R" %}
{% block statistic %}
z <- function(null) {
  # A stratum's variance, at its most likely rates that differ by the null value.
  variance <- function(j) {
    likelihood <- function(p) dbinom(x_test[j], n_test[j], p + null, TRUE) + dbinom(x_control[j], n_control[j], p, TRUE)
    p <- optimize(likelihood, c(max(0, -null), min(1, 1 - null)), maximum = TRUE, tol = 1e-10)$maximum
    ((p + null) * (1 - p - null) / n_test[j] + p * (1 - p) / n_control[j]) * n[j] / (n[j] - 1)
  }
  distance <- weight * (x_test / n_test - x_control / n_control - null)
  sum(distance[compared]) / sqrt(sum(weight[compared]^2 * sapply(which(compared), variance)))
}
{% endblock %}
