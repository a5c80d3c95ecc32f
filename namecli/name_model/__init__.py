"""The name scorer's five stages: read, describe, find, pair and decide."""

KINDS = ("auto", "person", "organisation")
"""What `--kind` may say the names are."""
