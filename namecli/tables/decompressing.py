"""Decompresses gzip, bzip2 and xz, each of which may be several concatenated streams.

The standard library's file classes treat a later stream with a damaged header as trailing garbage,
and silently stop. Here only zero bytes may lie between the streams or after them.
"""

import re
from collections.abc import Callable, Iterator
from typing import Protocol


class Decompressor(Protocol):
    @property
    def eof(self) -> bool: ...
    @property
    def unused_data(self) -> bytes: ...
    def decompress(self, data: bytes, max_length: int, /) -> bytes: ...


def decompressor_for(head: bytes) -> Callable[[], Decompressor] | None:
    """A factory of decompressors for an input with these first bytes, or None if it is plain."""
    if head.startswith(b"\x1f\x8b"):
        import zlib

        return lambda: zlib.decompressobj(wbits=31)
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", head):
        import bz2

        return bz2.BZ2Decompressor
    if head.startswith(b"\xfd7zXZ\x00"):
        import lzma

        return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ)
    return None


def unpacked(
    packed: Iterator[bytes], start_stream: Callable[[], Decompressor], size: int
) -> Iterator[bytes]:
    """The content of all streams, in chunks of `size` bytes but for the last."""
    held = bytearray()
    for piece in _pieces(packed, start_stream, size):
        held += piece
        if len(held) >= size:
            yield bytes(held[:size])
            del held[:size]
    if held:
        yield bytes(held)


def _pieces(
    packed: Iterator[bytes], start_stream: Callable[[], Decompressor], size: int
) -> Iterator[bytes]:
    stream = None
    for data in packed:
        while stream or (data := data.lstrip(b"\0")):
            stream = stream or start_stream()
            yield (piece := stream.decompress(data, size))
            if stream.eof:
                data, stream = stream.unused_data, None
                continue
            data = getattr(stream, "unconsumed_tail", b"")  # only zlib hands its input back
            if not data and not piece:
                break
    if stream:
        raise EOFError("it ends in the middle of a stream")
