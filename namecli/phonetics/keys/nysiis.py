"""The New York State Identification and Intelligence System's key, not cut to six letters."""

from jellyfish import nysiis

__all__ = ["nysiis"]
