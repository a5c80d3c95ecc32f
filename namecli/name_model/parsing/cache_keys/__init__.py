"""Shortens a cell's terms to a cache key, so that many cells share one run of a grammar.

`Royal Dental Hospital of Melbourne` is parsed just as `Melbourne` is, with four more words in
front. The four leading words are left out of the cache key, and restored after parsing: they get
their roles from the rules here, and are put back before the word that followed them. The terms that
stay in the key lose every flag that the grammar will not look at in their position. A key is thus
itself a list of terms, and on a cache miss the grammar simply parses it.

The shortcut is not taken if the key's templates reach the limit on their number, or if they give a
role other than WORD to a term that had words left out before it. The full terms are parsed instead.

These rules repeat knowledge from `grammar/`, and cannot be derived from it because the grammars are
ordinary code. They are kept for speed. Without them, `match` takes 22% more CPU time on the OFAC
list of people, 13% more on the ROR list of organisations and 7% more on DBLP's authors, because the
grammars run four to seven times as often. They run in Python, so that extra time could not be
spread over threads.

A change to a grammar rule that counts terms or looks at a neighbour may need a change here, but a
new entry in a word list never does. `cell.parse` uses no cache keys, and
`tests/name_model/test_parsing_properties.py` fails where the two disagree.

Start with `Rules` below, and then `organisations.py`, which is the simpler of the two rule sets.
"""

from collections.abc import Callable
from typing import Final, NamedTuple

from namecli.name_model.parsing.token_flags import Is

START_OF_CELL: Final = Is.PUNCTUATION
"""The flags that `step` gets for the previous term when there is none."""

Step = tuple[int, int, int, int | None]
"""The next state, the term's flags and size in the key, and its role if it is left out instead."""


class Rules(NamedTuple):
    """A finite-state transducer that builds the key, visiting the terms from last to first.

    `cache_keys.hpp` runs it and caches each call. The four masks select which flags the two
    functions are given, so that few calls are distinct.
    """

    start: Callable[[int], int]
    """Gives the first state from the union of all the terms' flags, under `cell_mask`."""
    step: Callable[[int, int, int, int, int], Step]
    """Takes the state, a term's flags under `term_mask`, its size, and two context flag sets."""
    term_mask: int
    cell_mask: int
    previous_mask: int
    """Selects the first set of context flags, from the term just before."""
    earlier_mask: int
    """Selects the second set, from the union of the flags of all the terms before."""
