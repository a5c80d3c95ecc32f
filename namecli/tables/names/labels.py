"""What a header says about its column: a part of the name, a whole name, or something else."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

# The roles. Each is a section of `labels.txt`, where it is explained.
GIVEN, MIDDLE, PARTICLE, FAMILY, SUFFIX = "given", "middle", "particle", "family", "suffix"
FURTHER, FULL, NAME, PARTY = "further", "full", "name", "party"
ANOTHER, FATHER, OTHER = "another", "father", "other"
UNKNOWN = ""

PARTS = (GIVEN, MIDDLE, PARTICLE, FAMILY, SUFFIX)
"""In the order in which they are joined."""
ENDS = (GIVEN, FAMILY)
"""A name that lacks either of these is half a name."""
NAME_ROLES = (GIVEN, MIDDLE, PARTICLE, FAMILY, FURTHER, FULL, NAME)

_LONGEST_HEADER = 100
_LONGEST_TERM = 4
_SHORTEST_ENDING = 6
_ACCENTS = "[\u0300-\u036f\u0653-\u0655]"
_PLAIN_LETTERS = str.maketrans("ıøłđ", "iold")
_PLAIN_PUNCTUATION = str.maketrans("’【】", "'[]")
_BETWEEN_WORDS = re.compile(r"[\x00-/:-@\[-`{-\x7f]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*]")
_REMARKS = frozenset(["required", "optional", "mandatory", "the", "s"])
_CONJUNCTIONS = frozenset(["and", "und", "et", "en", "y", "e", "i", "ve"])
_NO_HEADER = re.compile(r"|unnamed\d*|duplicated\d+|(column|field|col|c|v|x)?\d+")
"""What programs put in place of a blank header."""


class Label(NamedTuple):
    role: str
    is_qualified: bool = False
    """Whether it has further words, as `Supplier Name` and `agent_first_name` do."""
    number: int | None = None
    """The 2 of `Name 2`."""
    is_weak: bool = False
    """Whether the words often mean something else, as `last` does."""
    part: str = UNKNOWN
    """The role within somebody else's name: `FAMILY` for `mother_last_name`."""


def other_end(role: str) -> str:
    return FAMILY if role == GIVEN else GIVEN


def _folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    plain = re.sub(_ACCENTS, "", unicodedata.normalize("NFKD", text))
    return plain.casefold().translate(_PLAIN_LETTERS)


def folded_words(header: str) -> list[str]:
    text = unicodedata.normalize("NFKC", header[:_LONGEST_HEADER]).translate(_PLAIN_PUNCTUATION)
    return [*filter(None, map(_folded, _BETWEEN_WORDS.split(text)))]


@cache
def _sections() -> dict[str, frozenset[str]]:
    """Each section's terms, folded and without spaces."""
    text = _folded(Path(__file__).with_name("labels.txt").read_text("utf-8"))
    sections = {}
    for section in text.split("\n[")[1:]:
        title, _, body = section.partition("]\n")
        lines = ",".join(line for line in body.splitlines() if not line.startswith("#"))
        sections[title] = frozenset(lines.replace(" ", "").replace("'", "").split(",")) - {""}
    return sections


def _is_in(section: str, term: str) -> bool:
    terms = _sections()[section]
    return term in terms or (len(term) > 3 and term.removesuffix("s") in terms)


def _exact_role(key: str) -> str:
    return next((role for role in (*PARTS, FURTHER, FULL, NAME) if _is_in(role, key)), UNKNOWN)


def _terms(words: list[str]) -> Iterator[str]:
    """The runs of consecutive words, and the endings of a compound such as `custlastname`."""
    for size in range(_LONGEST_TERM, 0, -1):
        yield from ("".join(words[i : i + size]) for i in range(len(words) - size + 1))
    for word in words:
        shortest = _SHORTEST_ENDING if word.isascii() else 2 if word[-1] > "\u2e7f" else len(word)
        yield from (word[i:] for i in range(1, len(word) - shortest + 1))


