"""Checks on finished work: verify, diff and qualify."""
