"""Cuts a cell's terms down to an outline, so that many cells share one plan.

`Royal Dental Hospital of Melbourne` is read as `Melbourne` is, with four words before it. Those
four ride on the last: they are left out of the outline, have their roles from here, and are put
back wherever the plan has their word. The terms that stay lose the traits that cannot matter there.

Outlines only save work: `read` does without them, and the tests hold the two equal. A rule of a
grammar that counts terms, or looks at a neighbour, may need a change here. A cell is planned in
full if its outline's plan fills all the room, or gives a role to a word that others ride on.
"""

from collections.abc import Callable
from typing import Final, NamedTuple

from namecli.name_model.parsing.token_flags import Is

EDGE: Final = Is.PUNCTUATION
"""Stands for the term before the first."""

Step = tuple[int, int, int, int | None]
"""The next state, the term's traits and size in the outline, and its role if it rides instead."""


class Rules(NamedTuple):
    """An automaton that reads terms from the last to the first. It is shown only these traits."""

    start: Callable[[int], int]
    """The first state, from the cell's `decisive` traits."""
    step: Callable[[int, int, int, int, int], Step]
    """Takes the state, a term's `wanted` traits, its size, and the `near` and `far` traits."""
    wanted: int
    decisive: int
    near: int
    """Of the term before."""
    far: int
    """Of all the terms before."""
