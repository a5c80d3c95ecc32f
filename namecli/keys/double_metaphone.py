"""Philips's Double Metaphone (2000), not cut to four letters."""

from doublemetaphone import doublemetaphone


def double_metaphone(word: str) -> str:
    """The primary code, then the alternate if it differs."""
    return " ".join(dict.fromkeys(" ".join(doublemetaphone(word)).split()))
