r"""Decodes the escapes of JSON, URLs, e-mail and TeX: `\u00fc`, `%C3%BC`, `=FC` and `{\"u}`.

The rules are those of `namecli.text.escapes`, except for TeX. A document is searched both with and
without a doubtful escape, but a cell has only one text, so this module decides each doubtful case.
"""

import re
from collections.abc import Iterator
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.text.rewriting import Edit, Rewritten

SIGNS: Final = frozenset("\\%=+")
"""Text with none of these has no escape."""

_ESCAPE = lazy_regex(r"\\[uUx][0-9a-fA-F]{2}|[%=][0-9a-fA-F]{2}|=\?|\\'[0-9a-f]{2}")
_URL = lazy_regex("%(?:2[0CcFf67]|[C-Fc-f][0-9A-Fa-f])")
_INNER_PLUS = lazy_regex(r"(?<=[\w.])\+(?=\w)")
_TEX_LETTERS = {"ss": "ß", "ae": "æ", "oe": "œ", "aa": "å", "o": "ø", "l": "ł", "i": "i", "j": "j"}
_TEX_LETTERS |= {name.upper(): letter.upper() for name, letter in _TEX_LETTERS.items()}
# Accents are dropped, as normalising would drop them. A quote that is only escaped, as in
# `O\'Brien`, stays because it is no accent of the letter after it.
_TEX = lazy_regex(
    r"""(?P<brace>\{)? \\ (?:
        (?: [`^~=.] | "(?=[{\\aeiouyAEIOUY]) | '(?=[{\\aeiouycnszAEIOUYCSZ]) | [cvuHkrdb](?=[{ ]) )
        (?: \{ \\?(?P<braced>[A-Za-z]) \} | [ ]? (?:\\(?=[ij]))?(?P<bare>[A-Za-z]) )
      | (?P<letter> ss|ae|AE|oe|OE|aa|AA|[oOlLij] ) (?![A-Za-z]) (?: \{\} | [ ](?=[a-z]) )?
      | (?P<quote> "|'(?![c-f][0-9a-f]) )
    ) (?(brace)\})""",
    re.VERBOSE,
)


def decode(cell: Rewritten) -> Rewritten:
    if SIGNS.isdisjoint(cell.text):
        return cell
    cell = cell.edited(_tex(cell.text))
    is_form_encoded = " " not in cell.text and len(_INNER_PLUS.findall(cell.text)) > 1
    if is_form_encoded or _URL.search(cell.text):
        cell = cell.edited((*plus.span(), " ") for plus in re.finditer(r"\+", cell.text))
    if not _ESCAPE.search(cell.text):
        return cell
    from namecli.text import escapes  # Imported late, because it compiles many patterns.

    cell = cell.after(escapes.encoded_words, escapes.utf8_bytes, escapes.unicode_escapes)
    text = cell.text
    return cell.edited(edit for edit in escapes.single_bytes(text) if _is_likely(text, *edit))


def _tex(text: str) -> Iterator[Edit]:
    for found in _TEX.finditer(text) if "\\" in text else ():
        plain = found["braced"] or found["bare"] or found["quote"]
        yield *found.span(), plain or _TEX_LETTERS[found["letter"]]


def _is_likely(text: str, start: int, end: int, character: str) -> bool:
    """Whether an escaped byte is one. It is not in `100%BEEF` or in `CN=FABIAN`."""
    if character == " " or text[start] == "\\":
        return True
    before, after = text[start - 1 : start], text[end : end + 1]
    if text[start] == "%":
        return not before.isdigit()
    return after.islower() or (before.islower() and not after.isalnum())
