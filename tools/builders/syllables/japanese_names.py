"""Japanese family and given names with their readings, from UniDic and Wikidata."""

import re
import struct
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from tools.builders.syllables import examples, han, morae
from tools.builders.syllables.morae import Morae

KANJI = "[\u3400-\u9fff\uf900-\ufaff\U00020000-\U0002ffff]"
WORD = re.compile(f"(?=.*{KANJI})(?:{KANJI}|[々ァ-ー]){{1,5}}")
HIRAGANA = re.compile("[ぁ-ゖ]+")
CHINESE_FAMILY_LABEL = re.compile(".+[姓氏]")

MECAB_HEADER = struct.Struct("<10I32s")
"""A compiled dictionary opens with this. Its trie and tokens follow, and then their features."""
TRIE_SIZE, TOKENS_SIZE = 6, 7
UNIDIC_READING, UNIDIC_WRITTEN = 17, 10
PERSONAL_NAME = re.compile("名詞,固有名詞,人名,(?:姓|名),[^\0]*".encode())
"""The features of a family or a given name."""


def written_form(word: str) -> str:
    """The word as the scorer sees it, or nothing if it is not a name in kanji."""
    word = han.folded(morae.katakana(word))
    return word if WORD.fullmatch(word) else ""


def in_unidic() -> Iterator[tuple[str, Morae]]:
    dictionary = (files("unidic_lite") / "dicdir" / "sys.dic").read_bytes()
    header = MECAB_HEADER.unpack_from(dictionary)
    start = MECAB_HEADER.size + header[TRIE_SIZE] + header[TOKENS_SIZE]
    for features in PERSONAL_NAME.findall(dictionary, start):
        fields = features.decode().split(",")
        word, reading = written_form(fields[UNIDIC_WRITTEN]), morae.of_kana(fields[UNIDIC_READING])
        if word and reading:
            yield word, reading


def in_wikidata(data: Path) -> Iterator[tuple[str, Morae]]:
    """Groups with a hiragana form, which foreign names lack."""
    for names in examples.variant_groups(data):
        if any(map(CHINESE_FAMILY_LABEL.fullmatch, names)):
            continue
        readings = [morae.of_kana(name) for name in names if HIRAGANA.fullmatch(name)]
        for word in filter(None, map(written_form, names)):
            for reading in filter(None, readings):
                yield word, reading


def unconfirmed_in_wikidata(data: Path) -> Iterator[tuple[str, Morae]]:
    """Groups without hiragana, where the Han form may be a Chinese transcription instead."""
    for names in examples.variant_groups(data):
        if any(HIRAGANA.fullmatch(name) or CHINESE_FAMILY_LABEL.fullmatch(name) for name in names):
            continue
        if words := list(filter(None, map(written_form, names))):
            latin = filter(examples.LATIN.fullmatch, names)
            readings = [morae.of_latin("".join(examples.latin_words(name))) for name in latin]
            yield from ((word, reading) for word in words for reading in readings if reading)
