{% extends "binary/wald.R" %}
