"""Finds the two name columns in a table of pairs."""

from collections.abc import Sequence

from namecli.runtime.notices import notify
from namecli.tables.headers import Header
from namecli.tables.names.halves import note_halves
from namecli.tables.names.labels import FAMILY, GIVEN, MIDDLE, OTHER, PARTICLE, label_of
from namecli.tables.names.samples import Sample, Sampler, no_cells
from namecli.tables.records import Picker

_PAIRED_HEADERS = (("left", "right"), ("query", "match"))
_PARTS = (GIVEN, MIDDLE, PARTICLE, FAMILY)


def _split_names(header: Header) -> list[list[int]] | None:
    """Both names' columns, if the headers give two given names and two family names."""
    roles = [label_of(name).role for name in header.names]
    parts = {part: [i for i, role in enumerate(roles) if role == part] for part in _PARTS}
    if len(parts[GIVEN]) != 2 or len(parts[FAMILY]) != 2:
        return None
    pairs = [group for group in parts.values() if len(group) == 2]
    return [[group[side] for group in pairs] for side in (0, 1)]


def _is_doubtful(header: Header, chosen: list[int], sampler: Sampler, is_headed: bool) -> bool:
    """Whether the columns may be two halves of one name, or no names, or not all of them."""
    roles = [label_of(header.names[i]).role for i in chosen]
    if {*roles} == {GIVEN, FAMILY}:
        return True
    if len(header.names) == 2:
        return False
    samples = [Sample(sampler(i)) for i in chosen]
    if is_headed and not any(sample.are_single for sample in samples):
        return False
    if not is_headed and (OTHER in roles or any(each and not each.are_words for each in samples)):
        return True
    others = (i for i, name in enumerate(header.names) if label_of(name).role != OTHER)
    return any(Sample(sampler(i)).may_be_names for i in others if i not in chosen)


def pair_pickers(
    header: Header, left: Sequence[str], right: Sequence[str], sampler: Sampler = no_cells
) -> tuple[Picker, Picker]:
    """The given columns; else two known headers, or two names in parts; else the first two."""
    if not header.names:  # an empty input
        header, left, right, sampler = Header(header.label, ["left", "right"]), (), (), no_cells
    if len(header.names) < 2:
        raise header.error("a table of pairs needs two columns")
    known = next((pair for pair in _PAIRED_HEADERS if None not in map(header.find, pair)), None)
    split = None if known or left or right else _split_names(header)
    sides = split or [
        [header.position(column) for column in columns or [default]]
        for columns, default in zip((left, right), known or ("1", "2"), strict=True)
    ]
    if sides[0] == sides[1]:
        raise header.error("both names would come from one column: give --left and --right")
    chosen = [*sides[0], *sides[1]]
    if not (left or right) and header.find("id") in chosen:
        raise header.error("an id is no name: choose the two columns with --left and --right")
    first, second = (Picker(header, positions, None, []) for positions in sides)
    origins = first.origin("--left"), second.origin("--right")
    if split or (not (left and right) and _is_doubtful(header, chosen, sampler, bool(known))):
        notify(
            f"{header.label}: the pairs are {origins[0].columns} against {origins[1].columns};"
            " choose other columns with --left and --right (repeat each to join several)"
        )
    elif len(header.names) > len(chosen):
        cells = (zip(*map(sampler, positions), strict=False) for positions in sides)
        ours, theirs = (Sample(map(" ".join, rows)) for rows in cells)
        note_halves(ours, origins[0], theirs, origins[1])
    return first, second
