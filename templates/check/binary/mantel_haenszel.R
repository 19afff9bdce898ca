{% extends "binary/strata/mantel_haenszel.R" if d.assumptions.strata else "binary/wald.R" %}
