"""Batch name matching for shell pipelines."""

__version__ = "0.1.0"
