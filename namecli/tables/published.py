"""Recognises a published sanctions list that was not given to `convert` first.

Such a file can be read as a table, but its aliases would then be missed without a word. The headers
stand here, and not with the readers in `watchlists/`, so that no other command imports those.
"""

from namecli.runtime.notices import notify
from namecli.tables.headers import Header, key_of

CONVERT_FIRST = "give a published sanctions list to `namecli convert` first"

_BY_HEADERS = {
    ("entity_number", "alt_names"): "the U.S. Consolidated Screening List",
    ("NameAlias_WholeName",): "the EU's financial sanctions file",
    ("Naal_wholename",): "the EU's financial sanctions file",
    ("Unique ID", "Name 6"): "the UK Sanctions List",
    ("Name of Individual or Entity",): "Australia's Consolidated List",
    ("id", "schema", "aliases"): "an export of OpenSanctions",
    ("id", "schema", "properties"): "an export of OpenSanctions",
}


def note_unconverted(header: Header) -> None:
    keys = {*map(key_of, header.names)}
    for headers, title in _BY_HEADERS.items():
        if keys.issuperset(map(key_of, headers)):
            notify(
                f"{header.label}: this looks like {title}, and reading it as a plain table may miss"
                f" its aliases and ids; {CONVERT_FIRST}"
            )
            return
