"""Normalisation of names and of running text: case, accents, punctuation and transliteration.

Start with `characters.py` for the rules, and `normalize.py`, which applies them. `tracing.py` also
keeps offsets into the original, for `extract`, and `word_boundaries.py` says where words end. The
name scorer parses names as they are written, and has its own rules in `namecli.name_model`.

`escapes.py` decodes the escapes in cells and documents, and `rewriting.py` keeps the offsets
through that and through the parser's repairs.
"""

LEVELS = ("none", "case", "fold", "latin")
"""Each level does what the one before it does, and more."""
