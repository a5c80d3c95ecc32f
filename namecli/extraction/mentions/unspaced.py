"""The search of Chinese, Japanese and Thai, whose words are not separated by spaces.

The text is not segmented into words. A span is proposed if it spells a word of the gazetteer, or if
it has the shape of a person's name: a family name and a few more Han characters, a run of katakana,
or two parts around an interpunct (·) or a space. A cue is a title or the like, which shows that a
name stands beside it.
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
from namecli.extraction.mentions.cache import BatchCache
from namecli.extraction.mentions.hits import BareSurname, Hits, ScoreSpans, strict_threshold
from namecli.extraction.mentions.scoring.candidates import MentionCandidate
from namecli.extraction.mentions.scoring.gazetteer import Gazetteer
from namecli.extraction.mentions.tokens import dictionary
from namecli.extraction.mentions.tokens.analysis import dictionary_flags
from namecli.extraction.mentions.tokens.classes import THAI, UNSPACED, class_of, classes_of
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Tokenized
from namecli.name_model.embeddings import frequency_levels, level_of
from namecli.name_model.parsing.tokenizer.affixes import affixes
from namecli.name_model.parsing.tokenizer.characters import fold
from namecli.tables.records import MAX_NAME_LENGTH

# These patterns run on the text's character classes (`tokens/classes.py`): `h` is Han, `k`
# katakana, `j` hiragana, `t` Thai, `m` a combining mark, and `A` a capital.
_HAN_RUN = re.compile("h+")
_KANA_NAME = re.compile("k{2,30}(?:·(?:A|k{1,30})){0,4}")
_KANA_WORD = re.compile("[kA]+")
_HAN_MIDDLE = re.compile("(?<=h)(?:·h{1,8}(?=·)){0,2}·(?=h)")
_HAN_PAIR = re.compile("(?<!h)(h{1,3}) (?=([hjk]{1,3}))")
_THAI_PAIR = re.compile("(?<![tm])(t[tm]*+) (?=(t[tm]{1,29}))")

_POSITIONS_AT_ONCE = 1 << 14
_LONGEST_FAMILY_NAME = _LONGEST_GIVEN_NAME = 3
_LONGEST_FOREIGN_PART = 7
_LONGEST_THAI_NAME = 20
_LONGEST_BEFORE_CUE = 5
_SHORTEST_DISTINCTIVE = 3
"""A shorter span needs more evidence, since many two-character words sound like some name."""


class UnspacedSpan(NamedTuple):
    start: int
    end: int
    is_delimited: bool = False
    """Whether punctuation or a cue shows where the span starts and ends, or that it is a name."""


class UnspacedIndex:
    """What all batches share: an Aho-Corasick automaton of the listed words, and a cache."""

    def __init__(self, gazetteer: Gazetteer) -> None:
        self.gazetteer = gazetteer
        self.is_family = BatchCache[bool](1 << 16)
        self.listed = ahocorasick.Automaton()
        if any(class_of(chr(point)) in UNSPACED for point in core.alphabet(gazetteer.words)):
            for word in gazetteer.words:
                if len(word) > 1 and not word.isascii() and class_of(word[0]) in UNSPACED:
                    self.listed.add_word(word, len(word))
            self.listed.make_automaton()


def _are_family_names(gazetteer: Gazetteer, texts: list[str]) -> list[bool]:
    levels = frequency_levels(gazetteer.scorer.model.encode(Strings(texts)))
    return [level > 0 for level in level_of(levels, "family").tolist()]


@cache
def _cues() -> tuple[str, ...]:
    return tuple(dictionary.sections()["han cue"])


@cache
def _thai_titles() -> re.Pattern[str]:
    return re.compile("|".join(prefix for prefix in affixes()[0] if class_of(prefix[0]) == THAI))


class UnspacedSearch:
    def __init__(self, text: str, tokenized: Tokenized, index: UnspacedIndex) -> None:
        self._text, self._classes = text, classes_of(text)
        self._index = index
        self._strict_threshold = strict_threshold(index.gazetteer.scorer.min_score)
        runs = np.stack([tokenized.starts, tokenized.ends], 1)[tokenized.is_unspaced].tolist()
        self._families = list(self._family_names())
        self._family_ends: dict[int, list[int]] = {}
        for start, end, _ in self._families:
            self._family_ends.setdefault(start, []).append(end)
        spans = [
            *(span for start, end in runs for span in self._listed(start, end)),
            *self._native_han(),
            *self._transcribed_han(),
            *self._in_kana(),
            *self._in_thai(),
        ]
        self._spans = {
            span[:2]: span for span in sorted(spans) if span.end - span.start <= MAX_NAME_LENGTH
        }.values()

    def _listed(self, start: int, end: int) -> Iterator[UnspacedSpan]:
        """Each listed word in the text, and each two in a row, such as a family and a given name.

        A word inside a longer katakana word is skipped.
        """
        if not len(self._index.listed):
            return
        letters = [fold(letter) for letter in self._text[start:end]]
        positions = [position for position, each in enumerate(letters, start) for _ in each]
        starts_by_end: dict[int, list[int]] = {}
        for last, size in self._index.listed.iter("".join(letters)):
            first, stop = positions[last - size + 1], positions[last] + 1
            if _KANA_WORD.fullmatch(self._classes, max(first - 1, 0), stop) and first > start:
                continue
            if _KANA_WORD.fullmatch(self._classes, first, stop + 1) and stop < end:
                continue
            starts_by_end.setdefault(stop, []).append(first)
            yield from (UnspacedSpan(each, stop) for each in [first, *starts_by_end.get(first, ())])

    def _family_names(self) -> Iterator[tuple[int, int, int]]:
        """The start and end of each known family name, and the end of its run of Han characters."""
        positions = (
            (first, first + size, run.end())
            for run in _HAN_RUN.finditer(self._classes)
            for size in range(1, _LONGEST_FAMILY_NAME + 1)
            for first in range(run.start(), run.end() - size + 1)
        )
        look_up = partial(_are_family_names, self._index.gazetteer)
        while some := list(islice(positions, _POSITIONS_AT_ONCE)):
            texts = [self._text[first:stop] for first, stop, _ in some]
            yield from compress(some, self._index.is_family(texts, look_up))

    def _native_han(self) -> Iterator[UnspacedSpan]:
        """Chinese and Japanese names: a family name and a given name, with or without a space."""
        text, grammatical = self._text, dictionary.sections()["han function"]
        for start, middle, end in self._families:
            longest = _LONGEST_GIVEN_NAME - (middle - start == 1)
            for stop in range(middle + 1, min(end, middle + longest) + 1):
                if text[stop - 1] in grammatical:
                    break
                yield UnspacedSpan(start, stop, self._has_cue(start, stop))
        for pair in _HAN_PAIR.finditer(self._classes):
            for stop in range(pair.start(2) + 1, pair.end(2) + 1):
                yield UnspacedSpan(pair.start(), stop)
        # The family name may be unknown if a cue stands before or after the name.
        for run in _HAN_RUN.finditer(self._classes):
            start, end = run.span()
            for stop in range(start + _SHORTEST_DISTINCTIVE, end + 1):
                if text.startswith(_cues(), stop):
                    firsts = range(
                        max(start, stop - _LONGEST_BEFORE_CUE), stop - _SHORTEST_DISTINCTIVE + 1
                    )
                    yield from (UnspacedSpan(first, stop, first == start) for first in firsts)
            for first in range(start + 1, end - _SHORTEST_DISTINCTIVE + 1):
                if text.endswith(_cues(), start, first):
                    yield UnspacedSpan(first, first + _SHORTEST_DISTINCTIVE)

    def _has_cue(self, start: int, end: int) -> bool:
        return self._text.startswith(_cues(), end) or self._text.endswith(_cues(), 0, start)

    def _transcribed_han(self) -> Iterator[UnspacedSpan]:
        """Foreign names in Han characters, such as 弗拉基米尔·普京.

        Only the interpunct marks such a name, so every length is tried on both sides of it.
        """
        classes = self._classes
        for middle in _HAN_MIDDLE.finditer(classes):
            start, end = middle.span()
            before = classes[max(0, start - _LONGEST_FOREIGN_PART) : start][::-1]
            left, right = (
                run.end() if (run := _HAN_RUN.match(side)) else 0
                for side in (before, classes[end : end + _LONGEST_FOREIGN_PART])
            )
            for first in range(start - left, start - 1):
                yield from (UnspacedSpan(first, end + size, True) for size in range(2, right + 1))

    def _in_kana(self) -> Iterator[UnspacedSpan]:
        """Each sequence of katakana words that interpuncts join, and each of the words alone."""
        for name in _KANA_NAME.finditer(self._classes):
            words = [word.span() for word in _KANA_WORD.finditer(self._classes, *name.span())]
            for first, (start, _) in enumerate(words):
                for _, end in words[first:]:
                    if end - start > 1:
                        yield UnspacedSpan(start, end, end > words[first][1])

    def _in_thai(self) -> Iterator[UnspacedSpan]:
        """A Thai given name follows a space or a title, and a space precedes the family name."""
        for pair in _THAI_PAIR.finditer(self._classes):
            titles = _thai_titles().finditer(self._text, *pair.span(1))
            for start in [pair.start(), *(title.end() for title in titles)]:
                if 1 < pair.end(1) - start <= _LONGEST_THAI_NAME:
                    yield UnspacedSpan(start, pair.end(2), start > pair.start())

    def hits(self, score_spans: ScoreSpans) -> list[Hits]:
        texts = [self._text[start:end] for start, end, _ in self._spans]
        places, queries, accepted, surnames = [], [], [], []
        for span, query, candidates in zip(self._spans, texts, score_spans(texts), strict=True):
            for candidate in candidates:
                if self._accepts(span, query, candidate):
                    places.append((span.start, span.end, _overlap_size(query, candidate)))
                    queries.append(query)
                    accepted.append(candidate)
                    surnames.append(self._surnames(span, candidate))
        return [Hits.of(np.array(places, np.int64).reshape(-1, 3).T, queries, accepted, surnames)]

    def _accepts(self, span: UnspacedSpan, query: str, candidate: MentionCandidate) -> bool:
        """The acceptance rules: the less exact the spelling, the more context is needed."""
        is_confident, is_long = (
            candidate.score >= self._strict_threshold,
            len(query) >= _SHORTEST_DISTINCTIVE,
        )
        if (
            candidate.unaligned
            or candidate.is_partial
            or not (
                candidate.has_core_words
                or (candidate.has_distinctive_word and is_confident and is_long)
            )
        ):
            return False
        if dictionary_flags(query) & Is.ORDINARY:
            return candidate.is_exact and span.is_delimited
        if candidate.is_exact:
            return True
        if not is_long or (not candidate.is_person and _HAN_RUN.fullmatch(classes_of(query))):
            return span.is_delimited and is_confident
        return span.is_delimited or is_confident

    def _surnames(self, span: UnspacedSpan, candidate: MentionCandidate) -> tuple[str, ...]:
        """The surnames by which a short form may refer to this mention.

        A name in Han characters has several parses, which tie when the span is exactly the listed
        name. In that case the longest known family name at its start is taken.
        """
        if not candidate.listed_surnames:
            return ()
        ends = self._family_ends.get(span.start, [])
        known = [fold(self._text[span.start : end]) for end in ends if end < span.end]
        return (
            (*known[-1:],)
            if known and candidate.is_exact
            else candidate.surnames + candidate.listed_surnames
        )

    def bare_surnames(self) -> Iterator[BareSurname]:
        """The spans before a cue, the known family names that end a run, and katakana words."""
        text = self._text
        positions = {name.span() for name in _KANA_NAME.finditer(self._classes)}
        positions.update((a, b) for a, b, end in self._families if b - a > 1 and b == end)
        for run in _HAN_RUN.finditer(self._classes):
            for end in range(run.start() + 1, run.end() + 1):
                if text.startswith(_cues(), end):
                    starts = range(max(run.start(), end - _LONGEST_FOREIGN_PART), end)
                    positions.update((start, end) for start in starts)
        return (
            BareSurname(start, end, (fold(text[start:end]),)) for start, end in sorted(positions)
        )


def _overlap_size(query: str, candidate: MentionCandidate) -> int:
    """With a bonus, so that an exact spelling beats a longer span that only sounds alike."""
    return len(query) + (0 if candidate.respelled else _LONGEST_FOREIGN_PART)
