"""Record linkage: the jobs behind `match`, `index` and `score`.

Start with `job.py`, which runs a whole match, and then `matcher.py`, which lists the stages that
each batch of queries passes through. `search.py` and `plug_ins.py` set up the scorer and the
filters, and `scoring.py` scores given pairs of names without a search.

The *reference* is the fixed list, and the *queries* are looked up in it. A reference row has one
*entry* for its name and one for each alias, and entries with the same normalised text share one
*name*. The search works on names, and the later stages on entries.
"""
