"""`--evidence` and `--must-agree`: what the other columns of two rows add to their names' score.

The weights are fixed, and made for screening, where a miss is the worst result. `dedupe` and `join`
fit theirs to the data. The kinds of column that both use are in `namecli.comparisons`.

Start with `weights.py`. `parsed_column.py` gives each column its kind and parses it, `column.py`
weighs one column, `shared_values.py` discounts what relatives and colleagues have in common, and
`log_odds.py` combines the total with the names' score.
"""
