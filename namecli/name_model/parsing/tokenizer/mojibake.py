"""Repairs HTML escapes and mojibake (wrongly decoded text), and keeps the original offsets."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.text.rewriting import Edit, Rewritten

_ENTITY = lazy_regex(
    r"&(?:amp;|AMP;)*+(#[0-9]{1,7};?|#[xX][0-9a-fA-F]{1,6};?|[A-Za-z]{2,8}[0-9]?;)?"
)

# What the bytes of one UTF-8 character look like in the code pages that they are mistaken for.
_LATER_BYTE = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ\ufffd]"
_MOJIBAKE = lazy_regex(
    f"[Â-ß]{_LATER_BYTE}|[à-ð]{_LATER_BYTE}{{2}}|[a-z]Ã"  # Windows-1252 and Latin-1
    f"|[ĂĹĐ]{_LATER_BYTE}|[ĂĹÄ][ˇ˘˛˝łľĽŁşĄźśŤ]"  # Windows-1250
    "|[РСГ][\x80-\xaa\xac-\xba‚„…†‡€‰‹•™›ЂЃЉЊЌЋЏѕЅ]|[РС][ђѓєіїјљњќћўџґ][РС]"  # Windows-1251
    "|[√≈]|‚Ä"  # Mac Roman
    "|[├┼╨╤]"  # code page 437
)

_ESCAPE = lazy_regex("&#?[A-Za-z0-9]++;|&#")

FIRST_OF_PAIR: Final = lazy_regex("[Â-ðĂĹĐРСГ‚]")
SECOND_OF_PAIR: Final = lazy_regex(f"{_LATER_BYTE}|[ˇ˘˛˝łľĽŁşĄźśŤЂЃЉЊЌЋЏѕЅђѓєіїјљњќћўџґÄ]")
"""Mojibake shows either in a single character, or in a `FIRST_OF_PAIR` followed by this.

The column tokenizer uses the two to screen text character by character.
"""


def has_signs(text: str) -> bool:
    """Whether the text shows any sign of an escape or of mojibake. If not, it needs no repair."""
    return bool(
        ("&" in text and _ESCAPE.search(text)) or (not text.isascii() and _MOJIBAKE.search(text))
    )


def repair(cell: Rewritten) -> Rewritten:
    if not has_signs(cell.text):
        return cell
    unescaped = cell.edited(_entities(cell.text))
    if not _MOJIBAKE.search(unescaped.text):
        return unescaped
    import ftfy  # Imported late, because that takes longer than parsing most lists.

    text = ftfy.fix_encoding(unescaped.text)
    if text == unescaped.text:
        return unescaped
    ranges = pairwise([0, *_align(unescaped.text, text)])
    return unescaped.edited((*each, new) for each, new in zip(ranges, ["", *text], strict=True))


def _entities(text: str) -> Iterator[Edit]:
    for entity in _ENTITY.finditer(text):
        decoded = _decode_entity(entity[1] or "")
        yield (
            entity.start(),
            entity.end() - (0 if decoded else len(entity[1] or "")),
            decoded or "&",
        )


def _decode_entity(name: str) -> str:
    """The text of an HTML entity, even one that was upper-cased with the rest of its cell."""
    from html import entities, unescape

    if name.startswith("#"):
        return unescape(f"&{name}")
    return entities.html5.get(name) or entities.html5.get(name.lower(), "").upper()


def _align(damaged: str, text: str) -> list[int]:
    """The offset in the damaged text of each character of the repaired text, and of its end.

    ASCII characters are the same in both, and serve as anchors. Between them, the damaged text has
    one character for each UTF-8 byte of the repaired text.
    """
    origins: list[int] = []
    start = 0
    for run in re.finditer(r"([^\x00-\x7f]*)([\x00-\x7f]|\Z)", text):
        repaired, anchor = run.groups()
        end = damaged.find(anchor, start + bool(repaired)) if anchor else -1
        if end < 0:
            end = len(damaged)
        *offsets, size = accumulate((len(c.encode(errors="replace")) for c in repaired), initial=0)
        origins += [start + (end - start) * offset // size for offset in offsets]
        origins.append(end)
        start = min(end + 1, len(damaged))
    return origins[: len(text) + 1]
