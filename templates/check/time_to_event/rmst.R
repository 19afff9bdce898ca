{% extends "time_to_event/data.R" %}
{% block fit %}
if (any(tapply(time, arm, max) < tau)) return(FALSE)
means <- summary(survfit(Surv(time, status) ~ arm, timefix = FALSE), rmean = tau)$table  # control, then test
estimate <- diff(means[, "rmean"])
se <- sqrt(sum(means[, "se(rmean)"]^2))
{% endblock %}
