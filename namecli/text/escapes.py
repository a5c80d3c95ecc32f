r"""Rules that decode the escapes of JSON, URLs, HTML and e-mail, for `Rewritten.after`.

The rules in `UNMISTAKABLE` match nothing that occurs in plain text. The others are guesses: `=ED`
is an escape in `Garc=EDa` but not in `NAME=ED`, and `\n` is none in `OFFICE\nigel`.
"""

import binascii
import codecs
import html
import re
from collections.abc import Iterable, Iterator
from typing import TypeAlias

from namecli.text.rewriting import Edit, Rule

_Byte: TypeAlias = tuple[int, int, int]
"""The start and the end of a byte's encoded form, and its value."""

# Each pattern starts with a literal character, which `re` finds many times faster than a class.
_UNICODE = re.compile(
    r"\\\\{0,3}(?:u((?i:d[89ab][0-9a-f]{2}))\\{1,4}u((?i:d[c-f][0-9a-f]{2}))"
    r"|u([0-9a-fA-F]{4})|U(000[0-9a-fA-F]{5}))"
)
_BACKSLASH = re.compile(r"""\\(?:\\{0,3}[nNrt"'/]|\\)""")
_CONTROLS = {"n": "\n", "N": "\n", "r": "\r", "t": "\t"}
_ENTITY = re.compile(r"&(?:amp;)?((?i:[a-z]{2,8}|#[0-9]{2,6}|#x[0-9a-f]{2,5});)")
_BYTE_PREFIXES = ("=", "%", r"\\x", r"\\'")
_TAIL = "(?i:{0}[89ab][0-9a-f])"
_UTF8 = f"{{0}}(?i:[cd][0-9a-f]{_TAIL}|e[0-9a-f]{_TAIL}{{{{2}}}}|f[0-4]{_TAIL}{{{{3}}}})"
_UTF8_SEQUENCES = [re.compile(_UTF8.format(prefix)) for prefix in _BYTE_PREFIXES]
_SINGLE_BYTE = re.compile(r"=[0-9A-F]{2}|%[0-9A-Fa-f]{2}|\\[x'][0-9A-Fa-f]{2}")
_NOT_HEX = re.compile("[^0-9A-Fa-f]")
_SOFT_LINE_BREAK = re.compile(r"=[ \t]{0,4}\r?\n")

ENCODED_WORD = re.compile(r"=\?([\w.:-]{1,40})(?:\*[\w-]{1,20})?\?([BbQq])\?([!->@-~ ]{0,990})\?=")
_FOLD = re.compile(r"[ \t]{0,8}(?:\r?\n[ \t]{1,40})?")
_Q_BYTE = re.compile("=[0-9A-Fa-f]{2}|.")

# What Windows-1252 shows for each byte. Its five unassigned bytes are control characters.
_WESTERN = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WESTERN_BYTES = {chr(byte): byte for byte in range(256)} | {c: n for n, c in enumerate(_WESTERN)}
_WESTERN_TAIL = f"[\x80-\xbf{_WESTERN[0x80:0xA0]}]"
_MOJIBAKE = re.compile(
    f"[Â-ï](?:(?<=[Â-ß]){_WESTERN_TAIL}|(?<=[à-ï]){_WESTERN_TAIL}{_WESTERN_TAIL})"
)


def unicode_escapes(text: str) -> Iterator[Edit]:
    r"""`\u00fc`, also as a surrogate pair, and with the doubled backslashes of JSON inside JSON."""
    escapes = [*_UNICODE.finditer(text)]
    if all(escape[0].lstrip("\\").isalpha() for escape in escapes):
        return  # Without a digit in any of them, they may be words, as in `C:\ufabe`.
    for escape in escapes:
        high, low, short, long = escape.groups()
        if high:
            yield *escape.span(), bytes.fromhex(high + low).decode("utf-16-be")
        elif not 0xD800 <= (point := int(short or long, 16)) < 0xE000:
            yield *escape.span(), chr(point)


def backslashes(text: str) -> Iterator[Edit]:
    r"""The short escapes of JSON and of string literals, such as `\n` and `\"`."""
    for escape in _BACKSLASH.finditer(text):
        yield *escape.span(), _CONTROLS.get(escape[0][-1], escape[0][-1])


