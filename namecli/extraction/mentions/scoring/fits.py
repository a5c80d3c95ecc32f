"""Says of each scored pair how the span's words fit the listed name's."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.extraction.mentions.scoring.customary import family_names
from namecli.extraction.mentions.scoring.layout import WIDTH, Bits, Layout, Mask, bits_of
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.name_model.alignment import Alignments, Reason
from namecli.name_model.embeddings import level_of
from namecli.name_model.parsing import FAMILY, PARTIAL, PERSON, Role
from namecli.name_model.parsing.tokenizer.characters import fold

_GENERIC_LEVEL = 6
_MAJOR = (Role.WORD, Role.INITIAL, Role.PATRONYMIC, Role.NUMBER)
_BOUND = (*_MAJOR, Role.PARTICLE, Role.TITLE, Role.YEAR, Role.FILLER)
"""All but a legal form and a generation, which a span may end with even if they are not paired."""


class Fit(NamedTuple):
    """How a span pairs with one listed name. Words are folded."""

    name: int
    score: int
    is_person: bool
    is_customary: bool
    """The score is that of the customary form."""
    is_partial: bool
    """The span reads as several names."""
    is_complete: bool
    """Each word that matters in the listed name is paired."""
    has_core: bool
    """That, or at least a given name and a family name of a person are."""
    has_start: bool
    """The listed name's first word is."""
    is_brand: bool
    """It has one of the first two words of an organisation's name, and one that few others have."""
    is_inverted: bool
    """What a comma marks as the span's family name is the listed one."""
    loose: tuple[str, ...]
    """The words of the span that are not paired."""
    respelled: tuple[str, ...]
    nicknamed: tuple[str, ...]
    surnames: tuple[str, ...]
    listed_surnames: tuple[str, ...]
    """A person's family names as the span has them, and as the list does, if they are wanted."""

    @property
    def is_exact(self) -> bool:
        return not self.respelled and not self.nicknamed


Fits: TypeAlias = tuple[Fit, ...]


class Pairs(NamedTuple):
    spans: NDArray[np.uint32]
    names: NDArray[np.uint32]
    scores: NDArray[np.uint32]
    own_scores: NDArray[np.uint32]
    """Against the name as it is listed, and not its customary form."""

    def where(self, wanted: Mask) -> "Pairs":
        return Pairs(*(column[wanted] for column in self))


class _Links:
    def __init__(self, alignments: Alignments) -> None:
        self._pairs, table = alignments.pair_table()
        self._count = len(alignments.grammars)
        first, count, their_first, their_count, self.reasons = table.T.astype(np.int64)
        self.ours, self.theirs = _run(first, count), _run(their_first, their_count)

    def union(self, bits: Bits, wanted: Mask | bool = True) -> Bits:
        """For each pair, over the links that are wanted."""
        found = np.zeros(self._count, np.int64)
        np.bitwise_or.at(found, self._pairs, bits * wanted)
        return found

    def touching(self, theirs: Bits) -> Mask:
        found: Mask = self.theirs & theirs[self._pairs] != 0
        return found


def _run(first: Bits, count: Bits) -> Bits:
    bits: Bits = (1 << np.minimum(first + count, WIDTH)) - (1 << np.minimum(first, WIDTH))
    return bits


def _without_lowest(bits: Bits) -> Bits:
    rest: Bits = bits & (bits - 1)
    return rest


def _texts(rows: NDArray[np.uint32], chosen: Bits, words: Strings) -> list[tuple[str, ...]]:
    """For each row, the words whose bits are set."""
    found: list[tuple[str, ...]] = [()] * len(chosen)
    pairs, places = np.nonzero(chosen[:, None] >> np.arange(rows.shape[1]) & 1)
    for pair, word in zip(pairs.tolist(), rows[pairs, places].tolist(), strict=True):
        found[pair] += (fold(words[word]),)
    return found


def fits_of(
    pairs: Pairs,
    alignments: Alignments,
    spans: Layout,
    words: Strings,
    listing: Listing,
    wants_surnames: bool,
) -> Iterator[Fit]:
    parses = spans.cell_starts[pairs.spans] + alignments.parses[:, 0]
    ours = spans.grid(parses)
    theirs = listing.layout.grid(listing.layout.cell_starts[pairs.names] + alignments.parses[:, 1])
    links = _Links(alignments)
    unpaired, paired = ~links.union(links.ours), links.union(links.theirs)
    is_person = alignments.grammars == PERSON

    majors = bits_of(theirs.having(*_MAJOR))
    family = bits_of(family_names(theirs, listing.usages)) * is_person
    our_family = links.union(links.ours, links.touching(family))
    is_complete = majors & ~paired == 0
    has_given = majors & ~family & paired != 0
    levels = level_of(listing.usages, "organisation")[theirs.words]
    brands = bits_of(levels < _GENERIC_LEVEL) & majors & ~_without_lowest(_without_lowest(majors))

    # A span with a word of its own is no customary form, since that word may be a rival.
    is_customary = (pairs.scores > pairs.own_scores) & (
        bits_of(ours.having(*_MAJOR)) & unpaired == 0
    )
    is_nickname = links.reasons == Reason.ALIAS
    is_respelling = ~is_nickname & ~np.isin(links.reasons, [Reason.SAME, Reason.DAMAGED])
    columns = [
        pairs.names,
        np.where(is_customary, pairs.scores, pairs.own_scores),
        is_person,
        is_customary,
        spans.reading_flags[parses] & PARTIAL != 0,
        is_complete,
        is_complete | (has_given & (our_family != 0)),
        majors & -majors & paired != 0,
        ~is_person & (brands & paired != 0),
        bits_of(ours.flagged(FAMILY)) & our_family != 0,
    ]
    return map(
        Fit,
        *(column.tolist() for column in columns),
        _texts(ours.words, bits_of(ours.having(*_BOUND)) & unpaired, words),
        _texts(ours.words, links.union(links.ours, is_respelling), words),
        _texts(ours.words, links.union(links.ours, is_nickname), words),
        _texts(ours.words, our_family * wants_surnames, words),
        _texts(theirs.words, family * wants_surnames, listing.words),
    )
