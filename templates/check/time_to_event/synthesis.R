{% extends "time_to_event/cox.R" %}
