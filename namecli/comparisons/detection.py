"""Detects the kind of a column, from its header and a sample of its rows.

The sample is of rows and not of distinct values, so a few odd cells cannot change the kind. A
header is believed only if the cells can be read as what it says. Without a telling header, the
cells have to be unmistakable.
"""

import re
from collections.abc import Callable, Sequence
from itertools import filterfalse, islice
from math import ceil

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons.cells import texts_in
from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.base import Kind
from namecli.comparisons.kinds.text import latin
from namecli.comparisons.placeholders import is_missing
from namecli.comparisons.values import Integers, sizes_of, take

_SAMPLE_ROWS = 500
_SHUFFLER = 2654435761  # Knuth's multiplicative hash
_SHARE_NEEDED = 2 / 3  # Over half of the codes of U.S. states are those of countries too.
_SHARE_OF_SETS = 1 / 3
_SHARE_OF_STATES = 0.95
_SHORTEST_IDENTIFIER = 4

# The first pattern that matches whole words of the header, and whose kind fits the cells, wins.
# Other scripts are listed as `header_words` romanises them.
_HEADERS = {
    "email": r"\w*e ?mail\w*|^mail$|courriel|correo",
    "phone": r"\w*phone\w*|tel|tele?[fp]\w*|tfno|mobile?|mob|cell|fax|handy|movil|celular"
    r"|cellulare|portable|gsm|msisdn|whats ?app|\w*rufnummer|contact (number|no)|dianhua\w*",
    "postcode": r"\w*zip|\w*zip ?(code|cd)|\w*post(al)? ?(code|cd)|^postal$|cod\w* postal\w*"
    r"|pcode|pcd?|plz|pstlz|postleitzahl|cp|cap|cep|pin ?code|eircode|postn(umme)?r"
    r"|kod pocztowy|indeks",
    "country": r"\w*country\w*|ctry|cntry|nation|na[tcz]ionali\w*|citizenship|land|pays|pais"
    r"|paese|staatsang\w*|cittadinanza|strana|grazhdanstvo|guoji",
    "date": r"dob|d o b|born|\w*birth\w*|yob|b(year|yr|date|day)|geb\w*|naissance|nac|nacimiento"
    r"|nascita|nascimento|urodzenia|rozhdeniya|\w*date|dt|\w*datum|fecha|died|death|dod"
    r"|chusheng\w*|shengnianyueri",
    "number": r"age|alter|edad|idade|eta|leeftijd|wiek|vozrast|nianling|height",
    "sex": r"sex[eo]?|sesso|gender\w*|genero|genre|geschlecht|geslacht|plec|pol|kon|xingbie",
    "identifier": r"ssn|soc(ial)? sec\w*|nino?|nhs|mrn|passport\w*|pasaporte?|passeport|pasport"
    r"|npi|f?ein|tin|vat|duns|lei|iban|imo|mmsi|id|ncid|identifier|licen[cs]e|dni|ni[ef]|cpf|cnpj"
    r"|curp|inn|ogrn|bsn|pesel|sire[nt]|codice fiscale|personnummer|\w*ausweis\w*|kundennummer"
    r"|(voter|reg\w*|account|policy|member\w*|patient|customer|tax|company) (number|num|no|nr)",
    "place": r"\w*city|town|suburb|village|locality|municip\w*|county|state|stateorprovince"
    r"|provin[cz]\w*|region|district|parish|ward|precinct|neighbou?rhood|township|borough"
    r"|townland|latitude|longitude|lat|lng|lon"
    r"|(birth)?place(?! of (work|employment))|pob|[mf]?bpl\w?|(wohn|geburts)?ort|stadt|bundesland"
    r"|gemeinde|ville|commune|lieu|departement|ciudad|localidad|poblacion|lugar|cidade|estado"
    r"|citta|comune|luogo|\w*plaats|gemeente|miasto|gorod|mesto|chengshi",
    "address": r"\w*addr\w*|\w*adres\w*|street\w*|strasse|straat|anschrift|direccion|domicilio"
    r"|calle|indirizzo|endereco|rue|voie|ulica|ulitsa|dizhi|zhusuo|house (number|num|no|nr)"
    r"|hausn(umme)?r|huisnummer",
    "organisation": r"employer\w*|company\w*|organi[sz]ation|org|institution|affiliation|firma?"
    r"|dba|doing business as|trading as|(business|trade|trading|vendor|supplier) name"
    r"|place of (work|employment)|arbeitgeber|unternehmen|entreprise|employeur"
    r"|societe|empresa|azienda",
    "relative": r"(mother|father|parent|spouse|husband|wife|guardian)s?(name)?|kin|mutter|vater"
    r"|emergency contact|mere|pere|conjoint|madre|padre|conyuge",
    "family": r"maiden|nee|geburtsname|birth name|(last|family) ?name|surname|nachname|apellidos?",
    "middle": r"middle ?(name|initial)",
    "given": r"(first|given) ?name|forename|vorname|prenom",
}
_ABOUT_SOMETHING_ELSE = re.compile(
    r"\b(ip|mac|web|url|wallet|type|status|civil|size|flag|occupation|tongue|language|education)\b"
)
"""`IP address` is no address, and `father's occupation` no relative."""

