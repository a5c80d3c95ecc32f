"""Japanese in Latin letters and in kana.

The sound is Hepburn with long o and u written short, since most names omit the length, and with q
for the first half of a doubled consonant, so that 鉄 teq and 平 pei can be separate pieces.
"""

import re
from collections.abc import Iterator
from functools import cache

from tools.builders.syllables import pinyin
from tools.builders.syllables.piece import CLEAR_COST, Piece
from tools.builders.syllables.wordlists import sections

Morae = tuple[str, ...]

LANGUAGE = "japanese"
DOUBLING = "q"
NASAL = "n"
LONG_MARK = "ー"
HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
LATIN_LENGTHENINGS = {
    "o": {"u": 0.0, "o": 0.125, "h": 0.125},
    "u": {"u": 0.0, "h": 1.0},
    "i": {"i": 1.5},
    "a": {"a": 1.5},
    "e": {"e": 2.0, "i": 3.0},
}
"""What may follow a vowel only to make it long, and the cost of taking it so."""
KANA_LENGTHENINGS = {"o": "ウオ", "u": "ウ"}
KUNREI_COST = 0.5
ARCHAIC_COST = 2.5
IRREGULAR_COST = 1.0


@cache
def _sounds(section: str) -> dict[str, str]:
    table = sections("japanese")[section]
    return {written: sound for sound, forms in table.items() for written in forms}


@cache
def _hepburn() -> list[str]:
    return [sound for sound in sections("japanese")["kana"] if sound not in (DOUBLING, NASAL)]


@cache
def _mora_pattern(script: str) -> re.Pattern[str]:
    forms = (
        _sounds("kana") if script == "kana" else [*_hepburn(), *_sounds("kunrei"), NASAL, DOUBLING]
    )
    return re.compile("|".join(sorted(forms, key=len, reverse=True)))


def single_kana() -> dict[str, str]:
    return {written: mora for written, mora in _sounds("kana").items() if len(written) == 1}


def katakana(word: str) -> str:
    return word.translate(HIRAGANA_TO_KATAKANA)


def of_kana(word: str) -> Morae:
    """The morae of a word, or none if it is not all Japanese kana."""
    word = katakana(word).replace(LONG_MARK, "")
    found = _mora_pattern("kana").findall(word)
    return tuple(map(_sounds("kana").__getitem__, found)) if "".join(found) == word else ()


def of_latin(word: str) -> Morae:
    """The morae of a word, or none if it is not romanised Japanese."""
    word = re.sub("m(?=[bmp])", NASAL, word)
    word = re.sub("oh(?![aiueoy])", "o", word)
    word = re.sub(r"([kstpgdbzfhjc])(?=\1)|t(?=ch)", DOUBLING, word)
    found = _mora_pattern("latin").findall(word)
    kunrei = _sounds("kunrei")
    return tuple(kunrei.get(mora, mora) for mora in found) if "".join(found) == word else ()


def sound(morae: Morae) -> str:
    return re.sub("(?<=o)[ou]|(?<=u)u", "", "".join(morae))


def _differ_in_pinyin(written: str, heard: str) -> bool:
    return written != heard and pinyin.is_plain(written) and pinyin.is_plain(heard)


def _latin_morae() -> Iterator[tuple[str, str, float]]:
    for mora in _hepburn():
        yield mora, mora, 0.0
    for written, mora in _sounds("archaic").items():
        yield written, mora, ARCHAIC_COST
    for written, mora in _sounds("kunrei").items():
        yield written, mora, CLEAR_COST if _differ_in_pinyin(written, mora) else KUNREI_COST


def _kunrei_in_context() -> Iterator[Piece]:
    """Hu alone may be Chinese, and is not Fu. Beside a mora that pinyin lacks, it is Kunrei."""
    for written, mora in _sounds("kunrei").items():
        for other in _hepburn():
            if _differ_in_pinyin(written, mora) and not pinyin.is_plain(other) and len(other) > 1:
                yield Piece(LANGUAGE, other + written, other + mora, KUNREI_COST)
                yield Piece(LANGUAGE, written + other, mora + other, KUNREI_COST)


def _latin() -> Iterator[Piece]:
    yield Piece(LANGUAGE, NASAL, NASAL, 0.0)
    yield from _kunrei_in_context()
    for written, mora, cost in _latin_morae():
        forms = [(written, mora)]
        if written[0] in "kstpgdbzfhjc":
            forms.append((written[0] + written, DOUBLING + mora))
        if written.startswith("ch"):
            forms.append(("t" + written, DOUBLING + mora))
        if written[0] in "bmp":
            forms.append(("m" + written, NASAL + mora))
        for form, heard in forms:
            yield Piece(LANGUAGE, form, heard, cost)
            for letter, extra in LATIN_LENGTHENINGS[mora[-1]].items():
                floor = CLEAR_COST if _differ_in_pinyin(form + letter, heard) else 0.0
                yield Piece(LANGUAGE, form + letter, heard, max(cost + extra, floor))


def _kana() -> Iterator[Piece]:
    for written, mora in _sounds("kana").items():
        for ending in ("", LONG_MARK, *KANA_LENGTHENINGS.get(mora[-1], "")):
            yield Piece(LANGUAGE, written + ending, mora, 0.0)
    for mora, forms in sections("japanese")["irregular"].items():
        for written in forms:
            yield Piece(LANGUAGE, written, mora, IRREGULAR_COST)


def pieces() -> Iterator[Piece]:
    yield from _latin()
    yield from _kana()
