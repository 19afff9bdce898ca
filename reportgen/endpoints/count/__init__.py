"""Events that can recur, counted over each participant's time at risk."""
