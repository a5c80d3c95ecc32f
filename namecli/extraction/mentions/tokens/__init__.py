"""Splits text into tokens, and analyses each distinct token without regard to its context.

Start with `token_flags.py`, which defines what the rules know about a token.
`tokenizer.py` makes the tokens, from the character classes of `classes.py`. `analysis.py` sets
their flags, from the word lists of `dictionary.py`, the affixes of `morphology.py` and the
gazetteer. `table.py` keeps the results.
"""
