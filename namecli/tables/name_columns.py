"""Finds the columns that hold the name, when no option names them."""

import re

from namecli.runtime.notices import notify
from namecli.tables.headers import Header, is_name_header, key_of

_GIVEN = r"(first|given|christian|fore|f|vor)names?|first|given|pr[eé]noms?|voornaam|imi[eę]"
_MIDDLE = r"middle(names?|initials?)|patronymic"
_FAMILY = (
    r"(last|family|sur|l|nach|familien)names?|last|family|apellidos?|cognome|achternaam|nazwisko"
)
_WHOLE = re.compile(r"(full|whole|complete)names?")
# Beside `Vorname` or `Apellido`, such a column holds the other part of the name.
_BARE = re.compile(r"names?|nom(bre|e)?|naam")
_QUALIFIED = re.compile(r"(?i)\s*(.*[^\W_])[\W_]+names?\W*|name of (.+)|(?-i:(.*[a-z])Names?)\s*")
_NOT_A_PARTY = re.compile(
    r".*(file|user|login|host|domain|street|road|city|town|county|state|region|country|place"
    r"|product|item|brand|project|program|programme|list|sheet|table|column|field|event|job|role)"
)


def _may_name_a_party(cell: str) -> bool:
    """Whether this is a header like `Supplier Name`, and not like `Street Name`."""
    found = _QUALIFIED.fullmatch(cell[:200])
    return bool(found and not _NOT_A_PARTY.fullmatch(key_of("".join(found.groups("")))))


def evident_names(header: Header, option: str) -> list[int]:
    """The name columns, in the order in which they are joined.

    Unless exactly one column has a usual header for names, the choice gets a notice. An ambiguous
    choice is an error.
    """
    if len(header.names) == 1:
        return [0]
    keys = [*map(key_of, header.names)]
    given, middle, family = (
        [i for i, key in enumerate(keys) if re.fullmatch(part, key)]
        for part in (_GIVEN, _MIDDLE, _FAMILY)
    )
    parts = {*given, *middle, *family}
    plain = [i for i, cell in enumerate(header.names) if is_name_header(cell)]
    if len(plain) == 1 and {*given, *family} <= {*plain}:
        return plain

    others = [
        i
        for i, cell in enumerate(header.names)
        if i not in parts and (i in plain or _may_name_a_party(cell))
    ]
    only_other = keys[others[0]] if len(others) == 1 else ""
    if _BARE.fullmatch(only_other) and bool(given) != bool(family):
        given, family, others = given or others, family or others, []
    if not others and len(given) == len(family) == 1 >= len(middle):
        chosen = [*given, *middle, *family]
    elif len(others) == 1 and (not parts or _WHOLE.fullmatch(only_other)):
        chosen = others
    elif others or parts:
        raise header.error(f"choose the name column with {option} (repeat it to join several)")
    else:
        raise header.error(
            f"choose the name column with {option}, or use --input-format lines if each line is"
            " one name"
        )
    shown = " and ".join(repr(header.names[i][:40]) for i in chosen)
    notify(f"{header.label}: the names are read from {shown}; {option} chooses otherwise")
    return chosen
