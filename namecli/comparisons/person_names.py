"""Splits people's names into given, middle and family name and suffix, and compares those parts.

The parts are compared together, because one list may hold in the middle what the other has first
or last, and because whole names are often written in another order.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.arrays.ragged import owned_ranges
from namecli.comparisons import name_scores
from namecli.comparisons.cells import Cells, Comparer, compare_cells
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.values import Flags, Hashes, Integers, Level, hashes_of, sizes_of, take
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import FAMILY, HYPHEN, ROLE_MASK, Role, parse_all, tokenize_all

PARTS = ("given", "middle", "family", "suffix")
WHOLE = "name"
"""The role of a column that holds a whole name. The other roles are the `PARTS`."""

_GIVEN, _MIDDLE, _FAMILY, _SUFFIX = range(4)
_OTHER_ORDERS = (
    (_FAMILY, _MIDDLE, _GIVEN),
    (_MIDDLE, _FAMILY, _GIVEN),
    (_FAMILY, _GIVEN, _MIDDLE),
)
"""Which parts of the right name face the given, middle and family name of the left one."""

_NO_NAME = re.compile(r"(?i)[\W\d_]*|unknown|unk|n/a|none|missing|nm[ni]|[fl]nu|(?-i:NULL|NA|NaN)")
_STAND_IN = "Qzxqzx"
"""It takes the place of a blank part while a name is parsed, so that no other part moves there."""


class _Tokens(NamedTuple):
    """The words of the first parse of each name, in order."""

    vocabulary: Strings
    rows: Integers
    words: Integers
    roles: Integers
    flags: Integers
    row_count: int

    @classmethod
    def of(cls, names: Strings) -> "_Tokens":
        parses = parse_all(tokenize_all(names, "person"), "person")
        firsts, starts = np.asarray(parses.cell_starts), np.asarray(parses.reading_starts)
        ends = starts[np.minimum(firsts[:-1] + 1, firsts[1:])]
        rows, places = owned_ranges(starts[firsts[:-1]], ends - starts[firsts[:-1]])
        roles, words = np.asarray(parses.roles)[places], np.asarray(parses.words)[places]
        return cls(parses.vocabulary, rows, words, roles & ROLE_MASK, roles, len(names))

    def any_in_row(self, chosen: Flags) -> Flags:
        """For each token, whether its name has a chosen one."""
        return np.asarray(np.bincount(self.rows[chosen], minlength=self.row_count)[self.rows] > 0)

    def edge(self, chosen: Flags, numbers: Integers, last: bool = False) -> Integers:
        """For each name, the number of its first or last chosen token, or -1."""
        found, step = np.full(self.row_count, -1), 1 if last else -1
        found[self.rows[chosen][::step]] = numbers[chosen][::step]
        return found

    def joined(self, chosen: Flags) -> Strings:
        """Each name's chosen tokens, written solid."""
        words = take(self.vocabulary, self.words[chosen])
        bounds = np.searchsorted(self.rows[chosen], np.arange(self.row_count + 1))
        return Strings(words.data, np.asarray(words.offsets)[bounds])


