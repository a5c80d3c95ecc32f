"""Phonetic keys, which give similar names equal codes. They serve `encode` and blocking.

Most keys are a function from a non-empty word of the capitals A to Z to its codes, joined by
spaces. A key that needs a model is a `LearnedKey`, and one that does its own normalisation is a
`NameKey`. Start with `encoder.py`, which applies all three sorts to real names.

To add a key, write it in a new file, and add a line to `KEYS` below.
"""

from typing import TYPE_CHECKING

from namecli.runtime.registry import Entry, Registry

if TYPE_CHECKING:
    from collections.abc import Callable

    from namecli.phonetics.keys.encoder import LearnedKey, NameKey

KEYS: "Registry[Callable[[str], str] | type[LearnedKey | NameKey]]" = Registry(
    "key",
    __name__,
    Entry("soundex", "soundex:soundex", "Russell's first letter and three digits."),
    Entry("fuzzy-soundex", "fuzzy_soundex:fuzzy_soundex", "Soundex after rewriting letter groups."),
    Entry("celko", "celko:celko", "Celko's Soundex: up to four letters."),
    Entry("fusion", "fusion:fusion", "Eleven codes: Fuzzy, Celko and Russell at several lengths."),
    Entry("mra", "mra:mra", "The match rating codex: up to six letters."),
    Entry("phonex", "phonex:phonex", "Lait and Randell's broader Soundex, for British surnames."),
    Entry("phonix", "phonix:phonix", "Gadd's spelling rewrites, then a letter and three digits."),
    Entry("cologne", "cologne:cologne", "Postel's digits, for German names."),
    Entry(
        "daitch-mokotoff",
        "daitch_mokotoff:daitch_mokotoff",
        "Six digits for each reading, for Slavic and Yiddish names.",
    ),
    Entry("nysiis", "nysiis:nysiis", "New York State's key, which keeps the places of vowels."),
    Entry("metaphone", "metaphone:metaphone", "The consonant sounds of English spelling."),
    Entry(
        "double-metaphone",
        "double_metaphone:double_metaphone",
        "Metaphone for names of many origins: one or two codes.",
    ),
    Entry("pronunciation", "pronunciation:PronunciationKey", "Phonemes, by default in English."),
    Entry("etk", "etk:EtkKey", "Keys learned by `namecli train etk`; needs --model."),
)
