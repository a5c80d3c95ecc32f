"""Finds the two name columns in a table of pairs."""

from collections.abc import Sequence

from namecli.tables.headers import Header
from namecli.tables.records import Picker

_PAIRED_HEADERS = (("left", "right"), ("query", "match"))


def pair_pickers(
    header: Header, left: Sequence[str], right: Sequence[str]
) -> tuple[Picker, Picker]:
    """The columns given; else a pair of known headers; else the first two."""
    if not header.names:  # an empty input
        header, left, right = Header(header.label, ["left", "right"]), (), ()
    if len(header.names) < 2:
        raise header.error("a table of pairs needs two columns")
    defaults = next(
        (pair for pair in _PAIRED_HEADERS if None not in map(header.find, pair)), ("1", "2")
    )
    first, second = (
        Picker(header, [header.position(column) for column in columns or [default]], None, [])
        for columns, default in zip((left, right), defaults, strict=True)
    )
    if first.names == second.names:
        raise header.error("both names would come from one column: give --left and --right")
    if not (left or right) and header.find("id") in (*first.names, *second.names):
        raise header.error("an id is no name: choose the two columns with --left and --right")
    return first, second
