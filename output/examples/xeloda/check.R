# Checks the power in the memo of study xeloda, by simulating its primary comparison in R.
# Usage: Rscript check.R [TRIALS]. The exit status is 1 if R disagrees with the memo.
#
# Left out, and so not checked:
# - how the historical effect was derived: it is taken from the memo
# - the type I error

# The memo's power, which is simulated, and its Monte Carlo standard error.
claimed_power <- 0.5022
claimed_se <- 0.0016

# The design.
library(survival)
events <- 1805
hazard_ratio <- 1
allocation <- 1
critical <- qnorm(1 - 0.025)
better <- -1  # 1 where a higher value of test versus control is better, and -1 where a lower one is
historical <- 1.2638  # placebo versus control, after any discount
historical_se <- 0.075
may_lose <- 0.5

# One trial: whether it succeeds. z(null) is its statistic, which rises with test versus control.
one_trial <- function() {
  # The design gives no times, so events are taken to be rare: two last rows stand for the many who have none.
  odds <- allocation * hazard_ratio
  arm <- c(rbinom(events, 1, odds / (1 + odds)), 1, 0)
  people <- c(rep(1, events), round(1e9 * c(allocation, 1)))
  time <- c(seq_len(events), events + 1, events + 1)
  fit <- suppressWarnings(coxph(Surv(time, time <= events) ~ arm, weights = people))
  estimate <- coef(fit)[["arm"]]
  se <- sqrt(vcov(fit)[1, 1])
  z <- function(null) {
    # The ratio test (Wang, Chen and Chi 2006), with each hazard ratio turned so that above 1 is worse.
    h <- exp(-better * estimate)
    big_h <- null^-better
    better * (1 + may_lose * (big_h - 1) - h) / sqrt((h * se)^2 + (may_lose * big_h * historical_se)^2)
  }
  isTRUE(better * z(historical) > critical)
}

trials <- suppressWarnings(as.integer(c(commandArgs(TRUE), 2000)[1]))
if (is.na(trials) || trials < 100) {
  message("TRIALS must be a whole number, at least 100")
  quit(status = 2)
}
set.seed(1)
power <- mean(replicate(trials, one_trial()))
se <- sqrt(max(claimed_power * (1 - claimed_power), 1 / trials) / trials)
agrees <- abs(power - claimed_power) <= 3.5 * sqrt(se^2 + claimed_se^2)
cat(sprintf("R finds a power of %.4f (standard error %.4f) in %d trials. The memo has %.4f: they %s.\n",
            power, se, trials, claimed_power, if (agrees) "agree" else "DISAGREE"))
quit(status = if (agrees) 0 else 1)
