{% extends "check.R" %}
{% block inputs %}
participants <- {{ size.n_total }}
test_only <- {{ d.assumptions.test_only }}
control_only <- {{ d.assumptions.control_only }}
{% endblock %}

{% block data %}
counts <- drop(rmultinom(1, participants, c(test_only, control_only, max(1 - test_only - control_only, 0))))
estimate <- (counts[1] - counts[2]) / participants
{% endblock %}

{% block statistic %}
z <- function(null) {
{% if d.method == "wald" %}
  discordant <- (counts[1] + counts[2]) / participants
  (estimate - null) / sqrt((discordant - estimate^2) / participants)
{% else %}
  # The most likely share of discordant pairs, if the difference is the null value.
  likelihood <- function(share) sum(counts * log(c((share + null) / 2, (share - null) / 2, 1 - share)))
  discordant <- optimize(likelihood, c(abs(null), 1), maximum = TRUE, tol = 1e-9)$maximum
  (estimate - null) / sqrt((discordant - null^2) / participants)
{% endif %}
}
{% endblock %}
