"""Reads pronunciations: a `name,pronunciation` table, or a file in cmudict's format."""

import re
import unicodedata
from collections.abc import Iterator

from namecli._native.core import Strings
from namecli.runtime.errors import DataError, at_line
from namecli.store.models import Model
from namecli.tables.layout import ReadOptions
from namecli.tables.name_columns import evident_names
from namecli.tables.reader import Table, is_binary_table
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.tables.streams import FilePath, Source

TYPE = "lexicon"
_COLUMN = "pronunciation"
_LONGEST_SOUNDS = 8 * MAX_NAME_LENGTH
_TOO_LONG = f"over {MAX_NAME_LENGTH:,} letters or phonemes"

# Stress digits, IPA stress marks and syllable breaks.
_NO_PHONEME = re.compile(r"(?<=[A-Z])[012]\b|[ˈˌ]|(?<!\S)[.|](?!\S)")
_ALTERNATIVE = re.compile(r"\(\d+\)$")
_HEADER = re.compile(rf"(?i)[,;\t|]\W*{_COLUMN}|{_COLUMN}\W*[,;\t|]")


def _table_entries(source: Source, options: ReadOptions) -> Iterator[tuple[int, list[str]]]:
    table = Table(source, options, [_COLUMN, "word"])
    sounds = table.header.position(_COLUMN)
    if len(table.header.names) == 2:
        return table.texts(1 - sounds, sounds)
    names = evident_names(table.header, "the header `name`")
    if len(names) > 1:
        raise table.header.error("a lexicon has one column of words: head it `name`")
    return table.texts(names[0], sounds)


def _line_entries(source: Source, options: ReadOptions) -> Iterator[tuple[int, list[str]]]:
    as_lines = ReadOptions(encoding=options.encoding, input_format="lines", no_header=True)
    for line, [text] in Table(source, as_lines).texts(0):
        if not text.startswith((";;;", "# ")):
            entry = text.partition(" #")[0]
            word, *sounds = entry.split("\t" if "\t" in entry else None, 1)
            yield line, [_ALTERNATIVE.sub("", word), *sounds, ""][:2]


def entries(path: FilePath, options: ReadOptions | None = None) -> Iterator[tuple[str, str]]:
    """Each word with its phonemes, which are joined by spaces and have no stress."""
    options = options or ReadOptions()
    with Source(path) as source:
        start = source.head[:4096].replace(b"\0", b"").decode("latin-1")  # in any encoding
        read = _table_entries if is_binary_table(source) or _HEADER.search(start) else _line_entries
        for line, (word, sounds) in read(source, options):
            if len(sounds) > _LONGEST_SOUNDS:  # composing a run of marks takes quadratic time
                raise at_line(source.label, line, _TOO_LONG)
            phonemes = _NO_PHONEME.sub("", unicodedata.normalize("NFC", sounds)).split()
            if not word or not phonemes or ("," in word[1:] and read is _line_entries):
                cause = "not a word and its phonemes: a table needs the header name,pronunciation"
                raise at_line(source.label, line, cause)
            if max(len(word), len(phonemes)) > MAX_NAME_LENGTH:
                raise at_line(source.label, line, _TOO_LONG)
            yield word, " ".join(phonemes)


def read_lexicon(path: FilePath) -> Model:
    found = list(entries(path))
    if not found:
        raise DataError(f"{path}: there are no pronunciations in it")
    words, phonemes = zip(*found, strict=True)
    return Model.of(TYPE, {"words": Strings(words), "phonemes": Strings(phonemes)}, str(path))
