"""Spans against the list: their scores, and how their words pair."""
