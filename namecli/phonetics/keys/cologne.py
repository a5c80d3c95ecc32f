"""Kölner Phonetik: Postel (1969)."""

from cologne_phonetics import encode


def cologne(word: str) -> str:
    """Digits at full length. H has none, so a word of nothing else has no code."""
    return "".join(code for _, code in encode(word))
