{# Without its visits, the memo's power is that of an analysis of covariance of those who complete. #}
{% extends "continuous/visits.R" if d.assumptions.visits else "continuous/ancova.R" %}
