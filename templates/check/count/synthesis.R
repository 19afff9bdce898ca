{% extends "count/negative_binomial.R" %}
