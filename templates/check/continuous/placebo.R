{% extends "continuous/arms.R" %}
