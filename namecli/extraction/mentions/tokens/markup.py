"""Blanks out HTML markup, without changing the offset of any other character."""

import html
import re

_FILLER = "\u2060"
"""Padding for a replacement. It is invisible, so the tokenizer keeps it inside the word."""

_INLINE = "a|b|i|u|em|strong|span|font|mark|small|abbr"
_MARKUP = re.compile(
    rf"""
      (?P<cells> </t[dh]> \s{{0,40}} <t[dh] (?:\s[^<>]{{0,40}})? > )
    | (?P<tag> </?(?:{_INLINE}) (?:\s(?![^<>]{{0,90}}title=)[^<>]{{0,90}})? > )
    | (?P<entity> &(?:[a-z]{{2,8}}|\#[0-9]{{2,6}}|\#x[0-9a-f]{{2,5}}); ) (?P<possessive> s\b )?
    | (?<![\u0e00-\u9fff]) \u200b
    """,
    re.VERBOSE | re.IGNORECASE,
)


def without_markup(text: str) -> str:
    """Replaces entities, inline tags, cell borders and stray zero-width spaces."""
    has_signs = "<" in text or "&" in text or "\u200b" in text
    return _MARKUP.sub(_replacement, text) if has_signs else text


def _replacement(found: re.Match[str]) -> str:
    size = len(found[0])
    if found["cells"] or found["tag"]:
        return ("|" if found["cells"] else "").ljust(size)
    if not found["entity"]:
        return _FILLER
    plain, rest = html.unescape(found["entity"]), found["possessive"] or ""
    if len(plain) != 1:
        return found[0]
    if plain.isalpha():
        return plain.ljust(size - len(rest), _FILLER) + rest
    is_inside = found.string[found.end() : found.end() + 1].isalpha() and plain in "'’"
    return plain.rjust(size, _FILLER) if is_inside else (plain + rest).ljust(size)
