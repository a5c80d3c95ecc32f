"""Opens a file or standard input as a stream of bytes, decompressed."""

import io
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import IO, Any, Self, TypeAlias, cast

from namecli.errors import DataError

FilePath: TypeAlias = str | os.PathLike[str]

STDIN = "-"
CHUNK_BYTES = 1 << 18
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")


class _Replayed(io.RawIOBase):
    """A stream whose first bytes were read already. Pipes cannot seek back."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self._head = io.BytesIO(head)
        self._rest = cast("io.BufferedIOBase", rest)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._head.readinto(buffer) or self._rest.readinto(buffer)


def _decompressed(head: bytes, rest: IO[bytes]) -> IO[bytes] | None:
    packed = io.BufferedReader(_Replayed(head, rest))
    if head.startswith(b"\x1f\x8b"):
        import gzip

        return cast("IO[bytes]", gzip.open(packed))
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", head):
        import bz2

        return bz2.open(packed)
    if head.startswith(b"\xfd7zXZ\x00"):
        import lzma

        return lzma.open(packed)
    return None


def format_suffix(path: FilePath) -> str:
    """The extension that tells the format: `.tsv` for `people.TSV.gz`."""
    name = Path(os.fspath(path).lower())
    return name.with_suffix("").suffix if name.suffix in COMPRESSED_SUFFIXES else name.suffix


class Source:
    """An open input. `head` holds its first bytes, by which its kind can be told."""

    def __init__(self, path: FilePath) -> None:
        self._is_stdin = path == STDIN
        self.label = "standard input" if self._is_stdin else os.fspath(path)
        self.suffix = format_suffix(path)
        if self._is_stdin and sys.stdin is None:
            raise DataError("standard input is closed: name a file to read")
        self.file: IO[bytes] = sys.stdin.buffer if self._is_stdin else Path(path).open("rb")  # noqa: SIM115
        self._stream = self.file
        try:
            self.head = self._read()
            if unpacked := _decompressed(self.head, self.file):
                self._stream = unpacked
                self.head = self._read()
        except BaseException:
            self.close()
            raise

    @property
    def is_plain_file(self) -> bool:
        """Whether `file` holds the content as it is, and can be mapped."""
        return self._stream is self.file and not self._is_stdin and self.file.seekable()

    def _read(self) -> bytes:
        try:
            return self._stream.read(CHUNK_BYTES)
        except MemoryError:
            raise
        except Exception as error:  # each compression library has error classes of its own
            if self._stream is self.file:
                raise DataError(f"{self.label}: {error}") from error
            raise DataError(
                f"{self.label}: the compressed data is cut short or damaged ({error})"
            ) from error

    def chunks(self) -> Iterator[bytes]:
        chunk = self.head
        while chunk:
            yield chunk
            # A short read was the end. Reading on would make a terminal wait for a second Ctrl-D.
            chunk = self._read() if len(chunk) == CHUNK_BYTES else b""

    def close(self) -> None:
        if not self._is_stdin:
            self.file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
