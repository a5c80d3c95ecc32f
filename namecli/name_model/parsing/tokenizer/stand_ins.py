"""Repairs letters that were typed as digits, or lost and replaced by `_` or `*`.

The text keeps its length. A letter that cannot be known becomes `?`.
"""

import re
from functools import lru_cache

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon

_LETTERS = "A-Za-zÀ-ɏЀ-ԯ"
_TRIGGERS = lazy_regex(rf"[_*]|[013-9](?:[{_LETTERS}]|(?<=[{_LETTERS}].))")
"""A quick test: text that does not match this needs no repair."""

_WORD = lazy_regex(rf"(?<![^\W_])[{_LETTERS}]*+[0-9][0-9{_LETTERS}]*+(?![^\W_])")
_DIGITS = lazy_regex(r"\d+")
_CYRILLIC = lazy_regex("[Ѐ-ԯ]")
_LATIN_FOR = dict(zip("013456789", "oieas?tbg", strict=True))
"""A 6 may be b or g. A 2 is left alone, since it is the word `to` more often than a z."""
_CYRILLIC_FOR = dict(zip("03468", "озчбв", strict=True))
_LONGEST_RUN = 2
_FEWEST_LETTERS = 3
"""In a word with fewer letters, a digit is taken to be intended: B2B, H2O."""
_INNER = lazy_regex(r"[^\W\d_]\d++(?=[^\W\d_])")
_BETWEEN_WORDS = lazy_regex(r"\d[A-ZА-Я]")
"""In a word of mixed case, a digit before a capital is intended: Care4Kids."""
_AT_AN_EDGE = lazy_regex(r"^[05](?=[A-Za-z]{3})|^[0346](?=[Ѐ-ԯ]{3})|(?<=[A-Za-zЀ-ԯ]{3})0$")
"""The digits that stand for a letter at the edge of a word even if no other digit does."""
_ORDINAL = lazy_regex(r"(?i:\d+(?:st|nd|rd|th|er|re|eme))")
_BESIDE_A_VOWEL = lazy_regex("[aeiouyAEIOUY034]")
_PIECES = lazy_regex(r"(?<![\w*])[^\W\d_]*+(?:[_*][^\W\d_]*+)++(?![\w*])")
_MARK = lazy_regex("[_*]")
_LONGEST_FRAGMENT = 3


def may_apply(chunk: str) -> bool:
    """Whether a cell with this chunk may need a repair."""
    return "_" in chunk or "*" in chunk or restore_letters(chunk) != chunk


def restore_letters(text: str) -> str:
    if not _TRIGGERS.search(text):
        return text
    if "_" in text or "*" in text:
        has_spaces = " " in text.strip()
        text = _PIECES.sub(lambda word: _with_lost_letters(word[0], has_spaces), text)
    is_tampered = any(map(_is_tampered, _WORD.findall(text)))
    return _WORD.sub(lambda word: _digits_to_letters(word[0], is_tampered), text)


def _with_lost_letters(word: str, has_spaces: bool) -> str:
    """Turns `M_ller` into `M?ller`, and leaves `john_smith`, `E*TRADE` and `Smith*` alone."""
    pieces = _MARK.split(word)
    if "" in pieces[1:-1] or "*" in (word[0], word[-1]) or not (pieces[0] or pieces[-1]):
        return word
    letters = "".join(pieces)
    lists = lexicon()
    is_listed = any(
        pieces[0].lower() in lists.sets[name] for name in ("card processors", "generic words")
    )
    if len(letters) < _FEWEST_LETTERS or is_listed:
        return word
    is_one_word = letters[1:].islower() and letters[0].isupper()
    if letters.isupper() or letters.islower():
        is_prefix = "*" in word and pieces[0] in ("E", "e", "I", "i", "A", "a")
        is_short = min(map(len, pieces)) <= _LONGEST_FRAGMENT
        are_words = len(pieces[0]) > _LONGEST_FRAGMENT and pieces[-1].lower() in lists.legal_codes
        is_one_word = has_spaces and is_short and not is_prefix and not are_words
    return _MARK.sub("?", word) if is_one_word else word


def _letters_for(word: str) -> dict[str, str]:
    return _CYRILLIC_FOR if _CYRILLIC.search(word) else _LATIN_FOR


def _can_be_letters(word: str) -> bool:
    runs = _DIGITS.findall(word)
    letters = sum(map(str.isalpha, word))
    allowed = "".join(_letters_for(word))
    if letters < _FEWEST_LETTERS:  # The digits must then be vowels, as in M4R14 and not in H5N1.
        allowed = "0" if _CYRILLIC.search(word) else "0134"
    return (
        letters >= _FEWEST_LETTERS - 1
        and len(word) > _FEWEST_LETTERS
        and all(len(run) <= _LONGEST_RUN and not run.strip(allowed) for run in runs)
        and not _ORDINAL.fullmatch(word)
        and (word.isupper() or not _BETWEEN_WORDS.search(word, 1))
    )


@lru_cache(maxsize=1024)
def _is_tampered(word: str) -> bool:
    return bool(_INNER.search(word)) and _can_be_letters(word)


@lru_cache(maxsize=1024)
def _digits_to_letters(word: str, is_tampered: bool) -> str:
    """Turns Har0ld into Harold, unless some digits would remain.

    Most digits at the edge of a word are meant, unless the cell has one inside a word too.
    """

    def letters(run: re.Match[str]) -> str:
        if run[0] == "11":
            return "ll"
        return "".join(letter(at) for at in range(*run.span()))

    def letter(at: int) -> str:
        # Beside a vowel, 1 may be l or i (Wi1son, Mar1a), so it becomes an unreadable letter.
        if word[at] == "1" and _BESIDE_A_VOWEL.search(word, max(at - 1, 0), at + 2):
            return "?"
        return _letters_for(word)[word[at]]

    if not _can_be_letters(word):
        return word
    repaired = (_DIGITS if is_tampered else _AT_AN_EDGE).sub(letters, word)
    if any(map(str.isdigit, repaired)):
        return word
    return repaired.upper() if word.isupper() and len(word.upper()) == len(word) else repaired
