"""The U.S. Consolidated Screening List, consolidated.csv: the lists of three departments."""

import hashlib
import re
from collections.abc import Iterator

from namecli.runtime.errors import at_line
from namecli.tables.reader import Table
from namecli.watchlists.listings import KINDS, PERSON, Listing

SOURCE = "csl"
COLUMNS = (
    *("source", "entity_number", "type", "programs", "name", "alt_names", "dates_of_birth"),
    *("nationalities", "citizenships", "addresses", "vessel_flag"),
)

_ABBREVIATION = re.compile(r"\(([^()]+)\)")
_COUNTRY_OF_ADDRESS = re.compile(r"(?:^|[,;] )([A-Z]{2})(?=;|$)")


def _list_name(title: str) -> str:
    """`el` for `Entity List (EL) - Bureau of Industry and Security`."""
    short = _ABBREVIATION.search(title)
    return "-".join(re.findall(r"\w+", (short[1] if short else title).lower()))


def read(table: Table) -> Iterator[Listing]:
    positions = [table.header.position(column) for column in COLUMNS]
    last = len(table.header.names) - 1  # asked for so that a row which ends early is an error
    for line, cells in table.texts(*positions, last):
        row = dict(zip(COLUMNS, cells, strict=False))
        if not row["source"] or not (row["name"] or row["alt_names"]):
            raise at_line(table.label, line, "the entry lacks its name or its source")
        kind = KINDS.get(row["type"].lower(), row["type"])
        countries = [*row["nationalities"].split(";"), *row["citizenships"].split(";")]
        if kind in ("", *KINDS.values()) and kind != PERSON:
            countries += [row["vessel_flag"], *_COUNTRY_OF_ADDRESS.findall(row["addresses"])]
        # Only the Treasury numbers its entries. A row's place would change with each edition.
        digest = hashlib.sha256(" ".join(row["name"].split()).encode()).hexdigest()[:12]
        yield Listing(
            f"{SOURCE}-{_list_name(row['source'])}",
            row["entity_number"] or digest,
            names=[row["name"], *row["alt_names"].split(";")],
            kind=kind,
            born=row["dates_of_birth"].split(";"),
            countries=countries,
            programs=re.split(r";|\] \[", row["programs"]),
        )
