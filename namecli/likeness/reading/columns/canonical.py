"""The canonical text of each cell of a column.

A chunk, which is what lies between spaces and commas, nearly always gives the same tokens in any
cell. So each distinct chunk is lexed once, and only a cell whose chunks show that they bear on each
other is lexed whole.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.likeness.reading.columns import ragged
from namecli.likeness.reading.lexing import look_alikes, placeholders
from namecli.likeness.reading.lexing.lexer import has_lower_case, lex, needs_context
from namecli.likeness.reading.lexing.scanner import scan
from namecli.likeness.reading.results import grammars_of
from namecli.likeness.reading.tokens import CAPITALS_SIGN

# What a chunk tells about its cell.
_LOWER_CASE = 1
_LATIN = 2
_CYRILLIC_OR_GREEK = 4
_NEEDS_CONTEXT = 8
_NAMED = 16
_MIXED_SCRIPTS = _LATIN | _CYRILLIC_OR_GREEK


class _Chunks(NamedTuple):
    texts: Strings
    """The tokens of each, with a space after every one."""
    signs: NDArray[np.uint8]
    word_counts: NDArray[np.uint32]


def read_all(cells: Strings, kind: str = "auto") -> Strings:
    """Cells with equal texts have equal readings, and one that holds no name has an empty text."""
    grammars_of(kind)
    texts, in_doubt = read_by_chunks(cells)
    if not len(in_doubt):
        return texts
    doubtful, labels = ragged.distinct(cells.take(in_doubt))
    lexed = Strings(" ".join([token.value for token in lex(cell).tokens]) for cell in doubtful)
    sources = np.arange(len(cells), dtype=np.uint32)
    sources[in_doubt] = len(cells) + labels
    return Strings.concatenate([texts, lexed]).take(sources)


def read_by_chunks(cells: Strings) -> tuple[Strings, ragged.Positions]:
    """Each cell's text, and the cells for which it may be wrong."""
    all_chunks, starts = ragged.split(cells, alone=",")
    distinct, labels = ragged.distinct(all_chunks)
    chunks = _lex_chunks(distinct)

    sizes = np.diff(starts)
    filled = sizes > 0
    signs = np.zeros(len(cells), np.uint8)
    signs[filled] = np.bitwise_or.reduceat(chunks.signs.take(labels), starts[:-1][filled])
    in_doubt = filled & (
        (signs & (_NEEDS_CONTEXT | _NAMED) != _NAMED) | (signs & _MIXED_SCRIPTS == _MIXED_SCRIPTS)
    )

    texts = chunks.texts
    caseless = signs & _LOWER_CASE == 0
    if caseless.any():
        caseless &= ragged.sums(chunks.word_counts.take(labels), starts) > 1
        labels = labels + np.repeat(caseless, sizes) * np.uint32(len(texts))
        texts = Strings.concatenate([texts, ragged.without(texts, CAPITALS_SIGN)])
    joined = ragged.concatenate(texts.take(labels), starts)
    return ragged.without(joined, "", squeeze=True), np.flatnonzero(in_doubt).astype(np.uint32)


def _lex_chunks(chunks: Strings) -> _Chunks:
    texts, signs, word_counts = [], [], []
    meaningless = placeholders.vocabulary()
    for chunk in chunks:
        text = chunk.lower()
        if len(chunk) > 1 and chunk.isascii() and chunk.isalpha() and text not in meaningless:
            in_capitals = chunk.isupper()
            texts.append(f"{CAPITALS_SIGN}{text} " if in_capitals else f"{text} ")
            signs.append(_NAMED | _LATIN if in_capitals else _NAMED | _LATIN | _LOWER_CASE)
            word_counts.append(1)
            continue
        tokens = [token.value for token in scan(chunk)]
        words = placeholders.words_of(tokens)
        texts.append(" ".join(tokens) + " ")
        signs.append(_signs_of(chunk) | (0 if meaningless.issuperset(words) else _NAMED))
        word_counts.append(len(words))
    return _Chunks(Strings(texts), np.array(signs, np.uint8), np.array(word_counts, np.uint32))


def _signs_of(chunk: str) -> int:
    return (
        (_LOWER_CASE if has_lower_case(chunk) else 0)
        | (_LATIN if look_alikes.LATIN.search(chunk) else 0)
        | (_CYRILLIC_OR_GREEK if look_alikes.CYRILLIC_OR_GREEK.search(chunk) else 0)
        | (_NEEDS_CONTEXT if needs_context(chunk) else 0)
    )
