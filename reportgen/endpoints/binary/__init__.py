"""A yes-or-no outcome."""
