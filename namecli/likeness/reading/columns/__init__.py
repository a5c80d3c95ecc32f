"""Reads whole columns, with Python's work spent on distinct words and patterns, not on names."""
