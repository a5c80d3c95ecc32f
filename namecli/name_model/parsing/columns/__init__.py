"""Parses whole columns quickly, with the same results as `cell.parse`.

The loops are in C++ (`_native/parsing/`), and hold no word list and no grammar. They call back into
Python for each case that they have not seen, and cache the answer for the rest of the process.

Start with `tokenizer.py`, which turns cells into canonical texts. `parser.py` turns those into
parses, and uses `word_shapes.py` to tag their tokens.
"""
