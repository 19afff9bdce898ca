{% extends "binary/strata/score.R" if d.assumptions.strata else "binary/one_table_score.R" %}
