"""Turns what a user typed into a valid, frozen `Design`, or into errors with line numbers."""
