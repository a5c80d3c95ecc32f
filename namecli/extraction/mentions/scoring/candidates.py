"""Mention candidates: a span's score against a listed name, and a summary of their alignment.

All pairs of a batch are summarised at once. A set of words of one parse is a bit mask (`Bits`).
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.scoring.parse_arrays import WIDTH, Bits, Mask, ParseArrays, bits_of
from namecli.extraction.mentions.scoring.two_part_forms import family_names
from namecli.name_model.alignment import Alignments, Reason
from namecli.name_model.embeddings import level_of
from namecli.name_model.parsing import EXCERPT, FAMILY, PARTIAL, PERSON, Role
from namecli.name_model.parsing.tokenizer.characters import fold

T = TypeVar("T")

_GENERIC_LEVEL = 6
"""From this term-frequency level on, a word is too common to identify an organisation."""
_MAJOR = (Role.WORD, Role.INITIAL, Role.PATRONYMIC, Role.NUMBER)
"""The roles of the major words, which identify a name."""
_MUST_ALIGN = (*_MAJOR, Role.PARTICLE, Role.TITLE, Role.YEAR, Role.FILLER)
"""Every role but a legal form and a generation (`Jr`), which a span may have without a partner."""


class MentionCandidate(NamedTuple):
    """A listed name that a span may refer to, and how their words align. Words are folded."""

    name: int
    score: int
    is_person: bool
    is_two_part: bool
    """The score is that of the name's two-part form."""
    is_partial: bool
    """Only a part of the span was compared: one of several names, or a name among other text."""
    is_complete: bool
    """Every major word of the listed name is aligned."""
    has_core_words: bool
    """It is complete, or at least a given name and a family name of a person are aligned."""
    has_patronymic_for_surname: bool
    """The listed patronymic is aligned and the family name is not, as in `Viktor Ilyich`."""
    has_first_word: bool
    """The first major word of the listed name is aligned."""
    has_distinctive_word: bool
    """One of an organisation's first two major words is aligned, and that word is not generic."""
    is_inverted: bool
    """The span is written `Family, Given`, and its family name aligns with the listed one."""
    unaligned: frozenset[str]
    """The words of the span that have no partner in the listed name ("unpaired" in the C++)."""
    respelled: frozenset[str]
    """The words of the span whose partner is another spelling, an initial or a shortened word."""
    nicknamed: frozenset[str]
    """The words of the span that are aligned as nicknames or abbreviations in the key table."""
    surnames: tuple[str, ...]
    """A person's family names as the span writes them. Empty without `--short-forms`."""
    listed_surnames: tuple[str, ...]
    """The same as the list writes them."""

    @property
    def is_exact(self) -> bool:
        """No aligned word is respelled or a nickname. Some words may still be unaligned."""
        return not self.respelled and not self.nicknamed


MentionCandidates: TypeAlias = tuple[MentionCandidate, ...]

_candidate_of = partial(tuple.__new__, MentionCandidate)
"""The same as `MentionCandidate._make`, without a call into Python for each candidate."""


class ScoredPairs(NamedTuple):
    spans: NDArray[np.uint32]
    names: NDArray[np.uint32]
    scores: NDArray[np.uint32]
    full_name_scores: NDArray[np.uint32]
    """The scores against the names as listed. `scores` may be higher, through a two-part form."""

    def where(self, wanted: Mask) -> "ScoredPairs":
        return ScoredPairs(*(column[wanted] for column in self))


class _AlignedWords:
    """The aligned pairs of words of all the candidates. Each has a span side and a name side."""

    def __init__(self, alignments: Alignments) -> None:
        self._candidates, table = alignments.pair_table()
        self._count = len(alignments.grammars)
        first, count, their_first, their_count, self.reasons = table.T.astype(np.int64)
        self.span_side, self.name_side = (
            _bit_range(first, count),
            _bit_range(their_first, their_count),
        )

    def union(self, bits: Bits, wanted: Mask | bool = True) -> Bits:
        """For each candidate, the union of `bits` over those of its pairs that are wanted."""
        found = np.zeros(self._count, np.int64)
        np.bitwise_or.at(found, self._candidates, bits * wanted)
        return found

    def touching(self, name_side: Bits) -> Mask:
        """Which aligned pairs include any of these words of their candidate's listed name."""
        found: Mask = self.name_side & name_side[self._candidates] != 0
        return found


