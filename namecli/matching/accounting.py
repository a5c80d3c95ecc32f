"""Sums up a run, and counts and reports the rows that it could not use in full.

These lack a name or a value for `--exact`, or have compared cells that cannot be parsed.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from namecli._native import core
from namecli._native.core import NONE, Strings
from namecli.matching.queries import Queries
from namecli.matching.selection import Selection
from namecli.runtime import audit
from namecli.runtime.accounting import without_name
from namecli.runtime.notices import notify
from namecli.store.reference import Reference
from namecli.tables.names.halves import Origin, checking_halves
from namecli.tables.names.samples import Sample, spread_cells
from namecli.tables.records import Picker, Records

_BLANK, _SHARED = "rows_without_exact", "rows_sharing_exact"
# The share of blank cells that earns a notice. It is low for two lists, because in screening each
# blank is a customer who is never checked.
_MANY, _MANY_WITHIN_ONE_LIST = 0.01, 0.5
_ADVICE = "--evidence weighs a column instead, across spellings and blanks"


def _blank_rows(columns: Sequence[Strings]) -> set[int]:
    return {row for column in columns for row in core.blank_rows([column])}


def audit_blanks(label: str, batch: Records) -> Records:
    """Tells an audit of each row that `--exact` keeps from matching, and returns the batch."""
    if audit.current:
        for row in _blank_rows(batch.exact):
            number = batch.first + row * batch.step + 1
            skipped = audit.SkippedRow(label, number, batch.ids[row], "blank in --exact")
            audit.current.skipped.append(skipped)
    return batch


def count_unmatchable(batch: Records, queries: Queries) -> Counter[str]:
    nameless: Sequence[int] = core.blank_rows([queries.texts])
    if queries.source_rows is not None and nameless:  # a row needs only one of its names
        source_rows = queries.source_rows.tolist()
        blank = Counter(source_rows[position] for position in nameless)
        nameless = [row for row, names in Counter(source_rows).items() if names == blank[row]]
    counts = without_name(nameless, batch.ids, batch.first, batch.step)
    if batch.exact and queries.blocks is not None:
        counts[_BLANK] = len(_blank_rows(batch.exact))
        counts[_SHARED] = int((queries.blocks != NONE).sum())
    return counts


def checked_queries(
    batches: Iterable[Records], origin: Origin, reference: Reference
) -> Iterator[Records]:
    """Passes the batches through, with a notice if they or the reference hold half names."""
    listed_origin = reference.picker.origin("--reference-column")
    with reference.using():
        listed = Sample(spread_cells(reference.records.names))
    return checking_halves(batches, origin, listed, listed_origin)


def note_exact(reference: Reference, selection: Selection, counts: Counter[str]) -> None:
    """After a run, give a notice if `--exact` kept many rows from matching."""
    shared = counts.pop(_SHARED, 0)
    if not selection.exact or not counts["rows"]:
        return
    if not selection.self_join:
        audit_blanks(reference.label, reference.records)
    option = " ".join(f"--exact {column}" for column in selection.exact)
    sides = {"listed rows": (len(_blank_rows(reference.records.exact)), len(reference.rows))}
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


def note_unparsed_evidence(counts: Counter[str]) -> None:
    """After a run, give a notice if some of the queries' compared cells could not be parsed."""
    if cells := counts["unreadable_evidence"]:
        notify(
            f"{cells:,} of the queries' cells of --evidence or --must-agree could not be read as"
            " the reference's kind of value, such as a date, and lowered no score; --explain"
            " marks those of --evidence"
        )


def summary(queries: Picker, reference: Reference, counts: Counter[str]) -> Iterator[str]:
    """What was read and found, for a person at a terminal."""
    for picker, option in ((reference.picker, "--reference-id-column"), (queries, "--id-column")):
        shown = picker.header.shown
        names = " and ".join(map(shown, picker.names))
        ids = f"the row numbers (see {option})" if picker.id is None else shown(picker.id)
        yield f"{picker.header.label}: names from {names}, and ids from {ids}"
    found = f"{counts['rows_matched']:,} match, in {counts['matches']:,} pairs"
    cleared = f"; {counts['cleared']:,} cleared pairs are left out" if counts["cleared"] else ""
    yield f"found: of {counts['rows']:,} queries, {found}{cleared}"
