"""The search of Chinese, Japanese and Thai, where nothing marks the edges of a word.

A span is a stretch that spells a listed word, or one that has the shape of a person's name: a few
Han characters from a family name on, a run of katakana, or the two sides of an interpunct or space.
"""

import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import compress, islice
from typing import NamedTuple

import ahocorasick
import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.extraction.mentions.hits import Bare, Fitting, Hit, sure_score
from namecli.extraction.mentions.memo import Memo
from namecli.extraction.mentions.scoring.fits import Fit
from namecli.extraction.mentions.scoring.listing import Listing
from namecli.extraction.mentions.tokens import dictionary
from namecli.extraction.mentions.tokens.cutting import Cut
from namecli.extraction.mentions.tokens.describing import usage_in_text
from namecli.extraction.mentions.tokens.traits import Is
from namecli.name_model.embeddings import frequency_levels, level_of
from namecli.name_model.parsing.tokenizer.affixes import affixes
from namecli.name_model.parsing.tokenizer.characters import fold
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.text.words import Kind, kind_of

_HAN = "\u3005\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
_KATAKANA = "\u30a1-\u30fa\u30fc\uff66-\uff9f"
_THAI = "\u0e01-\u0e2e\u0e30-\u0e4e"
_DOT = "[·・‧•∙･=＝゠]"
_HAN_RUN = re.compile(f"[{_HAN}]+")
_KANA_NAME = re.compile(
    f"[{_KATAKANA}]{{2,30}}(?:{_DOT}(?:[A-ZＡ-Ｚ]|[{_KATAKANA}]{{1,30}})){{0,4}}"
)
_KANA_WORD = re.compile(f"[{_KATAKANA}A-ZＡ-Ｚ]+")
_HAN_MIDDLE = re.compile(
    f"(?<=[{_HAN}])(?:{_DOT}[{_HAN}]{{1,8}}(?={_DOT})){{0,2}}{_DOT}(?=[{_HAN}])"
)
_HAN_PAIR = re.compile(
    f"(?<![{_HAN}])([{_HAN}]{{1,3}})[ \u3000](?=([{_HAN}ぁ-ゖ{_KATAKANA}]{{1,3}}))"
)
_THAI_PAIR = re.compile(f"(?<![{_THAI}])([{_THAI}]++) (?=([{_THAI}]{{2,30}}))")

_PLACES_AT_ONCE = 1 << 14
_LONGEST_FAMILY_NAME = _LONGEST_GIVEN_NAME = 3
_LONGEST_FOREIGN_PART = 7
_LONGEST_THAI_NAME = 20
_LONGEST_CUE = 5
_SHORTEST_SURE = 3
"""Any two characters may be a word, and sound like some name."""


class Piece(NamedTuple):
    start: int
    end: int
    is_set_off: bool = False
    """The text itself shows where it starts and ends, or that it is a name."""


