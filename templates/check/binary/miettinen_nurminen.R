{% extends "binary/score.R" %}
{% block correction %}
  variance <- variance * (n_test + n_control) / (n_test + n_control - 1)
{% endblock %}
