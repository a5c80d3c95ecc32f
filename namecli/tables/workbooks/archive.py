"""Streams the XML files in a zip archive, in bounded memory."""

from collections.abc import Iterator
from functools import lru_cache
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from xml.parsers.expat import ParserCreate
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from namecli.tables.workbooks import base

# Small chunks let elements be freed before the garbage collector scans them.
_CHUNK_BYTES = 1 << 13
_MAX_ELEMENT_BYTES = 16 << 20


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """A tag or an attribute without its namespace, of which xlsx has two editions."""
    return name.rpartition("}")[2]


class Archive:
    def __init__(self, file: IO[bytes], label: str) -> None:
        self._zip = ZipFile(file)
        members = self._zip.infolist()
        # No member is read past its declared size, so checking the zip's directory is enough.
        if sum(member.file_size for member in members) > base.MAX_BYTES:
            raise base.too_large(label)
        self._members = {m.filename.replace("\\", "/").lstrip("/").lower(): m for m in members}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def chunks(self, name: str) -> Iterator[bytes]:
        if name not in self:
            raise ValueError(f"it lacks {name}")
        member = self._members[name.lower()]
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise ValueError(f"{name} is packed as no spreadsheet packs it")
        with self._zip.open(member) as file:
            while chunk := file.read(_CHUNK_BYTES):
                yield chunk

    def elements(self, name: str, *tags: str) -> Iterator[tuple[tuple[Element, ...], Element]]:
        """Each whole element with one of these tags, after the elements that it lies in."""
        tree = _GrowingTree(tags)
        for chunk in _without_entities(self.chunks(name)):
            yield from tree.feed(chunk)
        yield from tree.close()


def _without_entities(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Refuse a DOCTYPE, since its entities could expand a few bytes without bound."""
    started: list[object] = []

    def refuse(*_: object) -> None:
        raise ValueError("its XML declares a document type")

    prolog = ParserCreate()
    prolog.StartDoctypeDeclHandler = refuse
    prolog.StartElementHandler = lambda tag, _: started.append(tag)
    for count, chunk in enumerate(chunks):
        if not started:
            if count * _CHUNK_BYTES > _MAX_ELEMENT_BYTES:
                raise ValueError("its XML never starts")
            prolog.Parse(chunk)
        yield chunk


class _GrowingTree:
    """An XML tree that is parsed incrementally, and from which complete elements are removed.

    The parser builds elements without calling into Python. In an element that is still open, every
    child but the last is complete.
    """

    def __init__(self, tags: tuple[str, ...]) -> None:
        self._tags = tags
        builder = TreeBuilder()
        self._top = builder.start("top", {})
        self._parser = XMLParser(target=builder)
        self._held_bytes = 0

    def feed(self, chunk: bytes) -> Iterator[tuple[tuple[Element, ...], Element]]:
        self._held_bytes += len(chunk)
        if self._held_bytes > _MAX_ELEMENT_BYTES:
            raise ValueError(f"it has a row of over {_MAX_ELEMENT_BYTES >> 20} MiB")
        self._parser.feed(chunk)
        return self._cut((self._top,), is_open=True)

    def close(self) -> Iterator[tuple[tuple[Element, ...], Element]]:
        self._parser.close()
        return self._cut((self._top,), is_open=False)

    def _cut(
        self, path: tuple[Element, ...], is_open: bool
    ) -> Iterator[tuple[tuple[Element, ...], Element]]:
        children = list(path[-1])
        last = children.pop() if is_open and children else None
        if children:
            del path[-1][: len(children)]
            self._held_bytes = 0
        for child in children:
            if local(child.tag) in self._tags:
                yield path, child
            elif len(child):
                yield from self._cut((*path, child), is_open=False)
        if last is not None and local(last.tag) not in self._tags:
            yield from self._cut((*path, last), is_open=True)
