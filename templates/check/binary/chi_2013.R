{% extends "binary/data.R" %}
{% block statistic %}
z <- function(null, anchor = {{ margin.anchor }}, slope = 0) {
  # W, the variance for a fixed margin, is held at its value at the anchor (Chi 2013, Theorem 1).
  v_control <- anchor * (1 - anchor)
  v_test <- (anchor + null) * (1 - anchor - null)
  w <- (1 + v_test / v_control) * (v_control + null^2 / (16 * v_test)) - null * (1 - 2 * anchor)
  variance <- (w + (2 * slope + slope^2) * p_control * (1 - p_control)) / n_control
  (p_test - p_control - null - slope * (p_control - anchor)) / sqrt(variance)
}
{% endblock %}
