"""Phonetic keys, such as Soundex, and the pronunciation model."""
