"""Two binomial arms: one null boundary, tests against it, and one exact engine."""
