{% extends "arms.R" %}
{% block inputs %}
{% if d.placebo_arm %}
means <- c({{ assumed.effect }}, 0, {{ d.assumptions.placebo_difference }})
sds <- c({{ assumed.sd_test }}, {{ assumed.sd }}, {{ d.assumptions.sd_placebo or assumed.sd }})
{% else %}
means <- c(effects, 0)
sds <- c(rep({{ assumed.sd_test }}, k), {{ assumed.sd }})
{% endif %}
{% endblock %}

{% block functions %}
draw <- function() Map(rnorm, n, means, sds)
p_value <- function(data, arms, a, null) {
  sizes <- n[arms]
  variances <- sapply(data[arms], var)
  welch <- {{ "TRUE" if r.analysis.welch else "FALSE" }}
  if (!welch) variances <- weighted.mean(variances, sizes - 1)
  parts <- a^2 * variances / sizes
  df <- if (welch) sum(parts)^2 / sum(parts^2 / (sizes - 1)) else sum(sizes - 1)
  pt(better * (sum(a * sapply(data[arms], mean)) - null) / sqrt(sum(parts)), df, lower.tail = FALSE)
}
{% endblock %}
