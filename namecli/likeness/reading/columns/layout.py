"""The readings of a column of canonical texts, as arrays.

Each pattern is planned once, and numpy copies its plan out to the cells that have it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.likeness.reading.columns import ragged
from namecli.likeness.reading.columns.patterns import find_patterns
from namecli.likeness.reading.columns.ragged import Positions
from namecli.likeness.reading.grammar.pieces import RESPELLED, Piece, spell
from namecli.likeness.reading.grammar.plan import plan
from namecli.likeness.reading.results import ROLE_MASK, Readings, grammars_of
from namecli.likeness.reading.terms import terms_of
from namecli.likeness.reading.tokens import text_of

_VERBATIM = 0


class _Recipe(NamedTuple):
    """How to make a word that is not simply the text of its token."""

    piece: Piece
    later_text: str
    """Of the tokens after its first, which are the same in all the cells of a pattern."""


class _Plans(NamedTuple):
    """The plans of all patterns, laid out as `Readings` is."""

    pattern_starts: Positions
    reading_flags: NDArray[np.uint8]
    reading_starts: Positions
    places: Positions
    roles: NDArray[np.uint8]
    recipe_numbers: Positions
    """Counted from 1."""
    recipes: list[_Recipe]


def lay_out(texts: Strings, kind: str = "auto") -> Readings:
    """The readings that `read` gives for the cells of which `read_all` made these texts."""
    grammars = grammars_of(kind)
    all_tokens, starts = ragged.split(texts)
    distinct, labels = ragged.distinct(all_tokens)
    tokens = distinct.tolist()
    patterns, examples = find_patterns(tokens, labels, starts)
    plans = _plan_all(texts.take(examples), grammars)

    cell_starts, readings = ragged.gather(plans.pattern_starts, patterns)
    reading_starts, pieces = ragged.gather(plans.reading_starts, readings)
    first_tokens = np.repeat(starts[:-1], np.diff(reading_starts.take(cell_starts)))
    words = labels.take(first_tokens + plans.places.take(pieces))
    spellings = [text_of(token) for token in tokens]
    _follow_recipes(words, plans.recipe_numbers.take(pieces), plans.recipes, spellings)
    vocabulary, words = _used_words(Strings(spellings), words)
    return Readings(
        vocabulary,
        cell_starts,
        plans.reading_flags.take(readings),
        reading_starts,
        words,
        plans.roles.take(pieces),
    )


def _plan_all(examples: Strings, grammars: int) -> _Plans:
    reading_counts, flags, sizes, places, roles, numbers = [], [], [], [], [], []
    recipes: dict[_Recipe, int] = {}
    for text in examples:
        tokens = text.split(" ")
        drafts = plan(*terms_of(tokens), grammars) if text else ()
        reading_counts.append(len(drafts))
        for draft in drafts:
            flags.append(draft.flags)
            sizes.append(len(draft.pieces))
            for piece in draft.pieces:
                where, role, start, stop = piece
                places.append(where[0])
                roles.append(role)
                if len(where) > 1 or start or stop or role & ROLE_MASK in RESPELLED:
                    later_text = "".join([text_of(tokens[place]) for place in where[1:]])
                    recipe = _Recipe(Piece((), role & ROLE_MASK, start, stop), later_text)
                    numbers.append(recipes.setdefault(recipe, len(recipes) + 1))
                else:
                    numbers.append(_VERBATIM)
    return _Plans(
        ragged.starts_of(np.array(reading_counts, np.uint32)),
        np.array(flags, np.uint8),
        ragged.starts_of(np.array(sizes, np.uint32)),
        np.array(places, np.uint32),
        np.array(roles, np.uint8),
        np.array(numbers, np.uint32),
        list(recipes),
    )


def _follow_recipes(
    words: Positions, numbers: Positions, recipes: list[_Recipe], spellings: list[str]
) -> None:
    """Add the words that recipes make to `spellings`, and point `words` at them."""
    made = np.flatnonzero(numbers)
    count = len(spellings)
    orders = (numbers[made] - 1).astype(np.int64) * count + words[made]
    distinct, which = np.unique(orders, return_inverse=True)
    for order in distinct.tolist():
        piece, later_text = recipes[order // count]
        spellings.append(spell(spellings[order % count] + later_text, piece))
    words[made] = count + which


def _used_words(spellings: Strings, words: Positions) -> tuple[Strings, Positions]:
    is_used = np.zeros(len(spellings), np.bool_)
    is_used[words] = True
    used = np.flatnonzero(is_used).astype(np.uint32)
    vocabulary, labels = ragged.distinct(spellings.take(used))
    numbers = np.zeros(len(spellings), np.uint32)
    numbers[used] = labels
    return vocabulary, numbers.take(words)
