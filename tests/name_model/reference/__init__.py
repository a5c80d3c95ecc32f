"""The name scorer's compiled loops, in plain Python. `test_twins.py` holds the two to each other.

Read them in this order: `words`, `cells`, `links`, `pairing`, `person_traits`,
`organisation_traits`, `comparing`. `keys`, `sums` and `rows` stand alone.
"""
