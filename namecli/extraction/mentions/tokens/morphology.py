"""What a sentence adds to a name: a possessive, a Korean particle, a prefix or a case ending."""

import re
import unicodedata
from collections import defaultdict
from functools import cache
from typing import TypeAlias

from namecli.extraction.mentions.tokens import dictionary
from namecli.extraction.mentions.tokens.classes import class_of
from namecli.name_model.parsing.tokenizer.characters import HANGUL
from namecli.text.characters import APOSTROPHES

Stems: TypeAlias = tuple[tuple[str, ...], ...]
"""For each gender, the nominatives that a word may have."""

_APOSTROPHE = f"[{''.join(sorted(APOSTROPHES))}]"
_POSSESSIVE = re.compile(f"(?<=.){_APOSTROPHE}[sS]$")
_TURKISH = "(?:l[ae]r)?[yn]?(?:[aeıiuü]|[ıiuü]n|[dt][ae](?:n|ki)?|l[ae]|[dt][ıiuü]r?)|l[ae]r"
_AFTER_APOSTROPHE = re.compile(f"(?<=...){_APOSTROPHE}(?:{_TURKISH}|ll|d)$")
_FOOTNOTE = re.compile(r"(?<=[^\W\d]{3})[0-9¹²³⁰-⁹]{1,2}$")
_CODE = re.compile(r"\w*[0-9]{2}(?=[^\W\d]{3,}$)")
_ELIDED = re.compile(f"(?:[dlL]|qu|(?:d|d[ae]l|nel|sul|al)l){_APOSTROPHE}(?=...)")
_SLAVIC_LETTER = re.compile("[ąęłěřů]|^[a-zčćšž]*[čćšž]")
_SHORTEST_STEM = 3
_SHORTEST_KOREAN = 2
_MOST_PARTICLES = 3


def possessive_size(word: str) -> int:
    return 2 if _POSSESSIVE.search(word) else 0


def suffix_sizes(word: str) -> list[int]:
    """The lengths of the suffixes that may follow a name in this word.

    They are a footnote's number, a Turkish suffix (`Erdoğan'ın`), or Korean particles
    (`김민준에게는`).
    """
    if note := _FOOTNOTE.search(word):
        return [len(note[0])]
    if suffix := _AFTER_APOSTROPHE.search(word):
        return [len(suffix[0])]
    if class_of(word[-1]) != HANGUL:
        return []
    particles = dictionary.sections()["korean particles"]
    sizes = {0}
    for _ in range(_MOST_PARTICLES):
        sizes |= {
            longer
            for size in sizes
            for longer in range(size + 1, len(word) - _SHORTEST_KOREAN + 1)
            if word[-longer : len(word) - size] in particles
        }
    return sorted(sizes - {0})


def elision_size(word: str) -> int:
    """The length of an elided article or preposition, as in French `d'Ivan`."""
    elided = _ELIDED.match(word)
    return elided.end() if elided else 0


def prefix_sizes(word: str) -> list[int]:
    """The lengths of possible Arabic or Hebrew prefixes, or of a code as in `INV2231SERGEI`."""
    if code := _CODE.match(word):
        return [code.end()]
    prefixes = dictionary.sections()["prefixes"]
    return [n for n in (1, 2) if word[:n] in prefixes and len(word) - n >= _SHORTEST_STEM]


def is_slavic(word: str) -> bool:
    """Whether a word in Latin letters indicates a Slavic language, in which names are declined."""
    endings, words = _slavic_signs()
    has_letter = not word.isascii() and bool(_SLAVIC_LETTER.search(word))
    return has_letter or word in words or word.endswith(endings)


@cache
def _slavic_signs() -> tuple[tuple[str, ...], frozenset[str]]:
    lists = dictionary.sections()
    words = lists["function slavic"] - lists["function"] - lists["common"] - dictionary.english()
    return tuple(lists["slavic sign endings"]), words


@cache
def _declensions(heading: str) -> list[dict[str, list[str]]]:
    genders = defaultdict[str, dict[str, list[str]]](dict)
    for section, gender, rules in dictionary.entries():
        for rule in rules if section == heading else ():
            ending, replacement = rule.split(">")
            genders[gender].setdefault(ending, []).append(replacement)
    return list(genders.values())


def stems(word: str, in_latin: bool) -> Stems:
    """The word's possible nominatives. Empty if it has no case ending, and so suits any gender."""
    word = unicodedata.normalize("NFC", word).lower()
    found = tuple(
        tuple(
            dict.fromkeys(
                stem
                for cut in range(1, len(word))
                for replacement in rules.get(word[cut:], ())
                if len(stem := word[:cut] + replacement) >= _SHORTEST_STEM
            )
        )
        for rules in _declensions("latin declension" if in_latin else "declension")
    )
    return found if any(found) else ()
