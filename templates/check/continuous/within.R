{% extends "check.R" %}
{% set is_crossover = d.layout.type == "crossover" %}
{% block inputs %}
{% if is_crossover %}
sequences <- c("{{ d.layout.sequences|join('", "') }}")
per_sequence <- c({{ size.per_sequence|join(", ") }})
{% else %}
participants <- {{ size.n_total }}
{% endif %}
difference <- {{ "log" if d.is_ratio }}({{ assumed.effect }}){{ "  # outcomes are logs" if d.is_ratio }}
sd_within <- {{ assumed.sd }}
{% endblock %}

{% block functions %}
{% if is_crossover %}

# The model, with fixed effects of participant, period and treatment.
treatments <- strsplit(rep(sequences, per_sequence), "")
participant <- rep(seq_along(treatments), lengths(treatments))
period <- sequence(lengths(treatments))
treated <- as.numeric(unlist(treatments) == "T")
centred <- function(x) x - ave(x, participant)
model <- qr(apply(model.matrix(~ treated + factor(period))[, -1], 2, centred))
df <- length(treated) - length(treatments) - model$rank
{% else %}
df <- participants - 1
{% endif %}
{% endblock %}

{% block data %}
{% if is_crossover %}
own_level <- rnorm(length(treatments), 0, 2 * sd_within)  # this and the period's effect drop out
outcome <- own_level[participant] + period * sd_within + difference * treated + rnorm(length(treated), 0, sd_within)
estimate <- qr.coef(model, centred(outcome))[["treated"]]
se <- sqrt(sum(qr.resid(model, centred(outcome))^2) / df * chol2inv(qr.R(model))[1, 1])
{% else %}
differences <- rnorm(participants, difference, sd_within) - rnorm(participants, 0, sd_within)
estimate <- mean(differences)
se <- sd(differences) / sqrt(participants)
{% endif %}
{% endblock %}

{% block statistic %}
z <- function(null) qnorm(pt((estimate - {{ "log(null)" if d.is_ratio else "null" }}) / se, df))
{% endblock %}
