"""The time to an event."""