_OF_CATEGORIES = re.compile(
    r"\b(marital|marst|civil|condition|status|race|colou?r|ethnic\w*|size)\b"
)
"""Their codes look like sexes: `M` and `W` may be married and widowed."""

_OF_WORDS = ("organisation", "relative", "family", "middle", "given")
_EVIDENT = ("date", "email", "sex", "postcode", "phone", "country", "address", "identifier")
_ANSWERS = frozenset({"yes", "no", "y", "n", "true", "false"})
_TITLE = re.compile(r"(?:mrs?|ms|miss|dr)\b\.?", re.IGNORECASE)
"""`Mr` and `Ms` are also the codes of two countries."""
_COORDINATES = re.compile(r"(?:POINT ?)?\(?-?\d{1,3}\.\d{3,}(?:, ?| )-?\d{1,3}\.\d{3,}\)?")


def shuffled(count: int) -> Integers:
    """A fixed order that looks random, since lists are often sorted."""
    return np.argsort(np.arange(1, count + 1, dtype=np.uint32) * np.uint32(_SHUFFLER))


def sample_of(column: Strings) -> list[str]:
    """The cells of some rows that are not blank."""
    filled = np.flatnonzero(sizes_of(column))
    cells = map(str.strip, take(column, filled[shuffled(len(filled))[:_SAMPLE_ROWS]]))
    return [cell for cell in cells if not is_missing(cell)]


def header_words(header: str) -> str:
    """`DateOfBirth`, `date_of_birth` and `DATE OF BIRTH` all give `date of birth`, and `House #`
    gives `house number`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z]{2})(?=\d)", " ", header[:200])
    spaced = re.sub(r"(?<=\w) ?#$", " number", spaced)
    return " ".join(re.findall(r"[a-z0-9]+", latin(spaced)))


def _holds(test: Callable[[str], object], texts: Sequence[str], share: float) -> bool:
    """Whether this share passes the test. It stops as soon as too many have failed."""
    allowed = len(texts) - ceil(share * len(texts))
    return next(islice(filterfalse(test, texts), allowed, None), None) is None


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _fits(name: str, texts: Sequence[str]) -> bool:
    """Whether the cells bear out a header. Some kinds can read any text, so more is asked."""
    if name in _OF_WORDS:
        return _holds(lambda text: any(map(str.isalpha, text)), texts, _SHARE_NEEDED)
    if name == "identifier":
        return _holds(
            lambda text: len(text) >= _SHORTEST_IDENTIFIER and _has_digit(text),
            texts,
            _SHARE_NEEDED,
        )
    if name == "postcode" and not _holds(_has_digit, texts, _SHARE_NEEDED):
        return False
    return _holds(KINDS[name]().settled_by(texts).read, texts, _SHARE_NEEDED)


def _by_header(words: str, texts: Sequence[str]) -> str | None:
    if _ABOUT_SOMETHING_ELSE.search(words):
        return None
    named = [name for name, pattern in _HEADERS.items() if re.search(rf"\b({pattern})\b", words)]
    if (
        "place" in named
        and "address" in named
        and _holds(KINDS["address"]().recognises, texts, 0.5)
    ):
        named.remove("place")  # as in `street and city`
    # A second line of an address, such as `Apt 4`, names no street, but it belongs to a place.
    fallback = "place" if "address" in named and "email" not in named else None
    return next((name for name in named if _fits(name, texts)), fallback)


def _by_cells(words: str, texts: Sequence[str]) -> str | None:
    def holds(name: str, share: float) -> bool:
        return _holds(KINDS[name]().recognises, texts, share)

    if holds("place", _SHARE_OF_STATES) and not holds("country", 1):
        return "place"
    if _holds(_COORDINATES.fullmatch, texts, _SHARE_NEEDED):
        return "place"
    if _holds(_TITLE.fullmatch, texts, 0.5):
        return None
    if _OF_CATEGORIES.search(words) and holds("sex", _SHARE_NEEDED):
        return None
    return next((name for name in _EVIDENT if holds(name, _SHARE_NEEDED)), None)


def kind_of(cells: Sequence[str], header: str = "") -> Kind:
    """The kind of a column, of which these cells are a sample."""
    texts = [*texts_in(cells)]
    answers = {text.lower() for text in texts}
    if len(answers) > 1 and answers <= _ANSWERS:
        return KINDS["text"]()
    words = header_words(header)
    if name := _by_header(words, texts) or (_by_cells(words, texts) if texts else None):
        return KINDS[name]()
    is_set = cells and _holds(KINDS["set"]().recognises, cells, _SHARE_OF_SETS)
    return KINDS["set" if is_set else "text"]()
