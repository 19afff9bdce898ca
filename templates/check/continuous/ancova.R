{% extends "continuous/data.R" %}
{% block inputs %}
{{ super() -}}
covariates <- {{ assumed.covariates }}  # independent and normal, and equally prognostic
r_squared <- {{ assumed.r_squared }}
{% endblock %}

{% block data %}
treated <- rep(1:0, c(n_test, n_control))
x <- matrix(rnorm(length(treated) * covariates), length(treated))
explained <- sd_control * sqrt(r_squared / max(covariates, 1)) * rowSums(x)
residual_sd <- ifelse(treated == 1, sd_test, sd_control) * sqrt(1 - r_squared)
{% block outcomes %}
y <- difference * treated + explained + rnorm(length(treated), 0, residual_sd)
{% endblock %}
{% endblock %}

{% block fit %}
model <- lm(y ~ treated{{ " + x" if assumed.covariates }})
fit <- list(estimate = coef(model)[["treated"]], se = sqrt(vcov(model)["treated", "treated"]), df = model$df.residual)
{% endblock %}

{% block statistic %}
z <- function(null) qnorm(pt((fit$estimate - {{ "log(null)" if d.is_ratio else "null" }}) / fit$se, fit$df))
{% endblock %}
