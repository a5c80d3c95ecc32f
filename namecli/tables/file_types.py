"""Detects binary file types from their first bytes (magic numbers)."""

from typing import NamedTuple


class FileType(NamedTuple):
    name: str
    advice: str = ""
    """What to tell a user who gave such a file where text was expected."""


ZIP = FileType("a workbook, a Word file or a zip archive", "save it as plain text, or unpack it")
COMPOUND = FileType("an Excel or Word file", "save it as plain text")
PARQUET = FileType("a Parquet file", "name its column of text with --text-column")

_BY_MAGIC = {
    b"PK\x03\x04": ZIP,
    b"\xd0\xcf\x11\xe0": COMPOUND,
    b"PAR1\x15": PARQUET,
    b"%PDF-": FileType("a PDF file", "export its text first"),
    b"SQLite format 3": FileType("an SQLite database", "export the table as CSV"),
    b"ARROW1\0": FileType("an Arrow or Feather file", "save it as Parquet or CSV"),
    b"\x28\xb5\x2f\xfd": FileType("compressed with zstd", "pipe it through zstdcat"),
    b"\x89NAMECLI": FileType(
        "a namecli index, which goes first, or a model, which goes after --model"
    ),
    **{b"\x80" + bytes([n]): FileType("a pickle that namecli did not write") for n in range(2, 6)},
}
_TAR = FileType("a tar archive", "unpack it")


def binary_type(head: bytes) -> FileType | None:
    if head[257:263] in (b"ustar\0", b"ustar ") and head[99] == 0:
        return _TAR
    return next(
        (file_type for magic, file_type in _BY_MAGIC.items() if head.startswith(magic)), None
    )
