{% extends "continuous/ancova.R" %}
{% block inputs %}
{% set visits = d.assumptions.visits %}
{{ super() -}}
times <- c({{ visits.times|join(", ") }})
observed_test <- c({{ (visits.observed_test or visits.observed)|join(", ") }})
observed_control <- c({{ visits.observed|join(", ") }})
{% if visits.structure == "ar1" %}
correlation <- {{ visits.correlation }}^abs(outer(times, times, "-"))
{% else %}
correlation <- ifelse(outer(times, times, "=="), 1, {{ visits.correlation }})
{% endif %}
{% endblock %}

{% block functions %}
last <- length(times)

# nlme::gls takes seconds over each trial. When no one returns after dropping out, REML comes down to a regression of
# each visit on those before, so that is what is fitted, and gls must confirm it on the first trial.
# y has a column for each visit, and the last column of the design is treatment.
fit_mmrm <- function(y, design) {
  p <- ncol(design)
  slopes <- matrix(0, last, last)
  effect <- variance <- unit <- df <- numeric(last)
  for (j in 1:last) {
    seen <- !is.na(y[, j])
    before <- seq_len(j - 1)
    if (sum(seen) < p + j) return(NULL)
    model <- lm.fit(cbind(design, y[, before])[seen, ], y[seen, j])
    if (anyNA(model$coefficients)) return(NULL)
    effect[j] <- model$coefficients[p]
    slopes[j, before] <- model$coefficients[p + before]
    df[j] <- sum(seen) - p
    variance[j] <- sum(model$residuals^2) / df[j]
    unit[j] <- solve(crossprod(design[seen, ]))[p, p]
  }
  carried <- solve(diag(last) - slopes)[last, ]
  innovation <- carried^2 * variance
  part <- innovation * unit
  # Kenward and Roger's standard error and degrees of freedom, which gls does not give.
  added <- 2 * sum(innovation * (1:last * unit - cumsum(unit)) / df)
  spread <- sum((part^2 + 2 * innovation * (cumsum(part * unit) - part * unit)) / df)
  list(estimate = sum(carried * effect), model_se = sqrt(sum(part)), se = sqrt(sum(part) + added),
       df = sum(part)^2 / spread)
}

confirmed <- FALSE
confirm_by_gls <- function(fit, y, design) {
  seen <- which(!is.na(t(y)), arr.ind = TRUE)
  long <- data.frame(y = t(y)[seen], visit = seen[, 1], id = seen[, 2])
  long$terms <- do.call(cbind, lapply(1:last, function(j) design[long$id, ] * (long$visit == j)))
  model <- nlme::gls(y ~ 0 + terms, long, nlme::corSymm(form = ~ visit | id), nlme::varIdent(form = ~ 1 | visit),
                     control = nlme::glsControl(apVar = FALSE, msMaxIter = 500))
  by_gls <- tail(summary(model)$tTable, 1)[1:2]
  if (any(abs(by_gls - c(fit$estimate, fit$model_se)) > 0.005 * fit$model_se)) stop("nlme::gls gives another fit")
  confirmed <<- TRUE
}
{% endblock %}

{% block outcomes %}
errors <- matrix(rnorm(length(treated) * last), ncol = last) %*% chol(correlation)
y <- difference * treated + explained + residual_sd * errors
y[runif(length(treated)) > rbind(observed_control, observed_test)[treated + 1, ]] <- NA
{% endblock %}

{% block fit %}
design <- unname(cbind(1, x, treated))
fit <- fit_mmrm(y, design)
if (is.null(fit)) return(FALSE)
if (!confirmed) confirm_by_gls(fit, y, design)
{% endblock %}
