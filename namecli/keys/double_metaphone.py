"""Philips's Double Metaphone (2000), cut to 32 letters and not to his four."""

from doublemetaphone import doublemetaphone


def double_metaphone(word: str) -> str:
    """The primary code, then the alternate if it differs."""
    return " ".join(dict.fromkeys(" ".join(doublemetaphone(word)).split()))
