{% extends "continuous/data.R" %}
{% block fit %}
estimate <- mean(test) - mean(control)
se <- t.test(test, control)$stderr
{% endblock %}
