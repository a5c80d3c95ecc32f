"""Grapheme-to-phoneme conversion, and its reverse.

Start with `speaker.py`, which pronounces whole names. It looks words up in the user's lexicon
(`lexicon.py`), and decodes the others with the joint-sequence model (`model.py`).
`namecli.training.pronunciation` trains that model.
"""
