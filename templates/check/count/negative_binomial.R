{% extends "count/data.R" %}
{% block model %}
# Where the counts show no overdispersion, the fit tends to a Poisson one.
fit <- tryCatch(suppressWarnings(MASS::glm.nb(events ~ arm)), error = function(e) glm(events ~ arm, poisson))
{% endblock %}
