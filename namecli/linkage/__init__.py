"""Probabilistic record linkage without labels: the `dedupe` and `join` jobs.

The model is Fellegi and Sunter's, with term frequencies, fitted by EM. A run has five steps.

1. `columns/` chooses the columns and their kinds, and `records.py` parses them.
2. `blocking.py` generates candidate pairs, and `comparing.py` gives each column of each a level.
3. `strangers.py` says how often strangers would reach those levels, which is u.
4. `em.py` fits m and the size of each class of pair in `classes.py`. `model.py` holds the result,
   and turns levels into a probability.
5. `clustering.py` and `profiles.py` group the rows of one list, or `rivals.py` chooses among the
   rows of another.

`dedupe.py` and `join.py` drive these steps, so start there. docs/reference/linkage.md explains the
model.
"""
