{% extends "binary/strata/logistic.R" if d.assumptions.strata else "binary/wald.R" %}
