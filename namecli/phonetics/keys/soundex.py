"""Russell's Soundex, as the U.S. National Archives define it: H and W separate nothing."""

from jellyfish import soundex

__all__ = ["soundex"]
