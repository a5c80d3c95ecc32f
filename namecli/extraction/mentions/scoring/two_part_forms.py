"""The two-part form of a listed person's name: one given name and one family name.

The name model compares two values that are both meant to be full names, so a missing middle name or
second surname lowers the score of a common name. Running text usually leaves those out. A span is
therefore also scored against `Ana Lopez` when the list has `LOPEZ MENDEZ, Ana Isabel`.
"""

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import ranges, starts_of
from namecli.extraction.mentions.scoring.parse_arrays import Mask, ParseArrays, ParseGrid
from namecli.name_model.embeddings import level_of
from namecli.name_model.parsing import FAMILY, HYPHEN, PERSON, ROLE_MASK, Role

_EASTERN_LEVEL = 8
"""From this level of `TermFrequencies.eastern` on, a word is taken as an East Asian family name."""
_FEWEST_WITH_TWO_SURNAMES = 4


def family_names(parses: ParseGrid, term_frequencies: NDArray[np.uint8]) -> Mask:
    """Which words of each person's parse are family names.

    The parser knows if the name has a comma. Otherwise the order is guessed from how often the
    first and the last word occur as given and as family names.
    """
    is_word = parses.having(Role.WORD)
    known = is_word & parses.flagged(FAMILY)
    rank, count = np.cumsum(is_word, axis=1), is_word.sum(axis=1, keepdims=True)
    first, last = ((parses.words * (is_word & (rank == end))).sum(axis=1) for end in (1, count))
    given, family, eastern = (
        level_of(term_frequencies, field) for field in ("given", "family", "eastern")
    )
    comes_first = np.where(
        eastern[first] >= _EASTERN_LEVEL,
        family[first] > family[last],
        (given[first] <= family[first]) & (given[last] > family[last]),
    )
    has_late_patronymic = (parses.having(Role.PATRONYMIC) & (rank == count)).any(axis=1)
    is_last = rank >= count - (count >= _FEWEST_WITH_TWO_SURNAMES)
    guessed = is_word & np.where((comes_first | has_late_patronymic)[:, None], rank == 1, is_last)
    return np.where(known.any(axis=1, keepdims=True), known, guessed)


def two_part_forms(
    parsed: ParseArrays, is_person: Mask, term_frequencies: NDArray[np.uint8]
) -> ParseArrays:
    """A cell for each listed name, with its two-part forms as the parses.

    Only a person's name of three or more parts has any. A part is a word, or several joined by
    hyphens. Without a comma the family name is taken to be the last part; with four or more parts,
    a second form takes the last but one. The parts of an East Asian name are syllables, so it has
    no two-part form unless it starts with a Western given name.
    """
    cell_count = len(is_person)
    cells = np.flatnonzero(is_person & (np.diff(parsed.cell_starts) > 0))
    parses = parsed.cell_starts[cells]
    firsts = parsed.parse_starts[parses].astype(np.int64)
    sizes = parsed.parse_starts[parses + 1] - firsts
    owners = np.repeat(cells, sizes)
    positions = ranges(firsts, sizes)
    is_major = np.isin(
        parsed.roles[positions] & ROLE_MASK, [Role.WORD, Role.INITIAL, Role.PATRONYMIC]
    )
    owners, positions = owners[is_major], positions[is_major]
    words, roles = parsed.words[positions], parsed.roles[positions]

    def count(wanted: Mask) -> NDArray[np.int64]:
        return np.bincount(owners[wanted], minlength=cell_count)[owners]

    is_hyphenated = np.roll(roles & HYPHEN != 0, 1) & (np.diff(owners, prepend=-1) == 0)
    numbers = np.cumsum(~is_hyphenated)
    part = numbers - numbers[np.searchsorted(owners, owners)]
    parts, given_parts = count(~is_hyphenated), count(~is_hyphenated & (roles & FAMILY == 0))
    family_part = np.minimum(given_parts, parts - 1)
    is_syllabic = count(level_of(term_frequencies, "eastern")[words] >= _EASTERN_LEVEL) > 0
    is_syllabic &= count((level_of(term_frequencies, "western")[words] > 0) & (part == 0)) == 0
    has_form = (parts > 2) & (given_parts > 0) & ~is_syllabic
    has_second_form = has_form & (given_parts == parts) & (parts >= _FEWEST_WITH_TWO_SURNAMES)

    forms = [
        np.flatnonzero(applies & ((part == 0) | (part == family)))
        for applies, family in [(has_form, family_part), (has_second_form, parts - 2)]
    ]
    keys = np.concatenate([2 * owners[kept] + form for form, kept in enumerate(forms)])
    kept = np.concatenate(forms)[np.argsort(keys, kind="stable")]
    keys, sizes = np.unique(keys, return_counts=True)
    return ParseArrays(
        starts_of(np.bincount(keys // 2, minlength=cell_count)),
        np.full(len(keys), PERSON, np.uint8),
        starts_of(sizes),
        words[kept],
        roles[kept],
    )
