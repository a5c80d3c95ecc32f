"""Segments words in scripts that have no spaces.

A Burmese name without any space is cut into syllables, since its Latin spelling has a word for
each. Of the others, only the name of an organisation in Han, kana or Hangul is segmented. Places
are matched from the start, and trade words from the end (backward maximum matching). What is left
is the brand: 深圳 市 华岚 科技 有限公司. A word is segmented only in a cell with a legal form, or
if it ends as no person's name does.
"""

from functools import cache
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.tokenizer.affixes import detach
from namecli.text.rewriting import Edit

LEGAL_FORM: Final = lazy_regex("公司|会社|法人|회사|법인|[㈱㈲㈜㍿]|[(（][株有주유][)）]")

BURMESE: Final = lazy_regex("[က-အ]")
"""The consonants of that script."""
_BURMESE_WORD = lazy_regex(" *[\u1000-\u109f]+ *")
# A consonant starts a syllable unless it is stacked, or the sign asat makes it a final.
_BURMESE_SYLLABLE = lazy_regex("(?<=[^ \u1039])(?=[က-အဥဦ](?!\u1037?[\u1039\u103a]))")
_DIVISIONS = ("特别行政区", "特別行政區", "自治区", "自治區", "新区", "新區", *"省市区區县縣県")
_DISTRICTS = tuple("市区區县縣")
_SHORTEST = 2
_LONGEST_DISTRICT = 3
_NEVER_FIRST = "々ーァィゥェォッャュョヶン"


@cache
def _vocabulary() -> tuple[frozenset[str], dict[str, list[int]]]:
    """The listed words, and the lengths of those that end in each character, longest first."""
    sets = lexicon().sets
    words = sets["trade words"] | sets["organisation endings"] | sets["east asian places"]
    words |= {suffix for suffix in sets["attached after"] if LEGAL_FORM.search(suffix)}
    lengths: dict[str, set[int]] = {}
    for word in words:
        lengths.setdefault(word[-1], set()).add(len(word))
    return words, {last: sorted(sizes, reverse=True) for last, sizes in lengths.items()}


def burmese_spaces(text: str) -> list[Edit]:
    """Spaces between the syllables of a cell that is one Burmese word of three or more.

    A name that has spaces is left alone, since its long words may be foreign ones.
    """
    if text.isascii() or not _BURMESE_WORD.fullmatch(text):
        return []
    cuts = [(*cut.span(), " ") for cut in _BURMESE_SYLLABLE.finditer(text)]
    return cuts if len(cuts) > 1 else []


def split_word(word: str, has_legal_form: bool) -> list[str]:
    """The parts of a normalised word: its affixes, and the words of an organisation's name."""
    parts = detach(word)
    if word[-1] < "\u3040":  # Kana, Han and Hangul come after this.
        return parts
    if parts[-1] == "公司" and word[-3:] in lexicon().sets["organisation endings"]:
        parts[-2:] = [parts[-2] + parts[-1]]  # 分公司 is a branch.
    return [
        piece
        for part in parts
        for piece in (_segmented(part) if has_legal_form or _has_ending(part) else [part])
    ]


def _has_ending(word: str) -> bool:
    endings = lexicon().sets["organisation endings"]
    sizes = _vocabulary()[1].get(word[-1], ())
    return any(len(word) - size >= _SHORTEST and word[-size:] in endings for size in sizes)


def _segmented(word: str) -> list[str]:
    if word in lexicon().flags:
        return [word]
    places = _leading_places(word)
    rest = word[sum(map(len, places)) :]
    words, lengths = _vocabulary()
    pieces: list[str] = []
    stop = unmatched = len(rest)
    while stop:
        size = 0
        if stop == len(rest) or rest[stop] not in _NEVER_FIRST:
            sizes = lengths.get(rest[stop - 1], ())
            size = next((n for n in sizes if n <= stop and rest[stop - n : stop] in words), 0)
        # One character is a word only at the end, and is too short for a brand at the start.
        if not size or (size == 1 and stop < len(rest)) or (stop - size == 1 and pieces):
            stop -= 1
            continue
        pieces += [rest[stop:unmatched], rest[stop - size : stop]]
        stop = unmatched = stop - size
    pieces.append(rest[:unmatched])
    return places + [piece for piece in reversed(pieces) if piece]


def _leading_places(word: str) -> list[str]:
    """The places at the start of a name, each followed by its word for city, district or so."""
    places = lexicon().sets["east asian places"]
    pieces: list[str] = []
    while True:
        size = next((n for n in (4, 3, 2) if n <= len(word) and word[:n] in places), 0)
        if not size:
            sizes = range(_SHORTEST, _LONGEST_DISTRICT + 1)
            size = next((n for n in sizes if _is_district(word, n)), 0)
        if not size:
            return pieces
        division = next((each for each in _DIVISIONS if word.startswith(each, size)), "")
        if division and not _is_division(word, size):
            division = ""
        pieces += [word[:size], division] if division else [word[:size]]
        word = word[size + len(division) :]


def _is_division(word: str, at: int) -> bool:
    """Whether the character here does not belong to a listed word, as 市 does in 市场 and 城市."""
    words = _vocabulary()[0]
    return word[at : at + 2] not in words and word[at - 1 : at + 1] not in words


def _is_district(word: str, size: int) -> bool:
    """Whether a place that is not listed has this many characters, as in 天河区."""
    is_followed = word.startswith(_DISTRICTS, size) and len(word) > size + _SHORTEST
    return is_followed and _is_division(word, size)
