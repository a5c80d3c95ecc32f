"""Takes the bare numbers of passports, registrations and ships out of the text around them."""

import re
from collections.abc import Iterator

from namecli.comparisons.identifier_types import ABBREVIATIONS
from namecli.watchlists.dates import without_dates

_ABBREVIATIONS = f"{ABBREVIATIONS}|ID|NO"
_DOTTED = r"(?:[A-Z]\.){2,}[A-Z]?"  # as in `C.U.R.P.`
_TYPE = re.compile(
    rf"\b(?:{_ABBREVIATIONS})\b|^{_DOTTED}|#|(?i:passport|identi[ft]|number|registr|licen[cs]e"
    r"|cedula|code|\bcard\b|permit|certificate|folio|mercantil)"
)
_OTHER_TYPE = re.compile(
    r"phone|fax|date|nationality|information|currency|sanction|directive|linked to|k\.a\.|http",
    re.IGNORECASE,
)
_LABEL = re.compile(
    rf"(?<![\w/.-])(?:(?:{_ABBREVIATIONS})(?![\w/-])|{_DOTTED} )"
    r"|(?i:\bno\.|\bn(?:o|umber)(?=\d{5}))"
)
_REMARK = re.compile(r"\([^()]*\)")
_LIST_MARKER = re.compile(r"(?<!\S)(?:[a-z]|\d\d?)\)")
_CHARACTER = r"(?:[^\W_]|[./-](?=[^\W_])(?![A-Z][a-z]))"
_GROUP = rf"(?:[A-Z]{{1,3}} )?(?={_CHARACTER}{{0,30}}\d){_CHARACTER}+"
_NUMBER = re.compile(rf"(?<![\w./-]){_GROUP}(?: {_GROUP})*(?: [A-Za-z](?= *(?:;|$)))?")
"""Groups that each have a digit, perhaps behind a few capitals and before a check letter."""
_BIC = re.compile(r"(?:^|(?:SWIFT|BIC)\W+)([A-Z]{6}[A-Z\d]{2}(?:[A-Z\d]{3})?)\W*$")
_BETWEEN_LONG_NUMBERS = re.compile(r"(?<=\d{7})[/ ](?=\d{7})")
_IN_PROSE = re.compile(
    r"(?:\b(?i:passport|national id|identi(?:ty|fication) (?:card|n)|registration n|tax id)"
    r"|\b(?:IMO|INN|OGRN)\b)(?:(?i:\bno\.)|[^.\n\r]|\.(?! +[A-Z]))*"
)
"""From a label to the end of its sentence."""
_NEXT_FIELD = re.compile(
    r"(?i)\b(?:address|listed on|other information|tel|telephone|phone|fax)\b.*"
)
_FEWEST_DIGITS, _FEWEST_DIGITS_IN_PROSE = 3, 5
_LONGEST = 2000
"""The characters of a field that are searched, which bounds the time that it takes."""


def is_identifier(type: str) -> bool:
    """Whether a type of OFAC's details is an identifier: `Tax ID No.` is, and `Website` is not."""
    return bool(_TYPE.search(type)) and not _OTHER_TYPE.search(type)


def _numbers(text: str, fewest_digits: int) -> Iterator[str]:
    for part in text[:_LONGEST].split(";"):
        if code := _BIC.search(part.strip()):
            yield code[1]
    text = _LIST_MARKER.sub(";", _REMARK.sub(";", text[:_LONGEST]))
    text = _LABEL.sub(";", re.sub(r"\bIMO(?=\d{7}\b)", "", without_dates(text)))
    for run in _NUMBER.findall(text):
        is_year = re.fullmatch(r"(19|20)\d\d", run)
        if sum(map(str.isdigit, run)) >= fewest_digits and not is_year:
            yield from _BETWEEN_LONG_NUMBERS.split(run)


def identifiers_in(*fields: str) -> list[str]:
    """`9116412` for `IMO 9116412`, and both numbers of `(1) A123456 (2) B654321, expired`."""
    return [*dict.fromkeys(number for text in fields for number in _numbers(text, _FEWEST_DIGITS))]


def identifiers_in_prose(*texts: str) -> list[str]:
    """The numbers that follow a label such as `Passport no:` within a sentence."""
    return [
        number
        for text in texts
        for sentence in _IN_PROSE.findall(text)
        for number in _numbers(_NEXT_FIELD.sub("", sentence), _FEWEST_DIGITS_IN_PROSE)
    ]
