# Checks the power in the memo of study habp-vabp, by simulating its primary comparison in R.
# Usage: Rscript check.R [TRIALS]. The exit status is 1 if R disagrees with the memo.
#
# Left out, and so not checked:
# - how the margin was derived: it is taken from the memo
# - the type I error

# The memo's power, which is exact, and its Monte Carlo standard error.
claimed_power <- 0.8049
claimed_se <- 0.0000

# The design.
n_test <- 409
n_control <- 409
test_rate <- 0.8
control_rate <- 0.8
anchor <- 0.8  # the control rate at which the margin is set
slope <- 0.3066
critical <- 2.05
better <- 1  # 1 where a higher value of test versus control is better, and -1 where a lower one is
margin <- -0.09394016122

# One trial: whether it succeeds. z(null) is its statistic, which rises with test versus control.
one_trial <- function() {
  x_test <- rbinom(1, n_test, test_rate)
  x_control <- rbinom(1, n_control, control_rate)
  p_test <- x_test / n_test
  p_control <- x_control / n_control
  z <- function(null, anchor = 0.8, slope = 0) {
    # W, the variance for a fixed margin, is held at its value at the anchor (Chi 2013, Theorem 1).
    v_control <- anchor * (1 - anchor)
    v_test <- (anchor + null) * (1 - anchor - null)
    w <- (1 + v_test / v_control) * (v_control + null^2 / (16 * v_test)) - null * (1 - 2 * anchor)
    variance <- (w + (2 * slope + slope^2) * p_control * (1 - p_control)) / n_control
    (p_test - p_control - null - slope * (p_control - anchor)) / sqrt(variance)
  }
  isTRUE(better * z(margin, anchor, slope) > critical)
}

trials <- suppressWarnings(as.integer(c(commandArgs(TRUE), 10000)[1]))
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
