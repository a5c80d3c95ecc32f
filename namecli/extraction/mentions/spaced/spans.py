"""Turns a run into the strings to score: as written, without affixes, and in the nominative."""

from collections.abc import Iterator
from itertools import compress, islice, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli.extraction.mentions.spaced.runs import DIVIDED, UNCLOSED, Runs
from namecli.extraction.mentions.spaced.token_sequence import Positions, TokenSequence
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.extraction.mentions.tokens.tokenizer import Gap
from namecli.tables.records import MAX_NAME_LENGTH

_MOST_DECLENSIONS = 8


class Span(NamedTuple):
    """One string to score for a run, which may be its text without an affix or a case ending.

    It covers the characters from `start` up to `end`, and the tokens `first` to `last` inclusive.
    """

    query: str
    start: int
    end: int
    first: int
    last: int
    run_flags: int
    """See `runs.py`."""


class Spans(NamedTuple):
    queries: list[str]
    table: NDArray[np.intp]
    """A column for each span, with a row for each of the other fields of `Span`."""

    @property
    def runs(self) -> Runs:
        return self.table[2:]

    def take(self, positions: Positions) -> "Spans":
        return Spans([*map(self.queries.__getitem__, positions.tolist())], self.table[:, positions])

    def each(self) -> Iterator[Span]:
        return map(Span, self.queries, *self.table.tolist())


def spans_of(tokens: TokenSequence, runs: Runs) -> Spans:
    """Most runs are scored just as they are written, and are cut from the text all at once."""
    text, arrays = tokens.text, tokens.arrays
    runs = runs[:, arrays.ends[runs[1]] - arrays.starts[runs[0]] < MAX_NAME_LENGTH]
    firsts, lasts, run_flags = runs
    starts, ends = arrays.starts[firsts], arrays.ends[lasts]
    written = [text[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
    is_plain = np.fromiter(map(str.isprintable, written), bool, len(written))
    is_plain &= (run_flags & (DIVIDED | UNCLOSED) == 0) & (arrays.flags[lasts] & Is.LETTER == 0)
    is_plain &= tokens.count(Is.INFLECTED, firsts, lasts) == 0
    others = [span for run in runs[:, ~is_plain].T.tolist() for span in _variants(tokens, *run)]
    other_table = np.array([span[1:] for span in others], np.intp).reshape(-1, 5).T
    return Spans(
        [*compress(written, is_plain.tolist()), *(span.query for span in others)],
        np.hstack([np.vstack([starts, ends, runs])[:, is_plain], other_table]),
    )


def _variants(tokens: TokenSequence, first: int, last: int, run_flags: int) -> Iterator[Span]:
    text, start, end = tokens.text, tokens.starts[first], tokens.ends[last]
    run = first, last, run_flags
    is_dotted = tokens.flags[last] & Is.LETTER and text.startswith(".", end)
    closing = text[end] if is_dotted or run_flags & UNCLOSED else ""
    written = text[start:end]
    if run_flags & DIVIDED or not written.isprintable():
        written = _rewritten(tokens, first, tokens.written(first, last))
    for prefix, suffix in product(
        tokens.info(first).prefix_lengths, tokens.info(last).suffix_lengths
    ):
        if suffix:
            yield Span(written[prefix:-suffix], start + prefix, end - suffix, *run)
        else:
            yield Span(written[prefix:] + closing, start + prefix, end + len(closing), *run)
    if any(tokens.info(position).stems for position in range(first, last + 1)):
        for words in _nominatives(tokens, first, last):
            yield Span(_rewritten(tokens, first, words) + closing, start, end + len(closing), *run)


def _nominatives(tokens: TokenSequence, first: int, last: int) -> Iterator[list[str]]:
    """The run's possible nominatives. The words of each one agree in gender."""
    written = tokens.written(first, last)
    for gender in range(2):
        choices = [
            [_cased_like(stem, text) for stem in word.stems[gender]] if word.stems else [text]
            for word, text in zip(map(tokens.info, range(first, last + 1)), written, strict=True)
        ]
        for choice in map(list, islice(product(*choices), _MOST_DECLENSIONS)):
            if choice != written:
                yield choice


def _cased_like(stem: str, written: str) -> str:
    return stem.upper() if written.isupper() else stem if written.islower() else stem.title()


def _rewritten(tokens: TokenSequence, first: int, words: list[str]) -> str:
    """The run with `words` in place of its tokens, and without line breaks or cell borders."""
    parts = words[:1]
    for position, word in enumerate(words[1:], first + 1):
        between = tokens.text[tokens.ends[position - 1] : tokens.starts[position]]
        is_in_abbreviation = tokens.flags[position] & Is.LETTER
        if tokens.gaps[position] in (Gap.CELL_BORDER, Gap.SLASH) and not is_in_abbreviation:
            between = " "
        elif not between.isprintable():
            mark = between.strip(">#/" + "".join(filter(str.isspace, between)))
            between = mark if tokens.gaps[position] == Gap.HYPHEN else f"{mark} "
        parts += [between, word]
    return "".join(parts)
