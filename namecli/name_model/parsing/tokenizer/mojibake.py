"""Undoes HTML escapes and wrong decoding, and keeps the way back to what was written."""

import re
from collections.abc import Sequence
from itertools import accumulate
from typing import Final, NamedTuple

from namecli.name_model.parsing.patterns import deferred

_ENTITY = deferred(r"&(?:amp;|AMP;)*+(#[0-9]{1,7};?|#[xX][0-9a-fA-F]{1,6};?|[A-Za-z]{2,8}[0-9]?;)?")

# What the bytes of one UTF-8 character look like in the code pages that they are mistaken for.
_LATER_BYTE = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ\ufffd]"
_MOJIBAKE = deferred(
    f"[Â-ß]{_LATER_BYTE}|[à-ð]{_LATER_BYTE}{{2}}|[a-z]Ã"  # Windows-1252 and Latin-1
    f"|[ĂĹĐ]{_LATER_BYTE}|[ĂĹÄ][ˇ˘˛˝łľĽŁşĄźśŤ]"  # Windows-1250
    "|[РСГ][\x80-\xaa\xac-\xba‚„…†‡€‰‹•™›ЂЃЉЊЌЋЏѕЅ]|[РС][ђѓєіїјљњќћўџґ][РС]"  # Windows-1251
    "|[√≈]|‚Ä"  # Mac Roman
    "|[├┼╨╤]"  # code page 437
)

_ESCAPE = deferred("&#?[A-Za-z0-9]++;|&#")

STARTS_A_SIGN: Final = deferred("[Â-ðĂĹĐРСГ‚]")
CONTINUES_A_SIGN: Final = deferred(f"{_LATER_BYTE}|[ˇ˘˛˝łľĽŁşĄźśŤЂЃЉЊЌЋЏѕЅђѓєіїјљњќћўџґÄ]")
"""Wrong decoding shows in a pair of such characters, if it does not show in one alone."""


class Repaired(NamedTuple):
    text: str
    origins: Sequence[int]
    """Where in the cell each character starts, and where the last one ends."""


def has_signs(text: str) -> bool:
    """Text without them needs no repair."""
    return bool(
        ("&" in text and _ESCAPE.search(text)) or (not text.isascii() and _MOJIBAKE.search(text))
    )


def repair(cell: str) -> Repaired:
    if not has_signs(cell):
        return Repaired(cell, range(len(cell) + 1))
    unescaped = _unescape(cell)
    if not _MOJIBAKE.search(unescaped.text):
        return unescaped
    import ftfy  # which takes longer to import than most lists take to read

    text = ftfy.fix_encoding(unescaped.text)
    if text == unescaped.text:
        return unescaped
    return Repaired(text, [unescaped.origins[place] for place in _align(unescaped.text, text)])


def _unescape(cell: str) -> Repaired:
    text = ""
    origins: list[int] = []
    done = 0
    for entity in _ENTITY.finditer(cell):
        meaning = _meaning(entity[1] or "")
        text += cell[done : entity.start()] + (meaning or "&")
        origins += range(done, entity.start())
        origins += [entity.start()] * len(meaning or "&")
        done = entity.end() - (0 if meaning else len(entity[1] or ""))
    return Repaired(text + cell[done:], [*origins, *range(done, len(cell) + 1)])


def _meaning(name: str) -> str:
    """Of an entity, even one that was put in capitals with the rest of its cell."""
    from html import entities, unescape

    if name.startswith("#"):
        return unescape(f"&{name}")
    return entities.html5.get(name) or entities.html5.get(name.lower(), "").upper()


def _align(damaged: str, text: str) -> list[int]:
    """ASCII survives the damage, and what lies between was one character for each byte."""
    places: list[int] = []
    start = 0
    for run in re.finditer(r"([^\x00-\x7f]*)([\x00-\x7f]|\Z)", text):
        mended, anchor = run.groups()
        end = damaged.find(anchor, start + bool(mended)) if anchor else -1
        if end < 0:
            end = len(damaged)
        *offsets, size = accumulate((len(c.encode(errors="replace")) for c in mended), initial=0)
        places += [start + (end - start) * offset // size for offset in offsets]
        places.append(end)
        start = min(end + 1, len(damaged))
    return places[: len(text) + 1]
