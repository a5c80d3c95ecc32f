"""Invents Devanagari and Thai spellings, of which the sources have few.

Russian writes foreign names by their sound, so its spellings stand in for pronunciations. Where
writers of the target script differ, one of their spellings is drawn at random.
"""

import re
from collections.abc import Iterator
from random import Random

from tools.builders import LISTS, lines_of

_SOUNDS = re.compile("дж|дз|кс|.")
_SYLLABLES = re.compile("([^аэиоу]*)([аэиоу]й?(?![аэиоу])|[аэиоу]|$)")
_IOTATED = {"я": "йа", "ю": "йу", "ё": "э", "е": "э", "ы": "и", "ь": "", "ъ": "", "щ": "шч"}


def _table(text: str) -> dict[str, list[str]]:
    """`sound:spelling,spelling`, where a repeated spelling is a likelier one."""
    return {entry.split(":")[0]: entry.split(":")[1].split(",") for entry in text.split()}


_DEVANAGARI = _table(
    "б:ब в:व,व,व्ह г:ग д:ड,ड,द ж:ज,झ,ज़ з:ज,ज़,झ,स й:य к:क л:ल м:म н:न п:प р:र с:स т:ट,ट,त,थ"
    " ф:फ,फ़ х:ह,ह,ख ц:त्स,ट्स,स ч:च ш:श,श,ष дж:ज дз:ज кс:क्स,क्स,क्ष"
)
_DEVANAGARI_SIGNS = _table(
    "а:ा,ा,,ॅ,ै э:े,े,े,ै, и:ि,ि,ी о:ो,ो,ॉ, у:ु,ू ай:ाइ,ाय,ै эй:े,ेय ий:ी ой:ॉय,ोई уй:ुई"
)
_DEVANAGARI_VOWELS = _table("а:आ,अ,ए,ॲ э:ए,ऐ и:इ,ई о:ओ,ऑ у:उ,ऊ ай:आइ,आय эй:ए ий:ई ой:ओय уй:उई")

_THAI = _table(
    "б:บ в:ว,ว,ฟ г:ก д:ด ж:ฌ,จ з:ซ,ส й:ย к:ค,ก л:ล м:ม н:น п:ป,พ р:ร с:ซ,ส,ส т:ต,ท,ท,ธ"
    " ф:ฟ х:ฮ,ฮ,ห,ค ц:ตซ,ซ ч:ช ш:ช дж:จ дз:ซ кс:กซ"
)
# The dash stands for the consonants, which some vowels are written before.
_THAI_VOWELS = _table(
    "а:-า,-า,-ั,แ-,-ะ э:เ-,เ-,เ-็,แ-,เ-อ,เ-ิ и:-ิ,-ี о:โ-,โ-,-อ,-็อ,-ั у:-ุ,-ู"
    " ай:ไ-,-าย эй:เ-,เ-ย์ ий:-ี ой:-อย уй:-ุย"
)
_SILENT = "์"


def _syllables(russian: str) -> list[tuple[list[str], str]]:
    """Each run of consonants with the vowel after it, which the last may lack."""
    plain = re.sub(r"(.)\1", r"\1", "".join(_IOTATED.get(letter, letter) for letter in russian))
    return [
        (_SOUNDS.findall(run), vowel) for run, vowel in _SYLLABLES.findall(plain) if run or vowel
    ]


def can_transcribe(russian: str) -> bool:
    return re.fullmatch("[а-яё]{2,}", russian) is not None


def devanagari(russian: str, rng: Random) -> str:
    written = ""
    for sounds, vowel in _syllables(russian):
        if written and len(sounds) > 1 and sounds[0] in "нм" and rng.random() < 0.6:
            written, sounds = written + "ं", sounds[1:]
        for position, sound in enumerate(sounds):
            written += "्" * (position > 0 and rng.random() < 0.8) + rng.choice(_DEVANAGARI[sound])
        if vowel:
            written += rng.choice((_DEVANAGARI_SIGNS if sounds else _DEVANAGARI_VOWELS)[vowel])
    return written


def thai(russian: str, rng: Random) -> str:
    written = ""
    for sounds, vowel in _syllables(russian):
        has_cluster = len(sounds) > 1 and sounds[-1] in "рл" and sounds[-2] not in "рлнм"
        split = max(0, len(sounds) - 1 - has_cluster) if vowel else len(sounds)
        for position, sound in enumerate(sounds[:split]):
            is_silent = written and (sound == "р" or (position > 0 and rng.random() < 0.7))
            is_nasal = sound == "н" and sounds[position + 1 : position + 2] in (["г"], ["к"])
            written += "ง" if is_nasal else rng.choice(_THAI[sound]) + _SILENT * bool(is_silent)
        if vowel:
            onset = "".join(rng.choice(_THAI[sound]) for sound in sounds[split:]) or "อ"
            written += rng.choice(_THAI_VOWELS[vowel]).replace("-", onset)
    return written


def thai_names(count: int, rng: Random) -> Iterator[tuple[str, str]]:
    """Thai's own names keep their Sanskrit spelling, and are put together from a stock of parts."""
    parts = list(_table(" ".join(lines_of(LISTS / "thai.txt"))).items())
    for _ in range(count):
        chosen = rng.choices(parts, k=rng.choice([1, 2, 2, 2, 3]))
        yield "".join(rng.choice(latin) for _, latin in chosen), "".join(own for own, _ in chosen)
