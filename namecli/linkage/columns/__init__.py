"""Chooses what is compared, from the headers, a sample of the rows, and the user's options.

Start with `choice.py`. `names.py` finds the name, with `firms.py` where there are columns for both
people and organisations. `candidates.py` says what each other column holds, and `pairing.py` pairs
the columns of two tables. Whether a column helps is only known once some matches are, so that is
decided later, in `linkage/usefulness.py`.
"""
