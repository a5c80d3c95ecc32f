"""The earlier name scorer, kept only so that models saved in format 1 give the same scores.

Stored files must work in every later version, and a format 1 model holds weights for this algorithm
and no other. The package is loaded only for such a model. Nothing new goes here or in
`_native/legacy/`: improvements belong in `namecli.name_model`.

Start with `scorer.py`. It splits names into words (`names.py`, `roles.py`), aligns the words by a
learned similarity (`model.py`), and applies logistic regression to the features of the alignment
(`weights.py`). `filter.py`, `explaining.py` and `training.py` do the rest of what a scorer needs.

The compiled code and the stored keys keep older words: a "part" is a word of a name, "traits" are
features, and the "judge" aligns and scores two names.
"""