def _bit_range(first: Bits, count: Bits) -> Bits:
    bits: Bits = (1 << np.minimum(first + count, WIDTH)) - (1 << np.minimum(first, WIDTH))
    return bits


def _without_lowest(bits: Bits) -> Bits:
    rest: Bits = bits & (bits - 1)
    return rest


def _texts(
    rows: NDArray[np.uint32], chosen: Bits, words: Strings, collect: Callable[[list[str]], T]
) -> list[T]:
    """For each row, the collection of the folded words whose bits are set."""
    found = [collect([])] * len(chosen)
    pairs = np.flatnonzero(chosen)
    is_chosen = chosen[pairs, None] >> np.arange(rows.shape[1]) & 1 != 0
    texts = [*map(fold, words.take(rows[pairs][is_chosen]))]
    bounds = pairwise(starts_of(is_chosen.sum(axis=1)).tolist())
    for pair, (start, stop) in zip(pairs.tolist(), bounds, strict=True):
        found[pair] = collect(texts[start:stop])
    return found


def candidates_of(
    pairs: ScoredPairs,
    alignments: Alignments,
    spans: ParseArrays,
    words: Strings,
    gazetteer: Gazetteer,
    wants_surnames: bool,
) -> Iterator[MentionCandidate]:
    """A candidate for each pair. `spans` and `words` are the spans' parses and their vocabulary."""
    parses = spans.cell_starts[pairs.spans] + alignments.parses[:, 0]
    span_side = spans.grid(parses)
    name_parses = gazetteer.parsed.cell_starts[pairs.names] + alignments.parses[:, 1]
    name_side = gazetteer.parsed.grid(name_parses)
    # If the listed name is an excerpt too, the rest of the span may well be the rest of that cell.
    partial_flags = PARTIAL | EXCERPT & ~gazetteer.parsed.parse_flags[name_parses]
    aligned = _AlignedWords(alignments)
    unaligned, aligned_in_name = ~aligned.union(aligned.span_side), aligned.union(aligned.name_side)
    is_person = alignments.grammars == PERSON

    majors = bits_of(name_side.having(*_MAJOR))
    family = bits_of(family_names(name_side, gazetteer.term_frequencies)) * is_person
    span_family = aligned.union(aligned.span_side, aligned.touching(family))
    patronymics = bits_of(name_side.having(Role.PATRONYMIC))
    is_complete = majors & ~aligned_in_name == 0
    has_given = majors & ~family & aligned_in_name != 0
    levels = level_of(gazetteer.term_frequencies, "organisation")[name_side.words]
    distinctive = (
        bits_of(levels < _GENERIC_LEVEL) & majors & ~_without_lowest(_without_lowest(majors))
    )

    # The two-part score counts only if all major words of the span are aligned. An unaligned one
    # might contradict a word that the two-part form dropped.
    is_two_part = (pairs.scores > pairs.full_name_scores) & (
        bits_of(span_side.having(*_MAJOR)) & unaligned == 0
    )
    is_nickname = aligned.reasons == Reason.ALIAS
    is_respelling = ~is_nickname & ~np.isin(aligned.reasons, [Reason.SAME, Reason.DAMAGED])
    columns = [
        pairs.names,
        np.where(is_two_part, pairs.scores, pairs.full_name_scores),
        is_person,
        is_two_part,
        spans.parse_flags[parses] & partial_flags != 0,
        is_complete,
        is_complete | (has_given & (span_family != 0)),
        (patronymics & aligned_in_name != 0) & (family != 0) & (span_family == 0),
        majors & -majors & aligned_in_name != 0,
        ~is_person & (distinctive & aligned_in_name != 0),
        bits_of(span_side.flagged(FAMILY)) & span_family != 0,
    ]
    word_sets = [
        bits_of(span_side.having(*_MUST_ALIGN)) & unaligned,
        aligned.union(aligned.span_side, is_respelling),
        aligned.union(aligned.span_side, is_nickname),
    ]
    rows = zip(
        *(column.tolist() for column in columns),
        *(_texts(span_side.words, bits, words, frozenset) for bits in word_sets),
        _texts(span_side.words, span_family * wants_surnames, words, tuple),
        _texts(name_side.words, family * wants_surnames, gazetteer.words, tuple),
        strict=True,
    )
    return map(_candidate_of, rows)
