"""Phonetic encodings of names, for `encode`, for blocking and for the phonetic scorers.

`keys/` holds the phonetic keys, such as Soundex, with a file for each. `pronunciation/` holds the
learned grapheme-to-phoneme model. Start with `keys/__init__.py`.
"""
