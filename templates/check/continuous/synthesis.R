{% extends "continuous/z.R" %}