def _part_of_each(tokens: _Tokens, model: NameModel) -> Integers:
    """Each token's part, or -1. A run of hyphenated words, with its particles, stays together."""
    roles = tokens.roles
    is_name = np.isin(roles, (Role.WORD, Role.INITIAL, Role.PATRONYMIC))
    is_name |= (roles == Role.TITLE) & ~tokens.any_in_row(is_name)
    is_tied = ((tokens.flags & HYPHEN > 0) & (roles != Role.INITIAL)) | (roles == Role.PARTICLE)
    starts_run = np.ones(len(roles), np.bool_)
    starts_run[1:] = ~is_tied[:-1] | (tokens.rows[1:] != tokens.rows[:-1])
    runs = starts_run.cumsum()

    # Unless the parser knows the family name, it is the last run, or a lone word that looks it.
    is_marked = tokens.flags & FAMILY > 0
    is_last = runs == tokens.edge(is_name, runs, last=True)[tokens.rows]
    is_first = runs == tokens.edge(is_name, runs)[tokens.rows]
    lone = np.flatnonzero(is_last & is_first & ~is_marked)
    words = take(tokens.vocabulary, tokens.words[lone])
    as_given, as_family = (name_scores.usual_shares(model, words, r) for r in ("given", "family"))
    is_last[lone[as_given > as_family]] = False
    is_family = np.where(tokens.any_in_row(is_marked), is_marked, is_last)
    family_runs = np.bincount(runs[is_family], minlength=len(runs) + 1) > 0
    is_family = family_runs[runs]

    is_given = runs == tokens.edge(is_name & ~is_family, runs)[tokens.rows]
    is_other = is_name & ~is_family & ~is_given
    is_middle = runs == tokens.edge(is_other, runs)[tokens.rows]
    is_part = is_name | (roles == Role.PARTICLE)
    cases = [roles == Role.SUFFIX, ~is_part, is_family, is_given, is_middle]
    return np.select(cases, [_SUFFIX, -1, _FAMILY, _GIVEN, _MIDDLE], -1)


def is_no_name(text: str) -> bool:
    """Whether this trimmed text stands for a missing part of a name. `Null` and `Nan` are names."""
    return _NO_NAME.fullmatch(text) is not None


def _without_placeholders(cells: Strings) -> Strings:
    distinct, labels = core.distinct(cells)
    kept = Strings("" if is_no_name(cell.strip()) else cell for cell in distinct)
    return kept.take(labels)


def _filled(cells: Strings, others: Strings) -> Strings:
    """The cells, with the one from `others` wherever they are blank."""
    rows = np.arange(len(cells))
    both = Strings.concatenate([cells, others])
    return take(both, np.where(sizes_of(cells) > 0, rows, len(cells) + rows % len(others)))


def blanked(cells: Strings, where: Flags) -> Strings:
    return take(cells, np.where(where, NONE, np.arange(len(cells))))


def whole_names(columns: Mapping[str, Strings]) -> Strings:
    """Each row's name in natural order, from columns by their roles."""
    parts = [columns[role] for role in (WHOLE, *PARTS) if role in columns]
    return Strings.join(parts, " ", skip_empty=True)


class SplitNames(NamedTuple):
    parts: list[Strings]
    """The normalised `PARTS`."""
    family_words: Hashes
    """For each name: the first and last word of the family name, and the word before it."""


def split_names(columns: Mapping[str, Strings], model: NameModel) -> SplitNames:
    """`columns` holds a `WHOLE` name, or some of the `PARTS`."""
    count = len(next(iter(columns.values())))
    blank = Strings([""] * count)
    given, middle, family, suffix = (
        _without_placeholders(columns.get(part, blank)) for part in PARTS
    )
    texts = columns.get(WHOLE)
    if texts is None:
        sides = [_filled(side, Strings([_STAND_IN])) for side in (family, given)]
        texts = Strings.join(sides, ", ", skip_empty=True)
    tokens = _Tokens.of(Strings.join([texts, suffix], " ", skip_empty=True))
    stand_ins = [i for i, word in enumerate(tokens.vocabulary) if word == _STAND_IN.lower()]
    part = np.where(np.isin(tokens.words, stand_ins), -1, _part_of_each(tokens, model))

    parts = [tokens.joined(part == number) for number in range(len(PARTS))]
    if "middle" in columns and count:
        own = _Tokens.of(Strings.join([Strings([f"{_STAND_IN},"] * count), middle], " ", True))
        parts[_MIDDLE] = _filled(own.joined(_part_of_each(own, model) == _GIVEN), parts[_MIDDLE])

    hashes, is_word = np.r_[hashes_of(tokens.vocabulary), np.uint64(0)], tokens.roles == Role.WORD
    of_family, between = is_word & (part == _FAMILY), is_word & ~np.isin(part, (_GIVEN, _FAMILY))
    between &= ~np.isin(tokens.words, stand_ins)
    edges = [(of_family, False), (of_family, True), (between, True)]
    words = [hashes[tokens.edge(chosen, tokens.words.astype(int), last)] for chosen, last in edges]
    return SplitNames(parts, np.array(words))


