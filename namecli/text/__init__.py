"""Normalising names and text."""

LEVELS = ("none", "case", "fold", "latin")
"""Each level does what the one before it does, and more."""
