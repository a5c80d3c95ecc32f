"""The file format of indexes and models; docs/reference/formats.md describes the bytes.

The content is plain data: dicts, lists, strings, numbers, arrays and `Strings`. Arrays lie outside
the pickle and are mapped, not copied. Loading cannot run code: the pickle may hold only the
opcodes that build plain data, and none of those imports or calls anything.
"""

import io
import mmap
import pickle
import pickletools
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xxhash

from namecli._native.core import Damaged, Strings
from namecli.runtime.errors import DataError, OptionError
from namecli.tables.output import Write
from namecli.tables.streams import Source

MAGIC = b"\x89NAMECLI\r\n\x1a\n"
FORMAT_VERSION = 2

# Magic, version, and the checksum of all that follows; then the sizes of what follows.
_PREAMBLE = struct.Struct("<12sIQ")
_SIZES = struct.Struct("<QQQ")  # the file, the pickle, the number of arrays
_ALIGNMENT = 64
_ARRAY_FORMATS = {"B": "B", "H": "H", "I": "I", "Q": "Q", "L": "Q", "f": "f", "d": "d"}
_PLAIN_OPCODES = frozenset({
    "PROTO", "FRAME", "STOP", "MARK", "NONE", "NEWTRUE", "NEWFALSE",
    "BININT", "BININT1", "BININT2", "LONG1", "BINFLOAT", "SHORT_BINUNICODE", "BINUNICODE",
    "EMPTY_LIST", "APPEND", "APPENDS", "EMPTY_DICT", "SETITEM", "SETITEMS", "TUPLE2",
    "NEXT_BUFFER", "READONLY_BUFFER",
})  # fmt: skip


def is_container(head: bytes) -> bool:
    """Whether a file that starts like this is one of ours, even if it is cut short."""
    return bool(head) and MAGIC[:8].startswith(head[:8])


@contextmanager
def checking(label: str, kind: str) -> Iterator[None]:
    """Report most errors raised inside as damage to the file.

    Wrap only the code that opens and validates stored data, or a bug would be reported as damage.
    """
    try:
        yield
    except OptionError:
        raise
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
        pickle.UnpicklingError,
        struct.error,
    ) as error:
        cause = str(error).partition("\n")[0][:100]
        raise damaged(label, kind, cause) from error


@contextmanager
def using(label: str, kind: str) -> Iterator[None]:
    """Report `Damaged` as damage to the file. Any other error is a bug, and passes through."""
    try:
        yield
    except Damaged as error:
        raise damaged(label, kind, str(error)) from error


def require(holds: object, cause: str) -> None:
    """Raise `Damaged` unless the condition holds. Call it inside `checking` or `using`."""
    if not holds:
        raise Damaged(cause)


def damaged(label: str, kind: str, cause: str) -> DataError:
    return DataError(f"{label}: the {kind} is damaged ({cause}); build it again")


def _flatten(value: Any) -> Any:
    """Replace each array with a tagged pair, the only use that the pickle makes of tuples."""
    if isinstance(value, dict):
        return {key: _flatten(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_flatten(item) for item in value]
    if value is None or type(value) in (bool, int, float, str):
        return value
    if isinstance(value, Strings):
        return ("strings", _flatten([value.data, value.offsets]))
    view = memoryview(value)
    return (_ARRAY_FORMATS[view.format], pickle.PickleBuffer(view.toreadonly()))


def _inflate(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _inflate(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_inflate(item) for item in value]
    if isinstance(value, tuple):
        tag, content = value
        return (
            Strings(*_inflate(content)) if tag == "strings" else content.cast(_ARRAY_FORMATS[tag])
        )
    return value


def _padding(size: int) -> int:
    return -size % _ALIGNMENT


def save(write: Write, kind: str, content: dict[str, Any]) -> None:
    buffers: list[pickle.PickleBuffer] = []
    pickled = io.BytesIO()
    pickler = pickle.Pickler(pickled, protocol=5, buffer_callback=buffers.append)
    pickler.fast = True  # no memo: equal content gives equal bytes
    pickler.dump(_flatten({"kind": kind, "content": content}))
    arrays = [buffer.raw() for buffer in buffers]

    body: list[bytes | memoryview] = [
        struct.pack(f"<{len(arrays)}Q", *map(len, arrays)),
        pickled.getvalue(),
    ]
    size = _PREAMBLE.size + _SIZES.size + sum(map(len, body))
    for array in arrays:
        body += [bytes(_padding(size)), array]
        size += _padding(size) + len(array)
    body.insert(0, _SIZES.pack(size, len(body[1]), len(arrays)))
    checksum = xxhash.xxh3_64()
    for piece in body:
        checksum.update(piece)
    for piece in [_PREAMBLE.pack(MAGIC, FORMAT_VERSION, checksum.intdigest()), *body]:
        write(piece)


def load(source: Source, kind: str) -> dict[str, Any]:
    if not is_container(source.head):
        raise DataError(f"{source.label}: not a namecli {kind}")
    if source.is_plain_file:
        mapped = mmap.mmap(source.file.fileno(), 0, access=mmap.ACCESS_READ)
        return loads(memoryview(mapped), source.label, kind)
    return loads(memoryview(b"".join(source.chunks())), source.label, kind)


def loads(data: memoryview, label: str, kind: str) -> dict[str, Any]:
    if len(data) < _PREAMBLE.size + _SIZES.size:
        raise damaged(label, kind, "it is cut short")
    magic, version, checksum = _PREAMBLE.unpack_from(data)
    size, pickle_size, array_count = _SIZES.unpack_from(data, _PREAMBLE.size)
    if magic != MAGIC or version == 0:
        raise damaged(label, kind, "its header was altered")
    if version > FORMAT_VERSION:
        raise DataError(
            f"{label}: written by a newer namecli (format {version}, and this one reads up to"
            f" {FORMAT_VERSION}): upgrade namecli, or build the {kind} again"
        )
    if len(data) != size:
        raise damaged(label, kind, f"{len(data):,} bytes where there should be {size:,}")
    if xxhash.xxh3_64_intdigest(data[_PREAMBLE.size :]) != checksum:
        raise damaged(label, kind, "its checksum does not match")

    with checking(label, kind):
        stored = _inflate(_unpickle(data, pickle_size, array_count))
        if stored["kind"] != kind:
            raise DataError(
                f"{label}: this is a namecli {stored['kind']!s:.40}, not the {kind} needed"
            )
        return dict(stored["content"])


def _unpickle(data: memoryview, pickle_size: int, array_count: int) -> Any:
    position = _PREAMBLE.size + _SIZES.size
    sizes = struct.unpack_from(f"<{array_count}Q", data, position)
    position += 8 * array_count
    pickled = bytes(data[position : position + pickle_size])
    position += pickle_size
    arrays = []
    for size in sizes:
        position += _padding(position) + size
        arrays.append(data[position - size : position])
    if position != len(data):
        raise ValueError("its sections do not add up to its size")
    for opcode, _, _ in pickletools.genops(pickled):
        if opcode.name not in _PLAIN_OPCODES:
            raise ValueError(f"its pickle holds {opcode.name}, which is not plain data")
    return _NoGlobals(io.BytesIO(pickled), buffers=arrays).load()


class _NoGlobals(pickle.Unpickler):
    """Refuses every import, as a second defence after the check of opcodes."""

    def find_class(self, module: str, name: str) -> Any:
        raise pickle.UnpicklingError(f"it names {module}.{name}")
