"""The form in which text usually gives a listed person: one given name and one family name.

The name scorer compares two cells that each claim to be a full name, so it counts a missing middle
name or second surname against a pair of common names. In text that is the rule, not the exception.
"""

import numpy as np
from numpy.typing import NDArray

from namecli.arrays.ragged import ranges, starts_of
from namecli.extraction.mentions.scoring.layout import Grid, Layout, Mask
from namecli.name_model.embeddings import level_of
from namecli.name_model.parsing import FAMILY, HYPHEN, PERSON, ROLE_MASK, Role

_EASTERN_LEVEL = 8
_FEWEST_WITH_TWO_SURNAMES = 4


def family_names(parses: Grid, usages: NDArray[np.uint8]) -> Mask:
    """In people's readings. Where no comma tells, the usage of the outer words does."""
    is_word = parses.having(Role.WORD)
    known = is_word & parses.flagged(FAMILY)
    rank, count = np.cumsum(is_word, axis=1), is_word.sum(axis=1, keepdims=True)
    first, last = ((parses.words * (is_word & (rank == end))).sum(axis=1) for end in (1, count))
    given, family, eastern = (level_of(usages, field) for field in ("given", "family", "eastern"))
    comes_first = np.where(
        eastern[first] >= _EASTERN_LEVEL,
        family[first] > family[last],
        (given[first] <= family[first]) & (given[last] > family[last]),
    )
    has_late_patronymic = (parses.having(Role.PATRONYMIC) & (rank == count)).any(axis=1)
    is_last = rank >= count - (count >= _FEWEST_WITH_TWO_SURNAMES)
    guessed = is_word & np.where((comes_first | has_late_patronymic)[:, None], rank == 1, is_last)
    return np.where(known.any(axis=1, keepdims=True), known, guessed)


def customary_forms(layout: Layout, is_person: Mask, usages: NDArray[np.uint8]) -> Layout:
    """A cell for each name, which is empty unless it is a person's with three parts or more.

    A part is a word, or words tied by hyphens. Without a comma the family name is the last part,
    and among four or more also the last but one. The parts of an East Asian name are syllables, of
    which none is dropped unless it starts with a Western name.
    """
    cell_count = len(is_person)
    cells = np.flatnonzero(is_person & (np.diff(layout.cell_starts) > 0))
    parses = layout.cell_starts[cells]
    firsts = layout.reading_starts[parses].astype(np.int64)
    sizes = layout.reading_starts[parses + 1] - firsts
    owners = np.repeat(cells, sizes)
    places = ranges(firsts, sizes)
    is_major = np.isin(layout.roles[places] & ROLE_MASK, [Role.WORD, Role.INITIAL, Role.PATRONYMIC])
    owners, places = owners[is_major], places[is_major]
    words, roles = layout.words[places], layout.roles[places]

    def count(wanted: Mask) -> NDArray[np.int64]:
        return np.bincount(owners[wanted], minlength=cell_count)[owners]

    is_tied = np.roll(roles & HYPHEN != 0, 1) & (np.diff(owners, prepend=-1) == 0)
    numbers = np.cumsum(~is_tied)
    part = numbers - numbers[np.searchsorted(owners, owners)]
    parts, given_parts = count(~is_tied), count(~is_tied & (roles & FAMILY == 0))
    family_part = np.minimum(given_parts, parts - 1)
    is_syllabic = count(level_of(usages, "eastern")[words] >= _EASTERN_LEVEL) > 0
    is_syllabic &= count((level_of(usages, "western")[words] > 0) & (part == 0)) == 0
    is_shortened = (parts > 2) & (given_parts > 0) & ~is_syllabic
    has_second_form = is_shortened & (given_parts == parts) & (parts >= _FEWEST_WITH_TWO_SURNAMES)

    forms = [
        np.flatnonzero(applies & ((part == 0) | (part == family)))
        for applies, family in [(is_shortened, family_part), (has_second_form, parts - 2)]
    ]
    keys = np.concatenate([2 * owners[kept] + form for form, kept in enumerate(forms)])
    kept = np.concatenate(forms)[np.argsort(keys, kind="stable")]
    keys, sizes = np.unique(keys, return_counts=True)
    return Layout(
        starts_of(np.bincount(keys // 2, minlength=cell_count)),
        np.full(len(keys), PERSON, np.uint8),
        starts_of(sizes),
        words[kept],
        roles[kept],
    )
