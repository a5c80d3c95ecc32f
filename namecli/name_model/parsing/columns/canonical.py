"""The canonical text of each cell of a column.

Spaces cut a cell into chunks, and so do commas that are not between digits. A chunk nearly always
gives the same tokens in any cell. One that `_MOVES` accepts is just replaced character by
character. Any other is lexed once, and only a cell whose chunks show that they bear on each other
is lexed whole.
"""

import unicodedata
from functools import cache

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.parsing.results import grammars_of
from namecli.name_model.parsing.tokenizer import characters, look_alikes, mojibake, placeholders
from namecli.name_model.parsing.tokenizer.affixes import affixes
from namecli.name_model.parsing.tokenizer.lexer import lex, needs_context
from namecli.name_model.parsing.tokenizer.scanner import scan
from namecli.name_model.parsing.tokens import CAPITALS_SIGN, TIE_SIGN

# What a character or a chunk tells about its cell. `column_tokenizer.cpp` has them too.
_LOWER_CASE = 1
_UPPER_CASE = 2
_LATIN = 4
_CYRILLIC_OR_GREEK = 8
_SCRIPTS = _LATIN | _CYRILLIC_OR_GREEK
_NEEDS_CONTEXT = 16
_NAMED = 32
_ENDS_WORD = 64
_STARTS_PAIR = 128
_ENDS_PAIR = 256
"""A chunk in which this follows the one above is lexed, whatever `_MOVES` says."""

_KINDS = _END, _OTHER, _CASED, _CASELESS, _HEBREW, _DIGIT, _APOSTROPHE, _TIE, _MARK = range(9)
_KIND_OF_CLASS = {
    **dict.fromkeys((characters.LOWER, characters.UPPER), _CASED),
    **dict.fromkeys(',()" ', _MARK),
    characters.CASELESS: _CASELESS,
    characters.HEBREW: _HEBREW,
    characters.DIGIT: _DIGIT,
    "'": _APOSTROPHE,
    "-": _TIE,
}

_COMMONEST = frozenset(",-'()abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
"""None is unusual, and asking would compile patterns that most names do not need."""

_A_WORD = {_CASED: "cased 1", _CASELESS: "caseless 1", _HEBREW: "hebrew 1", _DIGIT: "number"}
_NO_MORE = {_MARK: "marks", _END: "marks"}
_MOVES: dict[str, dict[int, str]] = {
    "refused": {},
    "start": {**_A_WORD, _MARK: "start", _END: "marks"},
    "cased 1": {_CASED: "cased", _APOSTROPHE: "apostrophe"},
    "cased": {_CASED: "cased", _APOSTROPHE: "apostrophe", _TIE: "tie", **_NO_MORE},
    "apostrophe": {_CASED: "cased"},
    "caseless 1": {_CASELESS: "caseless"},
    "caseless": {_CASELESS: "caseless", _TIE: "tie", **_NO_MORE},
    "hebrew 1": {_HEBREW: "hebrew"},
    "hebrew": {_HEBREW: "hebrew", _TIE: "tie", **_NO_MORE},
    "number": {_DIGIT: "number", **_NO_MORE},
    "tie": _A_WORD,
    "marks": _NO_MORE,
}
"""Accepts words of two letters or more, tied by hyphens, with brackets, quotes or commas around."""


def tokenize_all(cells: Strings, kind: str = "auto") -> Strings:
    """Cells with equal texts have equal readings, and one that holds no name has an empty text."""
    grammars_of(kind)
    return _rewriter().tokenize(cells)


@cache
def _rewriter() -> core.ColumnTokenizer:
    states = list(_MOVES)
    moves = (states.index(row.get(kind, "refused")) for row in _MOVES.values() for kind in _KINDS)
    rules = {
        "character": _character,
        "chunk": _chunk,
        "cell": _cell,
        "moves": bytes(moves),
        "kinds": len(_KINDS),
        "meaningless": Strings(placeholders.vocabulary()),
        "capitals_sign": CAPITALS_SIGN,
    }
    return core.ColumnTokenizer(rules)


def _character(point: int) -> tuple[str, int, int]:
    """Its replacement, its signs and its kind."""
    character = chr(point)
    letter_class, text = characters.classes_of(character), characters.fold(character)
    kind = _KIND_OF_CLASS.get(letter_class, _OTHER)
    signs = _signs_of(character)
    if not character.isascii():
        signs |= _STARTS_PAIR if mojibake.STARTS_A_SIGN.match(character) else 0
        signs |= _ENDS_PAIR if mojibake.CONTINUES_A_SIGN.match(character) else 0
    if character not in _COMMONEST and _is_unusual(character):
        return "", signs, _OTHER
    if kind == _TIE:
        return f"{TIE_SIGN} ", signs | _ENDS_WORD, kind
    if kind == _MARK:
        return f" {letter_class} ", signs | _ENDS_WORD, _OTHER if signs & _SCRIPTS else kind
    return text, signs, kind if text.isalnum() or kind == _APOSTROPHE else _OTHER


def _is_unusual(character: str) -> bool:
    """Whether it may do more to a word than stand in it."""
    return (
        needs_context(f"a{character}a")
        or not unicodedata.is_normalized("NFC", character)
        or not _affix_letters().isdisjoint(characters.fold(character))
    )


@cache
def _affix_letters() -> frozenset[str]:
    """A word without these has nothing attached."""
    prefixes, suffixes = affixes()
    return frozenset(affix[0] for affix in prefixes + suffixes)


def _chunk(chunk: str) -> tuple[str, int, int]:
    """Its tokens, its signs and the number of its words."""
    tokens = [token.value for token in scan(chunk)]
    words = placeholders.words_of(tokens)
    signs = _signs_of(chunk)
    signs |= _NEEDS_CONTEXT if needs_context(chunk) else 0
    signs |= 0 if placeholders.vocabulary().issuperset(words) else _NAMED
    return " ".join(tokens), signs, len(words)


def _cell(cell: str) -> str:
    return " ".join([token.value for token in lex(cell).tokens])


def _signs_of(text: str) -> int:
    classes = characters.classes_of(text)
    return (
        (_LOWER_CASE if characters.LOWER in classes else 0)
        | (_UPPER_CASE if characters.UPPER in classes else 0)
        | (_LATIN if look_alikes.LATIN.search(text) else 0)
        | (_CYRILLIC_OR_GREEK if look_alikes.CYRILLIC_OR_GREEK.search(text) else 0)
    )
