"""The search of text with spaces: which spans are scored, and which candidates are accepted.

Start with `search.py`. In the order in which the text passes through them:

    context_flags.py    adds the token flags that depend on the context
    boundaries.py       says where a name may start, end and continue
    token_sequence.py   holds the results of those two
    runs.py             proposes runs of consecutive tokens, with inverted.py for `Family, Given`
    rivals.py           rules out the runs that would lose to a hit already found
    spans.py            turns each run into the strings to score
    acceptance.py       accepts or rejects each candidate, with single_tokens.py

`neighbours.py` has the tests of context that these share, and `surnames.py` serves `--short-forms`.
"""
