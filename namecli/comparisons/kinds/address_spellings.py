"""Parses a street address into its house number, the street's name, and some qualifiers.

The number may stand before the street or after it, and so may the street's type. The cell may also
hold a unit, a building's name, a town and a postcode. The words are in `lists/street_words.txt`.
"""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from namecli.comparisons.kinds.text import latin

_TOKEN = re.compile(r"\d+(?:st|nd|rd|th|eme|er)\b|\d+(?:[-/]\d+)?(?:[a-z]\b)?|[a-z]+|#")
_NUMBER = re.compile(r"(\d{1,9})(?:([-/])(\d{1,9}))?([a-z]?)")
_ORDINAL_ENDINGS = ("st", "nd", "rd", "th", "eme", "er")
_BOX = re.compile(
    r"\b(?:p\W*o\W*(?:box|b)|post office box|box|postbus|b\.?p|boite postale"
    r"|(?:apartado|apdo)(?: de correos)?)\W*(\d{1,9})|\bpostfach\W*((?:\d\d? )*\d\d\b|\d{1,9})"
)
_NUMBER_SIGN = re.compile(r"(?i)\bn\.?[º°]|[º°ª]")
_IGNORED = re.compile(
    r"\b(?:no|nr|num|numero)\b\.? *(?=\d)|\bs/n\b|\bthe\b|^c/o [^,\d]*|(?<=[a-z] )[ld]'"
    r"|(?<=[a-z,] )[a-z]{2},? +\d{5}(?:-\d{4})?(?:,? *usa?)?$"  # a U.S. state and its ZIP code
    r"|\b[a-z]{1,2}\d[a-z\d]? *\d[a-z]{2}$"  # a British postcode
)
_JOINED_TYPE = re.compile(
    r"(?<=[a-z]{3})(strasse|straat|str|gasse|platz|weg|allee|damm|laan|gatan|vej|veien|vagen)\b"
)
_NUMBER_ENDINGS = {"bis": "b", "ter": "t", "quater": "q"}
_SHORT_TYPES = {"r": "rue", "c": "calle", "cl": "calle", "p": "paseo", "ch": "chemin"}
"""These are types only where they lead a street that has no other."""
_MAY_LEAD_A_SAINT = ("ave", "blvd", "pl")
_ROUTES = ("hwy", "rte")
_POSTCODE_DIGITS = 5


class Address(NamedTuple):
    number: int = 0
    street: str = ""
    type: str = ""
    direction: str = ""
    letter: str = ""
    """What follows the number, as in `12a`, `12 bis` or `12-14`."""
    unit: str = ""
    town: str = ""
    """The first word after the street."""


class _Word(NamedTuple):
    section: str
    usual: str
    written: str


@cache
def _listed_words() -> dict[str, _Word]:
    words, section = {"#": _Word("unit", "unit", "#")}, ""
    path = Path(__file__).with_name("lists") / "street_words.txt"
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif line and not line.startswith("#"):
            usual, others = line.split(": ")
            words.update({w: _Word(section, usual, w) for w in (usual, *others.split(", "))})
    return words


def _word(token: str) -> _Word:
    if not token[0].isdigit():
        return _listed_words().get(token) or _Word("word", token, token)
    if token.endswith(_ORDINAL_ENDINGS):
        return _Word("ordinal", token.rstrip("dehmnrst"), token)
    return _Word("number" if _NUMBER.fullmatch(token) else "word", token, token)


def _is_short(word: _Word) -> bool:
    """Whether it can be the number or the letter of a unit."""
    return len(word.written) < (_POSTCODE_DIGITS if word.section == "number" else 2)


def _unit_at(words: list[_Word], start: int) -> tuple[str, int]:
    """A unit such as `4`, `4 B` or `B 4`, and the position after it."""
    end = start + (start < len(words) and _is_short(words[start]))
    if start < end < len(words) and _is_short(words[end]):
        end += (words[start].section == "number") != (words[end].section == "number")
    return "".join(word.written for word in words[start:end]).lstrip("0"), end


def _without_units(words: list[_Word]) -> tuple[list[_Word], str]:
    kept, unit, place = list[_Word](), "", 0
    while place < len(words):
        word, place = words[place], place + 1
        if word.section not in ("unit", "floor", "building"):
            kept.append(word)
        elif word.section == "floor" and kept and kept[-1].usual.isdigit():
            kept.pop()
        elif (found := _unit_at(words, place))[0]:
            unit, place = unit or (found[0] if word.section == "unit" else ""), found[1]
        elif place < len(words) and words[place].section != "unit":
            kept.append(word)  # as in `Flat Rock Road`
    return kept, unit


def _lines(text: str) -> tuple[list[list[_Word]], str]:
    """The words between commas, and the unit. A lone number joins the street beside it."""
    lines, unit = list[list[_Word]](), ""
    for part in text.replace("\n", ",").split(","):
        words, found = _without_units([*map(_word, _TOKEN.findall(part))])
        unit = unit or found
        if not words:
            continue
        before = [word.section for word in lines[-1]] if lines else []
        follows_number = before == ["number"]
        is_number = words[0].section == "number" and all(map(_is_short, words))
        if follows_number or (is_number and before and "number" not in (before[0], before[-1])):
            lines[-1] += words
        else:
            lines.append(words)
    return lines, unit


