{% extends "binary/arms.R" %}
