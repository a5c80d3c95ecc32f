"""Counts the rows that can match nothing, for want of a name or of a value for `--exact`."""

from collections import Counter
from collections.abc import Sequence

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.matching.queries import Queries
from namecli.matching.selection import Selection
from namecli.runtime.accounting import without_name
from namecli.runtime.notices import notify
from namecli.store.reference import Reference
from namecli.tables.records import Records

_BLANK, _SHARED = "rows_without_exact", "rows_sharing_exact"
# The share of blanks that is worth a notice. In screening, each is a customer who passes unseen.
_MANY, _MANY_WITHIN_ONE_LIST = 0.01, 0.5
_ADVICE = "--evidence weighs a column instead, across spellings and blanks"


def _count_blank(columns: Sequence[Strings]) -> int:
    return len({row for column in columns for row in core.blank_rows([column])})


def unsearched(batch: Records, queries: Queries) -> Counter[str]:
    nameless: Sequence[int] = core.blank_rows([queries.texts])
    if queries.askers is not None and nameless:  # a row needs only one of its names
        askers = queries.askers.tolist()
        blank = Counter(askers[position] for position in nameless)
        nameless = [row for row, names in Counter(askers).items() if names == blank[row]]
    counts = without_name(nameless, batch.ids, batch.first, batch.step)
    if batch.exact and queries.blocks is not None:
        counts[_BLANK] = _count_blank(batch.exact)
        counts[_SHARED] = int((queries.blocks != NONE).sum())
    return counts


def note_exact(reference: Reference, selection: Selection, counts: Counter[str]) -> None:
    """After a run, from the counts of all its pieces."""
    shared = counts.pop(_SHARED, 0)
    if not selection.exact or not counts["rows"]:
        return
    option = " ".join(f"--exact {column}" for column in selection.exact)
    sides = {"listed rows": (_count_blank(reference.records.exact), len(reference.rows))}
    if not selection.self_join:
        sides["queries"] = counts[_BLANK], counts["rows"]
    many = _MANY_WITHIN_ONE_LIST if selection.self_join else _MANY
    blanks = [
        f"{blank:,} of {total:,} {side}"
        for side, (blank, total) in sides.items()
        if blank and blank >= many * total
    ]
    if not shared and not selection.self_join:
        notify(f"{option}: the two inputs share no value, so nothing can match; {_ADVICE}")
    elif blanks:
        notify(f"{option}: {' and '.join(blanks)} are blank there, so cannot match; {_ADVICE}")
