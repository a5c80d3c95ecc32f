"""The U.S. Consolidated Screening List, consolidated.csv: the lists of three departments."""

import hashlib
import re
from collections.abc import Iterator

from namecli.watchlists.files import ListFile
from namecli.watchlists.formats.base import Reader
from namecli.watchlists.identifiers import identifiers_in, is_identifier
from namecli.watchlists.listings import KINDS, PERSON, PRIMARY, Listing, Name, aliases

SOURCE = "csl"

_REQUIRED = (
    *("source", "entity_number", "type", "programs", "name", "alt_names", "dates_of_birth"),
    *("nationalities", "citizenships", "addresses", "vessel_flag"),
)
_ABBREVIATION = re.compile(r"\(([^()]+)\)")
_COUNTRY_OF_ADDRESS = re.compile(r"(?:^|[,;] )([A-Z]{2})(?=;|$)")


def _source(title: str) -> str:
    """`csl-el` for `Entity List (EL) - Bureau of Industry and Security`."""
    short = _ABBREVIATION.search(title)
    words = re.findall(r"\w+", (short[1] if short else title).lower())
    return "-".join([SOURCE, *words]) if title else ""


def _identifiers(cell: str) -> Iterator[str]:
    """Each item has a type, a number, and perhaps a country and dates, in an order that varies."""
    for item in cell.split(";"):
        parts = item.split(", ")
        types = [p for p in parts if not any(map(str.isdigit, p)) and is_identifier(p.strip())]
        if types:
            yield from identifiers_in(*(part for part in parts if part not in types))


class Csl(Reader):
    telling_headers = ("entity_number", "alt_names")

    def read(self, file: ListFile) -> Iterator[Listing]:
        for line, row in file.rows(_REQUIRED, ["ids"], known=""):
            kind = KINDS.get(row["type"].lower(), "")
            countries = [*row["nationalities"].split(";"), *row["citizenships"].split(";")]
            if kind != PERSON:
                countries += [row["vessel_flag"], *_COUNTRY_OF_ADDRESS.findall(row["addresses"])]
            # Only the Treasury numbers its entries. A row's place would change with each edition.
            name = " ".join((row["name"] or row["alt_names"]).split())
            yield Listing(
                _source(row["source"]),
                row["entity_number"] or hashlib.sha256(name.encode()).hexdigest()[:12],
                line,
                names=[
                    Name(row["name"], PRIMARY),
                    *aliases(re.split(r";(?: *and )?", row["alt_names"])),
                ],
                kind=kind,
                born=row["dates_of_birth"].split(";"),
                countries=countries,
                programs=re.split(r";|\] \[", row["programs"]),
                identifiers=[*_identifiers(row["ids"])],
            )
