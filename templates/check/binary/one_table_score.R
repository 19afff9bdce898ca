{% extends "binary/data.R" %}
{% set can_check = margin.shape != "curve" %}
{% block statistic %}
z <- function(null{{ ", anchor, slope" if margin.shape != "fixed" }}) {
  # The test rate on the null boundary, for a control rate p, and the most likely point of that boundary.
{% if margin.shape != "fixed" %}
  boundary <- function(p) p + null + slope * (p - anchor)
{% elif d.scale == "difference" %}
  boundary <- function(p) p + null
{% elif d.scale == "risk_ratio" %}
  boundary <- function(p) p * null
{% elif d.scale == "odds_ratio" %}
  boundary <- function(p) plogis(qlogis(p) + log(null))
{% endif %}
  reaching <- function(rate) uniroot(function(p) boundary(p) - rate, c(0, 1), tol = 1e-12)$root
  ends <- c(if (boundary(0) < 0) reaching(0) else 0, if (boundary(1) > 1) reaching(1) else 1)
  likelihood <- function(p) dbinom(x_test, n_test, boundary(p), TRUE) + dbinom(x_control, n_control, p, TRUE)
  fit_control <- optimize(likelihood, ends, maximum = TRUE, tol = 1e-10)$maximum
  fit_test <- boundary(fit_control)
  gradient <- (fit_test - boundary(fit_control * (1 - 1e-6))) / (fit_control * 1e-6)
  variance <- fit_test * (1 - fit_test) / n_test + gradient^2 * fit_control * (1 - fit_control) / n_control
{% block correction %}{% endblock %}
  (p_test - fit_test - gradient * (p_control - fit_control)) / sqrt(variance)
}
{% endblock %}
