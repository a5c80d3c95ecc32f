"""The rule-based grammars, which turn the flags of a cell's terms into parse templates.

Start with `templates.py` for what a grammar returns, and `combine.py`, which runs both grammars.
That of organisations is `organisations.py`. That of people has three steps:

1. `people.py` finds the separate names in a cell, with `couples.py` for `John and Mary Smith`.
2. `name_parts.py` splits each name into titles, given names, family name and suffixes.
3. `name_roles.py` marks the initials, particles and patronymics among the words that remain.

A change here that alters any parse needs a higher `lexicon.VERSION`, and may need a matching change
in `cache_keys/`.
"""