class Stock:
    """What all batches share."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.is_family = Memo[bool](1 << 16)
        self.listed = ahocorasick.Automaton()
        if any(kind_of(chr(point)) == Kind.UNSPACED for point in core.alphabet(listing.words)):
            for word in listing.words:
                if len(word) > 1 and not word.isascii() and kind_of(word[0]) == Kind.UNSPACED:
                    self.listed.add_word(word, len(word))
            self.listed.make_automaton()


def _are_family_names(listing: Listing, texts: list[str]) -> list[bool]:
    levels = frequency_levels(listing.scorer.model.encode(Strings(texts)))
    return [level > 0 for level in level_of(levels, "family").tolist()]


@cache
def _cues() -> tuple[str, ...]:
    return tuple(dictionary.sections()["han cue"])


@cache
def _thai_titles() -> re.Pattern[str]:
    return re.compile(
        "|".join(prefix for prefix in affixes()[0] if _THAI_PAIR.match(f"{prefix} กก"))
    )


class Unspaced:
    def __init__(self, text: str, cut: Cut, stock: Stock) -> None:
        self._text = text
        self._stock = stock
        self._sure = sure_score(stock.listing.scorer.min_score)
        runs = np.stack([cut.starts, cut.ends], 1)[cut.is_unspaced].tolist()
        self._families = list(self._family_names())
        self._family_ends: dict[int, list[int]] = {}
        for start, end, _ in self._families:
            self._family_ends.setdefault(start, []).append(end)
        pieces = [
            *(piece for start, end in runs for piece in self._listed(start, end)),
            *self._native(),
            *self._foreign(),
            *self._in_kana(),
            *self._in_thai(),
        ]
        self._pieces = {
            piece[:2]: piece
            for piece in sorted(pieces)
            if piece.end - piece.start <= MAX_NAME_LENGTH
        }.values()

    def _listed(self, start: int, end: int) -> Iterator[Piece]:
        """Listed words, alone and two in a row, as a family name and a given name are."""
        if not len(self._stock.listed):
            return
        letters = [fold(letter) for letter in self._text[start:end]]
        places = [place for place, each in enumerate(letters, start) for _ in each]
        starts_by_end: dict[int, list[int]] = {}
        for last, size in self._stock.listed.iter("".join(letters)):
            first, stop = places[last - size + 1], places[last] + 1
            if _KANA_WORD.fullmatch(self._text, max(first - 1, 0), stop) and first > start:
                continue
            if _KANA_WORD.fullmatch(self._text, first, stop + 1) and stop < end:
                continue
            starts_by_end.setdefault(stop, []).append(first)
            yield from (Piece(each, stop) for each in [first, *starts_by_end.get(first, ())])

    def _family_names(self) -> Iterator[tuple[int, int, int]]:
        """Where each may start and end, and the end of its run of Han."""
        places = (
            (first, first + size, run.end())
            for run in _HAN_RUN.finditer(self._text)
            for size in range(1, _LONGEST_FAMILY_NAME + 1)
            for first in range(run.start(), run.end() - size + 1)
        )
        look_up = partial(_are_family_names, self._stock.listing)
        while some := list(islice(places, _PLACES_AT_ONCE)):
            texts = [self._text[first:stop] for first, stop, _ in some]
            yield from compress(some, self._stock.is_family(texts, look_up))

    def _native(self) -> Iterator[Piece]:
        text, grammatical = self._text, dictionary.sections()["han function"]
        for start, middle, end in self._families:
            longest = _LONGEST_GIVEN_NAME - (middle - start == 1)
            for stop in range(middle + 1, min(end, middle + longest) + 1):
                if text[stop - 1] in grammatical:
                    break
                yield Piece(start, stop, self._is_announced(start, stop))
        for pair in _HAN_PAIR.finditer(text):
            for stop in range(pair.start(2) + 1, pair.end(2) + 1):
                yield Piece(pair.start(), stop)
        for run in _HAN_RUN.finditer(text):  # a rare family name, before a title
            start, end = run.span()
            for stop in range(start + _SHORTEST_SURE, end + 1):
                if text.startswith(_cues(), stop):
                    firsts = range(max(start, stop - _LONGEST_CUE), stop - _SHORTEST_SURE + 1)
                    yield from (Piece(first, stop, first == start) for first in firsts)
            for first in range(start + 1, end - _SHORTEST_SURE + 1):
                if text.endswith(_cues(), start, first):
                    yield Piece(first, first + _SHORTEST_SURE)

    def _is_announced(self, start: int, end: int) -> bool:
        return self._text.startswith(_cues(), end) or self._text.endswith(_cues(), 0, start)

    def _foreign(self) -> Iterator[Piece]:
        """Only the interpunct of 弗拉基米尔·普京 shows; each length is tried on both sides."""
        text = self._text
        for middle in _HAN_MIDDLE.finditer(text):
            start, end = middle.span()
            before = text[max(0, start - _LONGEST_FOREIGN_PART) : start][::-1]
            left, right = (
                run.end() if (run := _HAN_RUN.match(side)) else 0
                for side in (before, text[end : end + _LONGEST_FOREIGN_PART])
            )
            for first in range(start - left, start - 1):
                yield from (Piece(first, end + size, True) for size in range(2, right + 1))

    def _in_kana(self) -> Iterator[Piece]:
        for name in _KANA_NAME.finditer(self._text):
            words = [word.span() for word in _KANA_WORD.finditer(self._text, *name.span())]
            for first, (start, _) in enumerate(words):
                for _, end in words[first:]:
                    if end - start > 1:
                        yield Piece(start, end, end > words[first][1])

    def _in_thai(self) -> Iterator[Piece]:
        """A given name follows a space or a title, and a space parts it from the family name."""
        for pair in _THAI_PAIR.finditer(self._text):
            titles = _thai_titles().finditer(self._text, *pair.span(1))
            for start in [pair.start(), *(title.end() for title in titles)]:
                if 1 < pair.end(1) - start <= _LONGEST_THAI_NAME:
                    yield Piece(start, pair.end(2), start > pair.start())

    def hits(self, fitting: Fitting) -> list[Hit]:
        queries = [self._text[start:end] for start, end, _ in self._pieces]
        return [
            Hit(piece.start, piece.end, _size(query, fit), query, fit, self._surnames(piece, fit))
            for piece, query, fits in zip(self._pieces, queries, fitting(queries), strict=True)
            for fit in fits
            if self._admits(piece, query, fit)
        ]

    def _admits(self, piece: Piece, query: str, fit: Fit) -> bool:
        is_sure, is_long = fit.score >= self._sure, len(query) >= _SHORTEST_SURE
        if (
            fit.loose
            or fit.is_partial
            or not (fit.has_core or (fit.is_brand and is_sure and is_long))
        ):
            return False
        if usage_in_text(query) & Is.ORDINARY:
            return fit.is_exact and piece.is_set_off
        if fit.is_exact:
            return True
        if not is_long or (not fit.is_person and _HAN_RUN.fullmatch(query)):
            return piece.is_set_off and is_sure
        return piece.is_set_off or is_sure

    def _surnames(self, piece: Piece, fit: Fit) -> tuple[str, ...]:
        """A name in Han has several readings, which tie if it is listed just so."""
        if not fit.listed_surnames:
            return ()
        ends = self._family_ends.get(piece.start, [])
        known = [fold(self._text[piece.start : end]) for end in ends if end < piece.end]
        return (*known[-1:],) if known and fit.is_exact else fit.surnames + fit.listed_surnames

    def bare_surnames(self) -> Iterator[Bare]:
        """What stands before a title, a known family name that ends its run, and katakana."""
        text = self._text
        places = {name.span() for name in _KANA_NAME.finditer(text)}
        places.update((a, b) for a, b, end in self._families if b - a > 1 and b == end)
        for run in _HAN_RUN.finditer(text):
            for end in range(run.start() + 1, run.end() + 1):
                if text.startswith(_cues(), end):
                    starts = range(max(run.start(), end - _LONGEST_FOREIGN_PART), end)
                    places.update((start, end) for start in starts)
        return (Bare(start, end, (fold(text[start:end]),)) for start, end in sorted(places))


def _size(query: str, fit: Fit) -> int:
    """A span that is spelled out as listed beats a longer one that only sounds like it."""
    return len(query) + (0 if fit.respelled else _LONGEST_FOREIGN_PART)
