{% extends "time_to_event/data.R" %}
{% block fit %}
if (any(tapply(time, arm, max) < tau)) return(FALSE)
at_tau <- summary(survfit(Surv(time, status) ~ arm, timefix = FALSE), times = tau)  # control, then test
estimate <- diff({{ "at_tau$surv" if d.comparison.falls_as_rises else "1 - at_tau$surv" }})
se <- sqrt(sum(at_tau$std.err^2))
{% endblock %}
