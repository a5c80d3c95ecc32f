"""Detects the kind of a column, from its header and a sample of its rows.

The sample is of rows and not of distinct values, so a few odd cells cannot change the kind. A
header is believed only if the cells can be read as what it says. Without a telling header, the
cells have to be unmistakable.
"""

import re
from collections.abc import Callable, Sequence

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons.cells import is_missing, texts_in
from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.text import latin
from namecli.comparisons.values import Integers, sizes_of, take

_SAMPLE_ROWS = 500
_SHUFFLER = 2654435761  # Knuth's multiplicative hash
_SHARE_NEEDED = 2 / 3  # Over half of the codes of U.S. states are those of countries too.
_SHARE_OF_SETS = 1 / 3

# The first pattern that matches whole words of the header, and whose kind fits the cells, wins.
_HEADERS = {
    "email": r"e ?mail\w*",
    "phone": r"\w*phone\w*|tel|telefon\w*|mobile?|cell|fax|handy",
    "postcode": r"\w*zip\d?|zip ?code|post(al)? ?code|postal|pc|plz|cp|cap|cep|pin ?code",
    "country": r"country|nationality|citizenship|land|pays|pais",
    "place": r"birth ?place|place of birth|pob|geburtsort",
    "date": r"dob|born|birth\w*|yob|byear|geb\w*|naissance|nacimiento|date|datum|fecha|died|dod",
    "number": r"age|alter|edad|leeftijd|height",
    "sex": r"sex[eo]?|gender|geschlecht|geslacht",
    "identifier": r"ssn|nino?|nhs|mrn|passport|npi|ein|tin|vat|duns|lei|iban|imo|id|licen[cs]e",
    "address": r"\w*addr\w*|adres\w*|street|strasse|anschrift|direccion|indirizzo|rue",
    "relative": r"(mother|father|parent|spouse|husband|wife|guardian)s?|kin|mutter|vater",
    "family": r"maiden|nee|geburtsname",
    "organisation": r"employer|company|organi[sz]ation|institution|affiliation|firm",
}
_PLACE = re.compile(
    r"\b(city|town|suburb|village|locality|municipality|county|state|province|region|district"
    r"|parish|ward|precinct|neighbou?rhood|township|borough|place|ort|stadt|ville|ciudad|plaats)\b"
)
_EVIDENT = ("date", "email", "sex", "postcode", "phone", "country", "address", "identifier")


def shuffled(count: int) -> Integers:
    """A fixed order that looks random, since lists are often sorted."""
    return np.argsort(np.arange(1, count + 1, dtype=np.uint32) * np.uint32(_SHUFFLER))


def sample_of(column: Strings) -> list[str]:
    """The cells of some rows that are not blank."""
    filled = np.flatnonzero(sizes_of(column))
    cells = map(str.strip, take(column, filled[shuffled(len(filled))[:_SAMPLE_ROWS]]))
    return [cell for cell in cells if not is_missing(cell)]


def header_words(header: str) -> str:
    """`DateOfBirth`, `date_of_birth` and `DATE OF BIRTH` all give `date of birth`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)", " ", header[:200])
    return " ".join(re.findall(r"[a-z0-9]+", latin(spaced)))


def _holds(test: Callable[[str], object], texts: Sequence[str], share: float) -> bool:
    return sum(bool(test(text)) for text in texts) >= share * len(texts)


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _by_header(words: str, texts: Sequence[str]) -> Kind | None:
    for name, pattern in _HEADERS.items():
        if name == "address" and _PLACE.search(words):
            return KINDS["place"]()
        if re.search(rf"\b({pattern})\b", words):
            kind = KINDS[name]()
            is_of_words = name in ("place", "relative", "family", "organisation")
            if _holds(_has_letters if is_of_words else kind.read, texts, _SHARE_NEEDED):
                return kind
    return None


def kind_of(cells: Sequence[str], header: str = "") -> Kind:
    """The kind of a column, of which these cells are a sample."""
    texts = [*texts_in(cells)]
    if kind := _by_header(header_words(header), texts):
        return kind
    for name in _EVIDENT if texts else ():
        if _holds((kind := KINDS[name]()).recognises, texts, _SHARE_NEEDED):
            return kind
    is_set = cells and _holds(KINDS["set"]().recognises, cells, _SHARE_OF_SETS)
    return KINDS["set" if is_set else "text"]()
