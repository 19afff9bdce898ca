"""Text to values that know their lines: YAML, numbers, dates and tables. No statistics."""
