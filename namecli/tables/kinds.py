"""Tells by its first bytes what an input is, if it is no text."""

from typing import NamedTuple


class Kind(NamedTuple):
    name: str
    advice: str = ""
    """For someone who gave it where text is read."""


ZIP = Kind("a workbook, a Word file or a zip archive", "save it as plain text, or unpack it")
COMPOUND = Kind("an Excel or Word file", "save it as plain text")
PARQUET = Kind("a Parquet file", "name its column of text with --text-column")

_BY_MAGIC = {
    b"PK\x03\x04": ZIP,
    b"\xd0\xcf\x11\xe0": COMPOUND,
    b"PAR1\x15": PARQUET,
    b"%PDF-": Kind("a PDF file", "export its text first"),
    b"SQLite format 3": Kind("an SQLite database", "export the table as CSV"),
    b"ARROW1\0": Kind("an Arrow or Feather file", "save it as Parquet or CSV"),
    b"\x28\xb5\x2f\xfd": Kind("compressed with zstd", "pipe it through zstdcat"),
    b"\x89NAMECLI": Kind("a namecli index, which goes first, or a model, which goes after --model"),
    **{b"\x80" + bytes([n]): Kind("a pickle that namecli did not write") for n in range(2, 6)},
}
_TAR = Kind("a tar archive", "unpack it")


def binary_kind(head: bytes) -> Kind | None:
    if head[257:263] in (b"ustar\0", b"ustar ") and head[99] == 0:
        return _TAR
    return next((kind for magic, kind in _BY_MAGIC.items() if head.startswith(magic)), None)
