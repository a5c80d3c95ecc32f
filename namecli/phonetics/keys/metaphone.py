"""Philips's Metaphone (1990), at full length."""

from jellyfish import metaphone

__all__ = ["metaphone"]
