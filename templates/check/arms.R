{# The frame of the script for a trial with more than two arms. A type's file fills its blocks. #}
# Checks the power in the memo of study {{ d.study.id|comment }}, by simulating all its arms in R.
# Usage: Rscript check.R [TRIALS]. The exit status is 1 if R disagrees with the memo.
#
# Left out, and so not checked:
{% for item in left_out %}
# - {{ item }}
{% endfor %}

# The memo's power, which is {{ checked.basis }}, and its Monte Carlo standard error.
claimed_power <- {{ "%.4f"|format(checked.power) }}
claimed_se <- {{ "%.4f"|format(checked.se) }}

# The design. The arms are in this order: {{ "test, control, placebo" if d.placebo_arm else "the test arms, and then the control" }}.
{% if d.placebo_arm %}
n <- c({{ size.n_test }}, {{ size.n_control }}, {{ size.n_placebo }})
{% else %}
k <- {{ r.comparisons|length }}
n <- c(rep({{ size.n_test }}, k), {{ size.n_control }})
effects <- c({% for one in r.comparisons %}{{ one.assumed.effect }}{{ ", " if not loop.last else "" }}{% endfor %})
{% endif %}
{% block inputs required %}{% endblock %}
alpha <- {{ d.alpha }}
better <- {{ 1 if higher else -1 }}  # 1 where a higher value is better, and -1 where a lower one is
{% if not d.retention_within_trial %}
margin <- {{ margin.value }}
{% endif %}

# draw() gives one trial's data. p_value() tests whether the contrast `a` of these arms is better than `null`.
{% block functions required %}{% endblock %}

# One trial: which of its claims it shows.
one_trial <- function() {
  data <- draw()
{% if d.placebo_arm %}
  first <- p_value(data, 1:3, {{ "c(1, 0, -1)" if d.placebo_arm.first == "test" else "c(0, 1, -1)" }}, 0)
{% if d.retention_within_trial %}
  retention <- {{ d.placebo_arm.retention }}
  second <- p_value(data, 1:3, c(1, -retention, retention - 1), 0)
{% else %}
  second <- p_value(data, 1:3, c(1, -1, 0), margin)
{% endif %}
  cummax(c(first, second)) < alpha
{% else %}
  p <- sapply(1:k, function(arm) p_value(data, c(arm, k + 1), c(1, -1), margin))
{% if d.analysis.multiplicity == "dunnett" %}
  p < {{ r.multiplicity.nominal_alpha[0] }}  # Dunnett's level, which is taken from the memo
{% elif d.analysis.multiplicity == "fixed_sequence" %}
  cummax(p) < alpha
{% else %}
  p.adjust(p, "{{ d.analysis.multiplicity }}") < alpha
{% endif %}
{% endif %}
}

trials <- suppressWarnings(as.integer(c(commandArgs(TRUE), 10000)[1]))
if (is.na(trials) || trials < 100) {
  message("TRIALS must be a whole number, at least 100")
  quit(status = 2)
}
set.seed(1)
shown <- replicate(trials, one_trial())
shown[is.na(shown)] <- FALSE
{% set powers = {"each": "min(rowMeans(shown))", "any": "mean(apply(shown, 2, any))", "all": "mean(apply(shown, 2, all))"} %}
power <- {{ powers["all" if d.placebo_arm else d.size.power_for] }}
{% include "agreement.R" %}
