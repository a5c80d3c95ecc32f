"""The listed names, each with the party that it belongs to and that party's kind."""

from collections.abc import Sequence
from typing import NamedTuple

from namecli.runtime.notices import notify
from namecli.store.listed_kinds import kinds_of_rows
from namecli.store.reference import Reference

UNKNOWN = "unknown"


class ListedName(NamedTuple):
    entry: int
    """Its position in `Reference.entries`."""
    name: str
    kind: str


def _rows_of_entries(reference: Reference) -> Sequence[int]:
    return reference.aliases.owners.tolist() if reference.aliases else range(len(reference.rows))


def listed_names(reference: Reference, default_kind: str) -> list[ListedName]:
    """Every name and alias. `default_kind` is that of `--kind`, for the rows that give none."""
    default = UNKNOWN if default_kind == "auto" else default_kind
    kinds = [kind or default for kind in kinds_of_rows(reference)]
    if unknown := kinds.count(UNKNOWN):
        notify(
            f"{reference.label}: {unknown:,} of {len(kinds):,} rows do not say what kind of party"
            " they are, so they get only the alterations that suit any name; give --kind-column or"
            " --kind"
        )
    names, rows = reference.entries.names.tolist(), _rows_of_entries(reference)
    return [ListedName(entry, names[entry], kinds[row]) for entry, row in enumerate(rows)]


def party_numbers(reference: Reference) -> list[int]:
    """A number for each entry. Rows with one id are one party, and a row without one is its own."""
    ids = reference.entries.ids.tolist()
    numbers: dict[str | int, int] = {}
    return [
        numbers.setdefault(id if id.strip() else row, len(numbers))
        for id, row in zip(ids, _rows_of_entries(reference), strict=True)
    ]
