se <- sqrt(max(claimed_power * (1 - claimed_power), 1 / trials) / trials)
agrees <- abs(power - claimed_power) <= 3.5 * sqrt(se^2 + claimed_se^2)
cat(sprintf("R finds a power of %.4f (standard error %.4f) in %d trials. The memo has %.4f: they %s.\n",
            power, se, trials, claimed_power, if (agrees) "agree" else "DISAGREE"))
quit(status = if (agrees) 0 else 1)
