{# The frame of every script. A method's file extends its type's, which extends this. #}
# Checks the power in the memo of study {{ d.study.id|comment }}, by simulating its primary comparison in R.
# Usage: Rscript check.R [TRIALS]. The exit status is 1 if R disagrees with the memo.
{% if left_out %}
#
# Left out, and so not checked:
{% for item in left_out %}
# - {{ item }}
{% endfor %}
{% endif %}

{% if checked.is_the_trial_s %}
# The memo's power, which is {{ checked.basis }}, and its Monte Carlo standard error.
{% else %}
# The power of one analysis of the primary endpoint at the full size, which is {{ checked.basis }}, and its Monte Carlo
# standard error. The memo gives it in its appendix on methods.
{% endif %}
claimed_power <- {{ "%.4f"|format(checked.power) }}
claimed_se <- {{ "%.4f"|format(checked.se) }}

# The design.
{% block inputs required %}{% endblock %}
{% if d.analysis.given("critical_value", "calibrate") %}
critical <- {{ r.analysis.critical_value }}
{% elif r.multiplicity %}
critical <- qnorm(1 - {{ r.analysis.nominal_alpha }})  # the procedure's strictest level
{% else %}
critical <- qnorm(1 - {{ d.alpha }})
{% endif %}
{% if d.equivalence %}
lower_limit <- {{ margin.lower }}
upper_limit <- {{ margin.upper }}
{% else %}
better <- {{ 1 if higher else -1 }}  # 1 where a higher value of test versus control is better, and -1 where a lower one is
{% endif %}
{% if d.tests_retention %}
historical <- {{ history.m1 }}  # placebo versus control, after any discount
historical_se <- {{ history.discounted_se }}
may_lose <- {{ history.may_lose }}
{% elif not d.equivalence %}
margin <- {{ margin.value }}
{% endif %}
{% block functions %}{% endblock %}

# One trial: whether it succeeds. z(null) is its statistic, which rises with test versus control.
one_trial <- function() {
{% filter indent(2, first=true) %}
{% block data required %}{% endblock %}
{% block fit %}{% endblock %}
{% block statistic %}
{% if d.tests_retention %}
z <- function(null) (estimate - may_lose * {{ "log(null)" if d.is_ratio else "null" }}) / sqrt(se^2 + (may_lose * historical_se)^2)
{% else %}
z <- function(null) (estimate - {{ "log(null)" if d.is_ratio else "null" }}) / se
{% endif %}
{% endblock %}
{% block verdict %}
{% if d.equivalence %}
isTRUE(z(lower_limit) > critical && z(upper_limit) < -critical)
{% else %}
isTRUE(better * z({{ "historical" if d.tests_retention else "margin" }}) > critical)
{% endif %}
{% endblock %}
{% endfilter %}
}

trials <- suppressWarnings(as.integer(c(commandArgs(TRUE), {% block trials %}10000{% endblock %})[1]))
if (is.na(trials) || trials < 100) {
  message("TRIALS must be a whole number, at least 100")
  quit(status = 2)
}
set.seed(1)
power <- mean(replicate(trials, one_trial()))
{% include "agreement.R" %}