def _likeness_to_a_street(line: list[_Word]) -> int:
    """`12 Mill Lane` is likelier than `Rose Court`, and that than `10115 Berlin`."""
    numbers = [word for word in line if word.section == "number"]
    has_type = any(word.section.endswith("type") for word in line)
    if numbers and (has_type or _is_short(numbers[0])):
        return 2
    return int(has_type and line[-1].written != "ct")  # which is also Connecticut


def _last_type(words: list[_Word]) -> int:
    """The position of the type that ends a street's name, or 0.

    In `Court Street` and `Park Avenue Road`, only the last of the type words is the type.
    """
    if not words or words[0].section == "leading type":
        return 0
    found = 0
    for place, word in enumerate(words[1:], 1):
        before_a_word = place + 1 < len(words) and words[place + 1].section == "word"
        may_be_saint = found > 0 or words[place - 1].usual in _MAY_LEAD_A_SAINT
        if word.section == "type" and not (word.written == "st" and before_a_word and may_be_saint):
            found = place
        elif found or (word.section == "number" and place > 1):
            break
        elif word.section == "particle" and words[0].section == "type":
            break  # as in `avenue de la Grande Allée`
    return found


def _end_of_name(words: list[_Word], has_number: bool) -> int:
    """The name runs to the house number or the postcode. `17. Juni` and `8 Mai` are names."""
    for place, word in enumerate(words[1:], 1):
        if word.section == "number" and (
            not _is_short(word) or not (has_number or words[place - 1].section == "particle")
        ):
            return place
    return len(words)


def _street(words: list[_Word], has_number: bool) -> tuple[list[_Word], str, list[_Word]]:
    """The words of the street's name, its type, and the words that follow."""
    if place := _last_type(words):
        name, kind, rest = words[:place], words[place].usual, words[place + 1 :]
        is_route = kind in _ROUTES or name[-1].usual in ("co", "state")
        if is_route and has_number and rest and rest[0].section == "number" and _is_short(rest[0]):
            return rest[:1], kind, rest[1:]
        return name, kind, rest
    kind = ""
    is_whole_name = not has_number and len(words) == 2 and words[1].section == "number"
    if len(words) > 1 and words[0].written != "st" and not is_whole_name:
        kind = _SHORT_TYPES.get(words[0].written, "")
        kind = kind or (words[0].usual if words[0].section.endswith("type") else "")
        words = words[bool(kind) :]
    if kind in _ROUTES and words[0].section == "number":
        return words[:1], kind, words[1:]
    end = _end_of_name(words, has_number)
    name = [word for word in words[:end] if word.section != "particle" or not kind] or words[:end]
    if len(name) > 1 and name[-1].section == "type":  # `Calle Gran Vía` is `Gran Vía`.
        kind = name.pop().usual
    return name, kind, words[end:]


def _house_number(words: list[_Word], leads: bool) -> tuple[int, str, str, list[_Word]]:
    """The number that starts these words, its letter, any unit in it, and the other words."""
    found = _NUMBER.fullmatch(words[0].written) if words else None
    if not found or (not leads and len(found[1]) >= _POSTCODE_DIGITS):
        return 0, "", "", words
    first, joint, second, letter = found.groups("")
    rest = words[1:]
    if joint == "/" and leads:  # Australia writes the unit first.
        return int(second), letter, first, rest
    if rest and not letter:
        after = rest[0].written
        is_letter = len(after) == 1 and after.isalpha()
        if leads:
            is_letter = is_letter and rest[0].section != "direction" and _last_type(rest) > 1
        if is_letter or after == "1/2" or (after in _NUMBER_ENDINGS and len(rest) > leads):
            letter, rest = _NUMBER_ENDINGS.get(after, after), rest[1:]
    return int(first), second + letter, "", rest


def _name(words: list[_Word]) -> str:
    """German umlauts may be written with an `e`, or with nothing."""
    name = "".join("saint" if word.written in ("st", "ste") else word.usual for word in words)
    return name.replace("ae", "a").replace("oe", "o").replace("ue", "u")


def parse_address(text: str) -> Address:
    text = latin(text if text.isascii() else _NUMBER_SIGN.sub(" ", text))
    if box := _BOX.search(text):
        return Address(int((box[1] or box[2]).replace(" ", "")[:9]), "box")
    text = _JOINED_TYPE.sub(r" \1", _IGNORED.sub(" ", text).replace("'", ""))
    lines, unit = _lines(text)
    if not lines:
        return Address()
    chosen = max(range(len(lines)), key=lambda place: _likeness_to_a_street(lines[place]))
    number, letter, inner_unit, words = _house_number(lines[chosen], leads=True)
    name, kind, rest = _street(words, number > 0)
    if not number:
        number, letter, inner_unit, rest = _house_number(rest, leads=False)

    direction = ""
    while len(name) > 1 and name[0].section == "direction":
        direction += name.pop(0).usual
    # In `Main St West Palm Beach`, the direction belongs to the town.
    while rest and rest[0].section == "direction" and (len(rest) == 1 or len(rest[0].written) < 3):
        direction += rest.pop(0).usual
    rest += [word for line in lines[chosen + 1 :] for word in line]
    if rest and rest[0].section == "number":
        inner_unit = inner_unit or _unit_at(rest, 0)[0]
    town = [word for word in rest if word.written.isalpha() and len(word.written) > 2]
    town = [word for word in town if word.usual != "saint"]
    return Address(
        number, _name(name), kind, direction, letter, unit or inner_unit, _name(town[:1])
    )
