{% extends "check.R" %}
{% block inputs %}
n_test <- {{ size.n_test }}
n_control <- {{ size.n_control }}
control_events_per_year <- {{ assumed.control_events_per_year }}
rate_ratio <- {{ assumed.effect }}
dispersion <- {{ assumed.dispersion }}
exposure_years <- {{ assumed.exposure_years }}
arm <- rep(c(1, 0), c(n_test, n_control))
{% endblock %}

{% block data %}
expected <- control_events_per_year * exposure_years * rate_ratio^arm
events <- {{ "rnbinom(length(arm), 1 / dispersion, mu = expected)" if assumed.dispersion else "rpois(length(arm), expected)" }}
{% endblock %}

{% block fit %}
{% block model required %}{% endblock %}
estimate <- coef(fit)[["arm"]]
se <- sqrt(vcov(fit)["arm", "arm"])
{% endblock %}

{% block trials %}1000{% endblock %}
