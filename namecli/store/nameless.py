"""Reports the reference rows that can never match, because they have no usable name."""

from collections import Counter
from collections.abc import Sequence

from namecli._native import core
from namecli.runtime.accounting import Account, without_name
from namecli.store.names import Names
from namecli.store.reference import Reference


def note_nameless(reference: Reference, names: Names) -> int:
    """Gives a notice if there are any, and returns how many."""
    if len(names.rows) == names.row_count:
        return 0
    with reference.using():
        rows: Sequence[int] = core.absent(names.rows, names.row_count)
        if aliases := reference.aliases:  # a row needs only one of its names
            blank = Counter(aliases.owners[rows].tolist())
            rows = [
                row
                for row, n in blank.items()
                if n == aliases.starts[row + 1] - aliases.starts[row]
            ]
    account = Account(Counter(rows=len(reference.rows)))
    account.add(without_name(rows, reference.records.ids))
    account.close(reference.label)
    return len(rows)