def entities(text: str) -> Iterator[Edit]:
    """HTML's character references, such as `&uuml;` and `&#252;`, even if escaped twice."""
    for entity in _ENTITY.finditer(text):
        if len(character := html.unescape(f"&{entity[1]}")) == 1:
            yield *entity.span(), character


def utf8_bytes(text: str) -> list[Edit]:
    r"""Characters of several bytes in UTF-8, written as `=C3=BC`, `%C3%BC` or `\xc3\xbc`."""
    return sorted(
        (*sequence.span(), character)
        for pattern in _UTF8_SEQUENCES
        for sequence in pattern.finditer(text)
        if (character := bytes.fromhex(_NOT_HEX.sub("", sequence[0])).decode(errors="ignore"))
    )


def single_bytes(text: str) -> Iterator[Edit]:
    """Escaped bytes such as `%20` and `=FC`, taken to be Windows-1252. Apply `utf8_bytes` first.

    No encoder escapes an ASCII letter or a digit, so `n=45` is left alone.
    """
    for escape in _SINGLE_BYTE.finditer(text):
        character = _WESTERN[int(escape[0][-2:], 16)]
        if not (character.isascii() and character.isalnum()):
            yield *escape.span(), character


def soft_line_breaks(text: str) -> Iterator[Edit]:
    """Quoted-printable breaks a long line anywhere, and ends the first part with `=`."""
    return ((*each.span(), "") for each in _SOFT_LINE_BREAK.finditer(text))


def mojibake(text: str) -> Iterator[Edit]:
    """UTF-8 that was once read as Windows-1252 or Latin-1, as in `JÃ¼rgen`."""
    for sequence in _MOJIBAKE.finditer(text):
        if character := bytes(map(_WESTERN_BYTES.__getitem__, sequence[0])).decode(errors="ignore"):
            yield *sequence.span(), character


def encoded_words(text: str) -> Iterator[Edit]:
    """The encoded words of an e-mail's header (RFC 2047), such as `=?UTF-8?Q?J=C3=BCrgen?=`.

    A word stays as it is if its character set is unknown or does not fit its bytes.
    """
    previous_end = None
    for words in _adjacent_words(text):
        start, end = words[0].start(), words[-1].end()
        try:
            characters = list(_decoded((b for each in words for b in _bytes_of(each)), words[0][1]))
        except (LookupError, ValueError):
            continue
        # White space between two encoded words is no part of the text.
        if previous_end is not None and _FOLD.fullmatch(text, previous_end, start):
            start = previous_end
        for first, stop, character in [*characters, (end, end, "")]:
            if start < first:
                yield start, first, ""
            if character:
                yield first, stop, character
            start = stop
        previous_end = end


def _adjacent_words(text: str) -> list[list[re.Match[str]]]:
    """Groups of encoded words in one character set. Some mailers cut a character between two."""
    groups: list[list[re.Match[str]]] = []
    for word in ENCODED_WORD.finditer(text):
        last = groups[-1][-1] if groups else None
        if last and last[1] == word[1] and _FOLD.fullmatch(text, last.end(), word.start()):
            groups[-1].append(word)
        else:
            groups.append([word])
    return groups


def _bytes_of(word: re.Match[str]) -> Iterator[_Byte]:
    start, end = word.span(3)
    if word[2] in "Bb":  # base64, in which three bytes take four characters
        for n, byte in enumerate(binascii.a2b_base64(word[3] + "==")):
            yield start + 4 * n // 3, start + 4 * (n + 1) // 3, byte
    else:
        for each in _Q_BYTE.finditer(word.string, start, end):
            byte = int(each[0][1:], 16) if len(each[0]) > 1 else ord(each[0].replace("_", " "))
            yield *each.span(), byte


def _decoded(encoded: Iterable[_Byte], charset: str) -> Iterator[Edit]:
    "a".encode(charset)  # raises for a codec that is not for text, such as zlib
    decoder, first = codecs.getincrementaldecoder(charset)(), None
    for start, end, byte in encoded:
        first = start if first is None else first
        if characters := decoder.decode(bytes([byte])):
            characters.encode()  # raises for a lone surrogate
            yield first, end, characters
            first = None
    if decoder.decode(b"", final=True):
        raise ValueError("the decoder held some characters back, so their offsets are unknown")


UNMISTAKABLE: tuple[Rule, ...] = (encoded_words, utf8_bytes, unicode_escapes, entities)
