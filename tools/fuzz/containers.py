"""Damages an index or a model behind a valid checksum, as a faulty or hostile writer would."""

import math
import struct
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np
import xxhash

from namecli._native.core import Strings
from namecli.store import container

_CHECKSUM_AT, _BODY_AT, _SIZES_END = 16, 24, 48
_INTEGERS = [0, 1, 2, 7, 8, 27, 28, 127, 128, 255, 1000, 65535, 0xD800, 0x110000]
_INTEGERS += [2**bits - less for bits in (28, 31, 32, 63, 64) for less in (0, 1, 2)]
_FLOATS = [math.nan, math.inf, -math.inf, 0.0, -1.0, 0.5, 1e5, 3e38, 1e-40]
_TEXTS = ["", " ", "x", "\0", "é", "李", "a b", "name", "none", "fold", "auto", "etk", "z" * 2000]
_ANYTHING = [None, True, -1, 2**28, 2**70, 1.5, math.nan, "", "x", "\ud800", [], [0], [[]], {}]
_ANYTHING += [{"": 1}, b"", bytes(8), Strings([]), Strings(["x"]), np.zeros(1, np.uint32)]


def with_checksum(data: bytes) -> bytes:
    checksum = struct.pack("<Q", xxhash.xxh3_64_intdigest(data[_BODY_AT:]))
    return data[:_CHECKSUM_AT] + checksum + data[_BODY_AT:]


def _places(holder: Any, path: str = "") -> Iterator[tuple[Any, Any, str]]:
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key, f"{path}/{key}"
        if isinstance(value, dict | list):
            yield from _places(value, f"{path}/{key}")


def _resized(items: list[Any], rng: Random) -> list[Any]:
    at = rng.randint(0, len(items))
    return rng.choice([[], items[:at], items[at:], items[:-1], items + items[-1:], items * 2])


def _array(view: memoryview, rng: Random) -> Any:
    items = np.array(view)
    roll = rng.random()
    if roll < 0.05:
        with np.errstate(all="ignore"):
            return items.astype(rng.choice("BHIQfd"))
    if roll < 0.2 or not len(items):
        return np.array(_resized(items.tolist(), rng), items.dtype)
    if roll < 0.3:
        return items[rng.sample(range(len(items)), len(items))]
    for _ in range(rng.choice([1, 1, 2, 5, 1 + len(items) // 8])):
        at = rng.choice([0, len(items) - 1, *rng.choices(range(len(items)), k=6)])
        where = slice(at, rng.choice([at + 1] * 9 + [None]))
        if items.dtype.kind == "f":
            items[where] = rng.choice(_FLOATS)
            continue
        old, highest = int(items[at]), int(items.max())
        near = [old - 1, old + 1, highest + 1, len(items), int(rng.choice(items))]
        items[where] = rng.choice(rng.choice([near, _INTEGERS])) % 256**items.itemsize
    return items


def _strings(strings: Strings, rng: Random) -> Strings:
    texts = strings.tolist()
    roll = rng.random()
    if roll < 0.3 or not strings.data:
        return Strings(_resized(texts, rng))
    if roll < 0.6:
        texts[rng.randrange(len(texts))] = rng.choice(_TEXTS + texts[:4])
        return Strings(texts)
    data = bytearray(strings.data)  # which need not stay UTF-8
    for at in rng.choices(range(len(data)), k=rng.choice([1, 3, 20])):
        data[at] = rng.choice(b"\0 az^\x80\xc3\xed\xf4\xff")
    return Strings(data, strings.offsets)


def _changed(value: Any, rng: Random) -> Any:
    if rng.random() < 0.15:
        return rng.choice(_ANYTHING)
    match value:
        case memoryview():
            return _array(value, rng)
        case Strings():
            return _strings(value, rng)
        case list():
            return _resized(value, rng)
        case dict():
            return dict(_resized(list(value.items()), rng))
        case str():
            return rng.choice([*_TEXTS, value[:-1], value * 2])
        case float():
            return rng.choice(_FLOATS)
        case int():
            return rng.choice([value - 1, value + 1, -1, rng.choice(_INTEGERS)])
    return rng.choice(_ANYTHING)


def change_content(data: bytes, kind: str, rng: Random) -> tuple[bytes, str]:
    """Changes a value or two, mostly arrays, and says which."""
    content = container.loads(memoryview(data), "the corpus", kind)
    places = list(_places(content))
    weights = [5 if isinstance(at[key], memoryview | Strings) else 1 for at, key, _ in places]
    chosen = rng.choices(places, weights, k=rng.choice([1, 1, 1, 2]))
    for holder, key, _ in chosen:
        holder[key] = _changed(holder[key], rng)
    pieces: list[Any] = []
    container.save(pieces.append, kind, content)
    return b"".join(pieces), "changed " + " and ".join(path for _, _, path in chosen)


def change_bytes(data: bytes, rng: Random) -> tuple[bytes, str]:
    """Overwrites bytes of the sizes, of the pickle, or of anything."""
    _, pickle_size, array_count = struct.unpack_from("<QQQ", data, _BODY_AT)
    pickle_at = _SIZES_END + 8 * array_count
    pickled = range(pickle_at, pickle_at + pickle_size)
    region = rng.choice([range(_BODY_AT, pickle_at), pickled, pickled, range(len(data))])
    changed = bytearray(data)
    places = rng.choices(region, k=rng.choice([1, 1, 2, 8]))
    for at in places:
        flipped = data[at] ^ 1 << rng.randrange(8)
        changed[at] = rng.choice([0, 255, flipped, flipped, data[rng.choice(region)]])
    return with_checksum(bytes(changed)), f"overwrote the bytes at {places}"
