"""Compares the cells of two records, for `dedupe`, `join` and `match --evidence`.

A *kind* is a type of column, such as a date or a street address. It parses a cell into values, and
assigns a pair of values a *level* of agreement, as in Fellegi and Sunter's model.

Start with `kinds/base.py` and one small kind, such as `kinds/emails.py`. `detection.py` chooses a
column's kind, `cells.py` parses and compares whole columns, and `term_frequency.py` says how common
each value is. `person_names.py` splits a name into the parts that are compared.
"""