class PersonNames:
    """A column of people's names, parsed for comparison."""

    def __init__(self, split: SplitNames, kinds: Sequence[Kind]) -> None:
        self.cells = [
            Cells.read(texts, kind, kind.noun)
            for texts, kind in zip(split.parts, kinds, strict=True)
        ]
        self.hashes = np.array([cells.first_hashes() for cells in self.cells[:_SUFFIX]])
        self.family_words = first, last, before = split.family_words
        self.have_parts = (first != last) | (before != 0) | (last != self.hashes[_FAMILY])
        """Whether each name has more than one word that may belong to its family name."""


def _same(left: Hashes, right: Hashes) -> Flags:
    return np.asarray((left == right) & (left != 0))


def compare_names(
    comparers: Sequence[Comparer],
    left: PersonNames,
    left_rows: Integers,
    right: PersonNames,
    right_rows: Integers,
) -> NDArray[np.uint8]:
    """The level of each of the `PARTS`, a row for each, for these pairs of names."""

    def in_order(order: Sequence[int], pairs: Integers | slice) -> NDArray[np.uint8]:
        ours, theirs = left_rows[pairs], right_rows[pairs]
        return np.array(
            [
                compare_cells(comparers[part], left.cells[part], ours, right.cells[other], theirs)
                for part, other in enumerate(order)
            ]
        )

    levels = in_order(range(len(PARTS)), slice(None))
    given, middle, family = levels[:_SUFFIX]
    ours, theirs = left.hashes.take(left_rows, axis=1), right.hashes.take(right_rows, axis=1)

    has_suffix = (
        left.cells[_SUFFIX].sizes[left_rows] > 0,
        right.cells[_SUFFIX].sizes[right_rows] > 0,
    )
    levels[_SUFFIX, (has_suffix[0] != has_suffix[1]) & (family != Level.BLANK)] = Level.LOOSE

    # Another order is tried where neither end matches and one name's end is the other's start.
    is_crossed = _same(ours[_GIVEN], theirs[_FAMILY]) | _same(ours[_FAMILY], theirs[_GIVEN])
    for order in _OTHER_ORDERS:
        tried = np.flatnonzero(is_crossed & (given < Level.TYPO) & (family < Level.TYPO))
        if len(tried):
            found = in_order(order, tried)
            ends = found[[_GIVEN, _FAMILY]]
            may_lack = (ends == Level.BLANK) & (order[_MIDDLE] == _MIDDLE)
            fits = ((ends >= Level.CLOSE) | may_lack).all(axis=0)
            found[_GIVEN, found[_GIVEN] != Level.BLANK] = Level.SWAPPED
            levels[:_SUFFIX, tried[fits]] = found[:, fits]

    # J. Robert Smith goes by Robert.
    by_middle = _same(ours[_GIVEN], theirs[_MIDDLE]) | _same(ours[_MIDDLE], theirs[_GIVEN])
    by_middle &= (given > Level.BLANK) & (given < Level.PART)
    given[by_middle], middle[by_middle & (middle < Level.CLOSE)] = Level.PART, Level.BLANK

    # Garcia is a part of Garcia Lopez, and a birth name may be kept as a middle name.
    tried = np.flatnonzero((family > Level.BLANK) & (family < Level.PART))
    tried = tried[left.have_parts[left_rows[tried]] | right.have_parts[right_rows[tried]]]
    a, b = left.family_words[:, left_rows[tried]], right.family_words[:, right_rows[tried]]
    shared = _same(a[:, None], b[None, :])
    family[tried[shared[:2].any(axis=(0, 1)) | shared[2, :2].any(axis=0)]] = Level.PART
    moved = tried[shared[:2, 2].any(axis=0) | shared[2, :2].any(axis=0)]
    middle[moved[middle[moved] < Level.CLOSE]] = Level.BLANK
    return levels
