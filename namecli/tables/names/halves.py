"""Gives a notice if one input holds single words where the other holds full names.

This is the last check on the choice of columns, and the only one on a choice that the user made:
half a name matches no full name, so every row would look clear.
"""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from namecli._native.core import Strings
from namecli.runtime.notices import notify
from namecli.tables.names.samples import Sample, spread_cells

if TYPE_CHECKING:
    from namecli.tables.headers import Header
    from namecli.tables.records import Records

_FEWEST_LATER_ROWS = 100


class Origin(NamedTuple):
    """Where some names were read from."""

    label: str
    columns: str = ""
    option: str = ""
    """The one that would choose other columns, if the input has any."""

    @classmethod
    def of(cls, header: "Header", positions: Iterable[int], option: str) -> "Origin":
        if len(header.names) < 2:
            return cls(header.label)
        return cls(header.label, " and ".join(map(header.shown, positions)), option)


def _note(single: Origin, full: Origin, first_row: int = 0) -> None:
    where = f" in {single.columns}" * bool(single.columns)
    where += f" from data row {first_row + 1:,} on" * bool(first_row)
    other = full.columns if full.label == single.label and full.columns else full.label
    advice = f"; if they are only part of each name, repeat {single.option} for each of its columns"
    notify(
        f"{single.label}: most names{where} are single words, while {other} holds full names"
        + (advice if single.option else "; half a name seldom matches")
    )


def note_halves(ours: Sample, our_origin: Origin, theirs: Sample, their_origin: Origin) -> bool:
    """Says whether it gave a notice. One word that is looked up by itself gets none."""
    sides = (ours, our_origin), (theirs, their_origin)
    for (single, origin), (full, other) in (sides, sides[::-1]):
        if single.are_single and full.are_several_words and (len(single) > 1 or origin.option):
            _note(origin, other)
            return True
    return False


def _are_single(names: Strings) -> bool:
    """Counting the spaces rules out nearly every batch, at little cost."""
    if len(names) < _FEWEST_LATER_ROWS or 2 * bytes(names.data).count(b" ") >= len(names):
        return False
    return Sample(spread_cells(names)[::10]).are_single


def checking_halves(
    batches: Iterable["Records"], origin: Origin, theirs: Sample, listed_origin: Origin
) -> Iterator["Records"]:
    """Passes the queries through, with a notice if only one of the inputs holds half names.

    Later batches are checked too, since a file may be sorted so that organisations, whose names are
    whole, come before the people.
    """
    is_first = is_watching = True
    for batch in batches:
        if is_first:
            ours = Sample(spread_cells(batch.names))
            is_noted = note_halves(ours, origin, theirs, listed_origin)
            is_first, is_watching = not ours, theirs.are_several_words and not is_noted
        elif is_watching and _are_single(batch.names):
            _note(origin, listed_origin, batch.first)
            is_watching = False
        yield batch
