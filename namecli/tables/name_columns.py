"""Chooses the name and the id for the jobs that read one name from each row, such as `match`."""

import re
from collections.abc import Collection, Iterable
from itertools import pairwise

from namecli.runtime.notices import notify
from namecli.tables.headers import Header, is_name_header
from namecli.tables.names.columns import USUAL, Choice, Columns
from namecli.tables.names.detection import detected, note_choice
from namecli.tables.names.labels import FAMILY, NAME, SUFFIX, UNKNOWN, label_of
from namecli.tables.names.samples import Sample, Sampler, no_cells

_ID = re.compile(r"(?:(?i:(?:^|[\W_])(?:u?id|no|nr|number))|[a-z]I[Dd])\W*$")
_ENOUGH_IDS, _FEW_IDS = 100, 3


def _own_option(shared: str, own: str, likely: Iterable[str]) -> str:
    """Advice for when the reference lacks a column. If only one would fit, it is named."""
    if len(columns := [*likely]) == 1:
        own += f" {columns[0]!r}"
    return f"; {shared} chooses for both inputs, and {own} for this list alone"


def reference_name_advice(header: Header) -> str:
    return _own_option("-c", "--reference-column", filter(is_name_header, header.names))


def reference_id_advice(header: Header) -> str:
    ids = (cell for cell in header.names if cell.casefold() == "id")
    return _own_option("--id-column", "--reference-id-column", ids)


def _is_data(header: Header, choice: Choice) -> bool:
    """Whether the chosen columns' headers are names themselves, as in a list like `Lee, Ann`."""
    cells = [header.names[i] for i in choice.positions]
    are_unknown = (
        all(label_of(cell).role == UNKNOWN for cell in cells) and header.find("id") is None
    )
    return are_unknown and all(Sample([cell]).holds_names for cell in cells)


def evident_names(
    header: Header, option: str, sampler: Sampler = no_cells, taken: Collection[int] = ()
) -> list[int]:
    """The name columns, in the order in which they are joined.

    A choice that the headers do not settle gets a notice, and an ambiguous one is an error. The
    `taken` columns have another use, and are no part of the name.
    """
    if len(header.names) == 1:
        return [0]
    columns = Columns(header, sampler, [i for i in range(len(header.names)) if i not in taken])
    choice = detected(columns, prefers_whole=True)
    if choice.rivals:
        raise header.error(f"choose the name column with {option} (repeat it to join several)")
    if not choice.roles or (choice.doubt and _is_data(header, choice)):
        raise header.error(
            f"choose the name column with {option}, or use --input-format lines if each line is"
            " one name"
        )
    roles = {role: group for role, group in choice.roles.items() if role != SUFFIX}
    if len(roles) > 1 and FAMILY in roles and columns.sample(roles[FAMILY][0]).are_unspaced:
        roles = {FAMILY: roles[FAMILY]} | roles  # as Chinese, Japanese and Korean are written
    choice = choice._replace(roles=roles)
    if choice.doubt or (NAME in roles and columns.rank(roles[NAME][0]) > USUAL):
        note_choice(columns, choice, option)
    return choice.positions


def _note_numbered(header: Header, sampler: Sampler, shown: Collection[int], option: str) -> None:
    """Row numbers in the output could be taken for the numbers in a column like `customer_id`."""
    if not _ID.search(header.names[0]) or 0 in shown or len(header.names) < 2:
        return
    cells = Sample(sampler(0)).cells
    are_numbers = cells and all(map(str.isdecimal, cells)) and len({*cells}) == len(cells)
    steps = {int(b[-18:]) - int(a[-18:]) for a, b in pairwise(cells)} if are_numbers else set()
    if are_numbers and not (cells[0] == "1" and len(steps) <= 1):
        notify(
            f"{header.label}: the ids in the output are row numbers, and not those in"
            f" {header.shown(0)}; {option} chooses that column"
        )


def note_doubtful_id(
    header: Header, position: int | None, sampler: Sampler, kept: Collection[int], option: str
) -> None:
    """For when no option names the id. `kept` are the columns that the output shows anyway."""
    if position is None:
        _note_numbered(header, sampler, kept, option)
    elif len(cells := sampler(position)) >= _ENOUGH_IDS and len({*cells}) <= _FEW_IDS:
        notify(
            f"{header.label}: {header.shown(position)} is read as the id, but it hardly tells the"
            f" first rows apart; {option} chooses another column"
        )
