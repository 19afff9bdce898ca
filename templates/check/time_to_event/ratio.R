{% extends "time_to_event/cox.R" %}
{% block statistic %}
z <- function(null) {
  # The ratio test (Wang, Chen and Chi 2006), with each hazard ratio turned so that above 1 is worse.
  h <- exp(-better * estimate)
  big_h <- null^-better
  better * (1 + may_lose * (big_h - 1) - h) / sqrt((h * se)^2 + (may_lose * big_h * historical_se)^2)
}
{% endblock %}
