"""The forms in which a run of words is scored: without its affixes, and in the nominative."""

from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from namecli.extraction.mentions.spaced.prose import Prose
from namecli.extraction.mentions.spaced.runs import DIVIDED, LEFT_OPEN, Run
from namecli.extraction.mentions.tokens.cutting import Gap
from namecli.extraction.mentions.tokens.traits import Is
from namecli.tables.records import MAX_NAME_LENGTH

_MOST_DECLENSIONS = 8


class Span(NamedTuple):
    query: str
    start: int
    end: int
    first: int
    last: int
    form: int
    """As in a `Run`."""


def spans_of(prose: Prose, runs: list[Run]) -> Iterator[Span]:
    text, starts, ends, inflected = prose.text, prose.starts, prose.ends, prose.inflected_before
    for run in runs:
        first, last, form = run
        start, end = starts[first], ends[last]
        if end - start >= MAX_NAME_LENGTH:
            continue
        is_dotted = prose.traits[last] & Is.LETTER and text.startswith(".", end)
        closing = text[end] if is_dotted or form & LEFT_OPEN else ""
        written = text[start:end]
        if form & DIVIDED or not written.isprintable():
            written = _rewritten(prose, first, prose.written(first, last))
        if inflected[last + 1] == inflected[first]:
            yield Span(written + closing, start, end + len(closing), first, last, form)
            continue
        for head, tail in product(prose.word(first).heads, prose.word(last).tails):
            if tail:
                yield Span(written[head:-tail], start + head, end - tail, *run)
            else:
                yield Span(written[head:] + closing, start + head, end + len(closing), *run)
        for words in _nominatives(prose, first, last):
            yield Span(_rewritten(prose, first, words) + closing, start, end + len(closing), *run)


def _nominatives(prose: Prose, first: int, last: int) -> Iterator[list[str]]:
    """All the words take one gender."""
    written = prose.written(first, last)
    for gender in range(2):
        choices = [
            [_cased_like(stem, text) for stem in word.stems[gender]] if word.stems else [text]
            for word, text in zip(map(prose.word, range(first, last + 1)), written, strict=True)
        ]
        for choice in map(list, islice(product(*choices), _MOST_DECLENSIONS)):
            if choice != written:
                yield choice


def _cased_like(stem: str, written: str) -> str:
    return stem.upper() if written.isupper() else stem if written.islower() else stem.title()


def _rewritten(prose: Prose, first: int, words: list[str]) -> str:
    """These words in the place of the text's, on one line."""
    parts = words[:1]
    for place, word in enumerate(words[1:], first + 1):
        between = prose.text[prose.ends[place - 1] : prose.starts[place]]
        is_in_abbreviation = prose.traits[place] & Is.LETTER
        if prose.gaps[place] in (Gap.BORDER, Gap.SLASH) and not is_in_abbreviation:
            between = " "
        elif not between.isprintable():
            mark = between.strip(">#/" + "".join(filter(str.isspace, between)))
            between = mark if prose.gaps[place] == Gap.TIE else f"{mark} "
        parts += [between, word]
    return "".join(parts)
