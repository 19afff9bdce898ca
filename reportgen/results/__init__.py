"""The parts that results are made of, as plain frozen data. docs/results.md describes each field."""