def _inner_label(words: list[str]) -> Label:
    """The label of a header that is no term by itself, leaving aside whose name it is."""
    roles = [*filter(None, map(_exact_role, _terms(words)))]
    ends = {role for role in ENDS if role in roles}
    if FULL in roles or len(ends) == 2 or (ends and not _CONJUNCTIONS.isdisjoint(words[1:-1])):
        return Label(FULL, True)
    at_the_end = [r for r in (GIVEN, MIDDLE, FAMILY) if _is_in(f"{r} at the end", words[-1])]
    if roles and roles[0] != NAME:
        return Label(FULL if {*at_the_end, *ends} == {GIVEN, FAMILY} else roles[0], True)
    if at_the_end:
        return Label(at_the_end[0], len(words) > 1, is_weak=True)
    is_name = any(_is_in(NAME, word) and not _is_in("also a name", word) for word in words)
    if is_name or words[-1] == "nm" or words[-1].removesuffix("s").endswith("name"):
        is_head = words[-1].removesuffix("s").endswith("name") or words[:2] == ["name", "of"]
        return Label(NAME, True, is_weak=not is_head)
    return Label(PARTY if len(words) == 1 and _is_in(PARTY, words[0]) else UNKNOWN)


def _is_glued_to_name(section: str, word: str) -> bool:
    """As `file` is in `filename`."""
    return _is_in(section, word.removesuffix("s").removesuffix("name")) or _is_in(section, word)


@lru_cache(maxsize=1024)
def label_of(header: str) -> Label:
    words = [word for word in folded_words(header) if word not in _REMARKS]
    if role := _exact_role("".join(words)):
        return Label(role)
    if is_blank_header(header) or not words:
        return Label(UNKNOWN)
    number = None
    if len(words) > 1 and words[-1].isdecimal() and len(words[-1]) < 3:
        number = int(words.pop())
        if role := _exact_role("".join(words)):
            return Label(role, number=number)
    inner = _inner_label(words)._replace(number=number)
    for role in (FATHER, ANOTHER):
        if any(_is_glued_to_name(role, word) for word in words):
            return Label(role, True, part=inner.role)
    header = header[:_LONGEST_HEADER]
    bare = _BRACKETS.sub(" ", header)
    if bare != header and inner.role in (NAME, FULL) and label_of(bare).role in (NAME, FULL):
        return label_of(bare)._replace(role=inner.role)  # as for `Name (as on ID)`
    return Label(OTHER) if _is_something_else(words, inner, bare == header) else inner


def _is_something_else(words: list[str], inner: Label, has_no_remark: bool) -> bool:
    """`user_last_name` is a name, and `user_name` and `last_name_id` are not."""
    is_part = inner.role in PARTS and not inner.is_weak
    if not is_part and any(_is_glued_to_name(OTHER, word) for word in words):
        return True
    heads = words if inner.role == UNKNOWN else words[-1:] * has_no_remark
    return any(_is_in(OTHER, word) or _is_in("other alone", word) for word in heads)


def is_blank_header(header: str) -> bool:
    return _NO_HEADER.fullmatch("".join(folded_words(header))) is not None


def is_never_a_part(header: str) -> bool:
    """Whether it stands over aliases or kinds of party. It may be numbered, as `Alias 2` is."""
    return _is_in("never a part", "".join(folded_words(header)).rstrip("0123456789"))


def is_subject(header: str) -> bool:
    """Whether it stands over the people whom the rows are about, as `Attendee` does."""
    return _is_in("subject", "".join(folded_words(header)))


def is_name_term(cell: str) -> bool:
    """Whether the cell is a header of names in some language, and cannot be a name itself."""
    key = "".join(folded_words(cell))
    return _exact_role(key) in NAME_ROLES and not _is_in("also a name", key)
