"""Finds the names that a list writes inside another name, or inside a note."""

import re
from collections.abc import Iterator
from itertools import groupby
from unicodedata import category

_ORIGINAL_SCRIPT = r"(?:(?:name )?(?:in )?original script\b:?|\bin (?-i:[A-Z][a-z]+):)"
_ANOTHER_NAME = re.compile(
    r"(?<=[\s(\[])(?:"
    r"(?:and (?:its )?)?(?:subordinate|affiliated) (?:institution|entity)\b *[-–:]?"
    r"|[af]\.k\.a\b\.?:?|(?:(?<=[(\[])|(?<=, ))[af]ka "
    r"|(?:also|formerly|previously) (?:known|listed) as\b|(?<=\()formerly "
    rf"|{_ORIGINAL_SCRIPT}"
    r"|(?P<prose>including )(?:branches:)?"
    r")",
    re.IGNORECASE,
)
"""The words that introduce a further name."""
_SCOPE = re.compile(r",? and (?:all|any|its) (?-i:[a-z]).*|\. +This includes .*", re.IGNORECASE)
"""The legal wording that extends a listing, as in `Voltrex, and its sub-units and successors`."""
_BETWEEN_ITEMS = re.compile(r", (?:and )?(?=\S+ )")
"""Not the comma before a last word, which may be a legal form."""
_LONGEST_ABBREVIATION = len("Corp.")
_LAST_LATIN, _LATIN_ADDITIONAL = "\u036f", ("\u1e00", "\u1eff")


def _trimmed(text: str) -> str:
    """Without the brackets and punctuation that joined it to the rest of the name."""
    for opening, closing in ("()", "[]"):
        if text.count(closing) > text.count(opening):
            text = text[: text.rindex(closing)]
    text = _SCOPE.sub("", text).strip(" ,;:-–([").removeprefix(". ")
    is_abbreviated = len(text.rpartition(" ")[2]) <= _LONGEST_ABBREVIATION
    return text if is_abbreviated and not text.endswith(").") else text.removesuffix(".")


def names_within(name: str) -> list[str]:
    """`Northland` and `Voltrex` for `Northland. Subordinate Institution - Voltrex`.

    A name that is nothing but one name gives none.
    """
    first, *rest = _ANOTHER_NAME.split(name)
    found = [_trimmed(first)] if rest or _SCOPE.search(name) else []
    found += _each_script(found[0] if found else name)
    for is_prose, text in zip(rest[::2], rest[1::2], strict=True):
        text = _trimmed(text).removeprefix("the ")
        if not is_prose:
            found.append(text)
        elif not name.isupper():  # Only its capital tells a name from a description here.
            found += (item for item in _BETWEEN_ITEMS.split(text) if item[:1].isupper())
    return [text for text in found if any(map(str.isalpha, text))]


def _each_script(name: str) -> list[str]:
    """The two halves of a name in Latin letters that is followed by the same in its own script."""
    if name.isascii():
        return []
    runs = [(is_foreign, [*words]) for is_foreign, words in groupby(name.split(), _is_foreign)]
    if [is_foreign for is_foreign, _ in runs] != [False, True]:
        return []
    latin, own = runs[0][1], runs[1][1]
    is_whole = len(latin) > 1 and (len(own) > 1 or own[0].startswith("("))
    return [" ".join(latin), _trimmed(" ".join(own).removeprefix("("))] if is_whole else []


def _is_latin(letter: str) -> bool:
    return letter <= _LAST_LATIN or _LATIN_ADDITIONAL[0] <= letter <= _LATIN_ADDITIONAL[1]


def _is_foreign(word: str) -> bool:
    return any(category(c) in ("Lo", "Lu", "Ll") and not _is_latin(c) for c in word)


def names_in_note(note: str) -> Iterator[str]:
    """What follows `original script:` in a note, and any run of words that are not Latin."""
    for clause in re.split(r"[;()]", note):
        labelled = re.search(rf"{_ORIGINAL_SCRIPT}(?<=:)(.+)", clause, re.IGNORECASE)
        if labelled and not _is_foreign(labelled[1]):
            yield labelled[1].strip(" .,")
        for is_foreign, words in groupby(re.findall(r"[^\s:,]+|,", clause), _is_foreign):
            if is_foreign:
                yield " ".join(words).strip(" .\"'“”")
