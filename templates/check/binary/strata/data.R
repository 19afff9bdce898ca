{% extends "check.R" %}
{% block inputs %}
{% set strata = d.assumptions.strata %}
share <- c({{ strata|map(attribute="share")|join(", ") }})  # of each stratum
test_rate <- c({{ strata|map(attribute="rates.test")|join(", ") }})
control_rate <- c({{ strata|map(attribute="rates.control")|join(", ") }})
by_stratum <- function(n) diff(round(n * cumsum(c(0, share)) / sum(share)))
n_test <- by_stratum({{ size.n_test }})
n_control <- by_stratum({{ size.n_control }})
n <- n_test + n_control
compared <- n_test > 0 & n_control > 0
weight <- ifelse(compared, n_test * n_control / n, 0)
{% endblock %}

{% block data %}
x_test <- rbinom(length(share), n_test, test_rate)
x_control <- rbinom(length(share), n_control, control_rate)
{% endblock %}
