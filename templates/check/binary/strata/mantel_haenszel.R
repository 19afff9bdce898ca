{% extends "binary/strata/data.R" %}
{% block fit %}
# The Mantel-Haenszel difference, with Sato's variance. mantelhaen.test estimates only an odds ratio.
estimate <- sum((weight * (x_test / n_test - x_control / n_control))[compared]) / sum(weight)
p <- (n_test^2 * x_control - n_control^2 * x_test + n_test * n_control * (n_control - n_test) / 2) / n^2
q <- (x_test * (n_control - x_control) + x_control * (n_test - x_test)) / (2 * n)
se <- sqrt(estimate * sum(p[compared]) + sum(q[compared])) / sum(weight)
{% endblock %}
