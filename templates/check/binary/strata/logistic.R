{% extends "binary/strata/data.R" %}
{% block functions %}

# The model has a row for each arm in each stratum, test first: a term for treatment, and an intercept for each stratum.
arm <- rep(c(1, 0), each = sum(n > 0))
predictors <- cbind(arm, rbind(diag(sum(n > 0)), diag(sum(n > 0))))
contrast <- (2 * arm - 1) * n[n > 0] / sum(n)  # the mean over everyone if on test, less that if on control
{% endblock %}

{% block fit %}
outcomes <- cbind(c(x_test, x_control), c(n_test - x_test, n_control - x_control))[n > 0, ]
fit <- suppressWarnings(glm(outcomes ~ 0 + predictors, binomial))
risk <- plogis(drop(predictors %*% coef(fit)))
estimate <- sum(contrast * risk)
gradient <- colSums(contrast * risk * (1 - risk) * predictors)
se <- sqrt(drop(gradient %*% vcov(fit) %*% gradient))
{% endblock %}

{% block trials %}5000{% endblock %}
