{% extends "count/data.R" %}
{% block model %}
fit <- glm(events ~ arm, poisson)
{% endblock %}
