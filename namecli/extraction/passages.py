"""Splits documents of any size into batches that can be searched independently.

A passage is a whole short document, or a window on a long one. Windows overlap, so that each span
is seen with its context. A span is reported only by the window whose own range holds its start.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import uint32s
from namecli.extraction.options import MAX_SPAN
from namecli.runtime.errors import DataError
from namecli.runtime.sharding import Shard

BATCH_SIZE = 1 << 16
"""About this many characters are searched at a time."""

MAX_DOCUMENT = core.NONE - 1

_BETWEEN_PASSAGES = "\f"
"""A form feed ends a paragraph, so no name crosses it."""

# Whether a span can start or end somewhere depends on a few characters beyond it.
_EDGE_MARGIN = 64
_WIDE_MARGIN = 1000


class Joined(NamedTuple):
    """A batch as one text."""

    text: str
    starts: list[int]
    """The offset of each passage."""
    owned: range
    """The offsets at which the batch's own spans may start."""


@dataclass(frozen=True)
class Passages:
    """Several whole documents, or one window on a long document."""

    documents: Strings
    texts: Strings
    lines: Sequence[int]
    """The line on which each text starts."""
    offset: int = 0
    """For a window, the code points of its document that come before it."""
    own_start: int = 0
    own_end: int | None = None
    """Spans that start outside this range of the text belong to a neighbouring window. None means
    that the document ends here."""

    def joined(self) -> Joined:
        texts = self.texts.tolist()
        text = _BETWEEN_PASSAGES.join(texts)
        starts = [0, *accumulate(len(each) + len(_BETWEEN_PASSAGES) for each in texts)]
        own_end = len(text) if self.own_end is None else self.own_end
        return Joined(text, starts, range(self.own_start, own_end))


def _batch_size(margin: int) -> int:
    """Wide margins get larger windows, so that the overlap stays a small share of the work."""
    return BATCH_SIZE * (4 if margin >= _WIDE_MARGIN else 1)


def too_long(document: str, unit: str) -> DataError:
    return DataError(f"{document}: over {MAX_DOCUMENT:,} {unit}; split it, or use --lines")


def windows(document: str, chunks: Iterable[str], line: int, margin: int) -> Iterator[Passages]:
    """One document as overlapping windows, with `margin` characters of context for any span."""
    before, after = margin + _EDGE_MARGIN, MAX_SPAN + margin + _EDGE_MARGIN
    label = Strings([document])
    text, offset, own_start = "", 0, 0
    for chunk in chunks:
        text += chunk
        if offset + len(text) > MAX_DOCUMENT:
            raise too_long(document, "characters")
        position = 0  # of the next window in `text`
        while len(text) - position > (own_end := own_start + _batch_size(margin)) + after:
            window = text[position : position + own_end + after]
            yield Passages(label, Strings([window]), [line], offset, own_start, own_end)
            step = max(0, own_end - before)
            if step and window[step - 1 : step + 1] == "\r\n":
                step -= 1
            line += core.count_lines(window[:step].encode())
            position, offset, own_start = position + step, offset + step, own_end - step
        text = text[position:]
    yield Passages(label, Strings([text]), [line], offset, own_start)


def batches(
    documents: Strings, texts: Strings, lines: Sequence[int], margin: int
) -> Iterator[Passages]:
    """Documents that are in memory, the short ones together and the long ones in windows."""
    offsets, start = texts.offsets, 0
    while start < len(texts):
        stop = bisect_right(offsets, offsets[start] + _batch_size(margin)) - 1
        if stop == start:
            yield from windows(documents[start], [texts[start]], lines[start], margin)
            stop += 1
        else:
            yield Passages(
                documents.slice(start, stop), texts.slice(start, stop), list(lines[start:stop])
            )
        start = stop


def of_shard(stream: Iterable[Passages], shard: Shard) -> Iterator[Passages]:
    """Only the shard's documents. A document is never divided among shards."""
    done = 0
    for batch in stream:
        positions = shard.positions(done, len(batch.texts))
        done += len(batch.texts) if batch.own_end is None else 0
        if len(positions) == len(batch.texts):
            yield batch
        elif positions:
            kept, lines = uint32s(positions), [batch.lines[i] for i in positions]
            yield Passages(batch.documents.take(kept), batch.texts.take(kept), lines)
