"""Countries, by ISO 3166 code or by name."""

import re
from collections.abc import Sequence
from functools import cache
from typing import ClassVar

from namecli._native.core import Strings
from namecli.comparisons.kinds.base import Kind, Outcome, Sharing, shipped_table
from namecli.comparisons.kinds.text import list_items, plain
from namecli.comparisons.values import Level, Value
from namecli.text.normalize import normalize, normalize_all

_SMALL_WORDS = frozenset({"the", "of", "and"})
_TITLE_WORDS = frozenset(
    {"republic", "kingdom", "state", "union", "federation", "commonwealth", "principality"}
    | {"sultanate", "federal", "democratic", "socialist", "islamic", "people", "s", "peoples"}
    | {"sar", "citizen", "citizenship", "national", "nationality"}
)
"""The words that an official name, or a statement of nationality, adds to a country's name."""
_TOLD_BY_TITLE = frozenset({"china", "congo", "korea"})
_LONGEST_CODE = 3
# The surest separator comes first, because some countries' names contain the others.
_SEPARATORS = [re.compile(each) for each in (r"[/|\n]", r",", r"(?i) (?:and|or|&|\+) ")]
_REMARK = re.compile(r"(?i)^(?:possibly|probably|reportedly|dual|formerly) |\?$")
_LONGEST = 200
_CHANCE = 0.05


def name_key(latin: str) -> str:
    """`Korea, Republic of` is `The Republic of Korea`, and `U.S.A.` is `USA`."""
    words = ["saint" if word == "st" else word for word in latin.split()]
    if all(len(word) == 1 for word in words):
        return "".join(words)
    return " ".join(sorted(set(words) - _SMALL_WORDS or words))


@cache
def _codes() -> dict[str, str]:
    codes, names = zip(
        *((row[0], name) for row in shipped_table("countries.tsv") for name in row), strict=True
    )
    return dict(zip(map(name_key, normalize_all(Strings(names), "latin")), codes, strict=True))


def _code(text: str) -> str:
    """A name that is not in the table is tried without its title: `State of Libya` as `Libya`."""
    key = name_key(normalize(text, "latin"))
    if code := _codes().get(key):
        return code
    bare = " ".join(word for word in key.split() if word not in _TITLE_WORDS)
    is_telling = len(bare) > _LONGEST_CODE and bare not in _TOLD_BY_TITLE
    return _codes().get(bare, "") if is_telling else ""


def _codes_in(text: str, depth: int = 0) -> list[str]:
    """The code of each country that the text lists, and an empty one for each other item."""
    if (code := _code(_REMARK.sub("", text.strip()))) or depth == len(_SEPARATORS):
        return [code]
    parts = [part for part in _SEPARATORS[depth].split(text) if part.strip()]
    codes = [code for part in parts for code in _codes_in(part, depth + 1)]
    # `Congo, Dem. Rep.` must not give Congo, so only the first separator may leave items unread.
    return codes if all(codes) or not depth else [""]


class Countries(Kind):
    name, noun = "country", "country"
    sharing = Sharing.PLACE
    outcomes: ClassVar = {
        Level.AGREES: Outcome("agrees", 0.92),
        Level.CONFLICT: Outcome("conflicts", 0.08),
    }
    near, conflicting = 0.0, 0.15  # one list may give the nationality, and the other the residence
    not_missing = ("NA",)  # Namibia

    def read(self, text: str) -> Sequence[Value]:
        if len(text) > _LONGEST:
            return []
        codes = [code for item in list_items(text) or [text] for code in _codes_in(item)]
        values = [Value(code, _CHANCE) for code in codes if code]
        if values and not all(codes):  # The unknown item may be any country, so none conflicts.
            values.append(Value(f"?{plain(text)}", _CHANCE, is_read=False))
        return values

    def recognises(self, text: str) -> bool:
        values = [] if text.isdigit() else self.read(text)
        return bool(values) and values[-1].is_read
