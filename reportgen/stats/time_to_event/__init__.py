"""Times to an event: when events are expected, and the analyses that compare them. Times are in months."""
