"""Proposes the columns of the name by their headers, with a look at the cells where two compete."""

from namecli.tables.headers import is_name_header
from namecli.tables.names.columns import (
    BARE_PARTY,
    BY_CELLS,
    PLAIN,
    STATED,
    USUAL,
    Choice,
    Columns,
    Roles,
)
from namecli.tables.names.labels import (
    ENDS,
    FAMILY,
    FULL,
    FURTHER,
    GIVEN,
    MIDDLE,
    NAME,
    OTHER,
    PARTS,
    PARTY,
    UNKNOWN,
    Label,
    is_subject,
    other_end,
)

_SECOND_SURNAME = ("materno", "segundo", "second")


def proposal(columns: Columns, prefers_whole: bool) -> Choice:
    """With `prefers_whole`, a column of whole names is taken over its parts beside it."""
    parts, repeats = _parts(columns)
    wholes = columns.having(FULL, NAME, PARTY)
    wholes.sort(key=lambda i: (columns.rank(i), columns.labels[i].number or 0))
    ends = [parts[role][0] for role in ENDS if role in parts]
    if len(ends) == 2:
        found = _of_both_ends(columns, parts, wholes, prefers_whole)
    elif ends:
        found = _of_one_end(columns, parts, ends[0], wholes)
    else:
        found = _of_whole(columns, wholes) if wholes else _by_cells(columns)
    return found if NAME in found.roles else found._replace(rivals=[*found.rivals, *repeats])


def _parts(columns: Columns) -> tuple[Roles, list[int]]:
    """The columns headed as parts, and those that repeat a part, as a second person's would."""
    roles: Roles = {}
    repeats = []
    for i in sorted(columns.having(*PARTS), key=columns.rank):
        role, header = columns.role(i), columns.header.names[i].casefold()
        is_second = columns.labels[i].number == 2 or any(w in header for w in _SECOND_SURNAME)
        if role not in roles:
            roles[role] = [i]
        elif role == FAMILY and is_second and len(columns.having(GIVEN)) < 2:
            roles[role].append(i)
        elif role in ENDS and columns.rank(i) == columns.rank(roles[role][0]):
            repeats.append(i)
    return roles, repeats


def _with_middle(columns: Columns, parts: Roles) -> Roles:
    """Beside both ends, `second_name` is a middle name."""
    return parts | {MIDDLE: [*parts.get(MIDDLE, ()), *columns.having(FURTHER)]}


def _of_both_ends(columns: Columns, parts: Roles, wholes: list[int], prefers_whole: bool) -> Choice:
    given, family = parts[GIVEN][0], parts[FAMILY][0]
    wholes = [i for i in wholes if columns.role(i) != PARTY and not columns.labels[i].is_weak]
    again = [i for i in wholes if columns.sample(family).stand_in(columns.sample(i))]
    if again and prefers_whole:
        return Choice({NAME: again[:1]})
    rivals = [i for i in wholes if i not in again]
    if rivals:
        # `name` is the party's own beside `contact_first_name` and `contact_last_name`.
        are_of_another = min(map(columns.rank, (given, family))) > PLAIN
        is_own = are_of_another and columns.rank(rivals[0]) <= (USUAL if prefers_whole else PLAIN)
        if is_own or (prefers_whole and columns.role(rivals[0]) == FULL):
            return Choice({NAME: rivals[:1]}, columns.could_be(family))
    return Choice(_with_middle(columns, parts), None, rivals)


def _of_one_end(columns: Columns, parts: Roles, end: int, wholes: list[int]) -> Choice:
    """`Name` is the other end beside `Surname`, and also beside `Vorname`, unless it holds both."""
    wanted, further = other_end(columns.role(end)), columns.having(FURTHER)
    for whole in wholes:
        if columns.rank(whole) == STATED or columns.sample(end).stand_in(columns.sample(whole)):
            return Choice({NAME: [whole]})
    if wholes := [i for i in wholes if columns.role(i) != PARTY]:
        whole, sample = wholes[0], columns.sample(wholes[0])
        is_plain = columns.labels[whole] == Label(NAME)
        is_plain &= columns.rank(end) <= PLAIN or abs(whole - end) == 1
        is_half = not sample.are_several_words or sample.are_parts
        if is_plain or (is_half and sample):
            doubt = None if is_plain and is_half else BY_CELLS
            return Choice(_with_middle(columns, parts | {wanted: [whole]}), doubt, wholes[1:])
        if not further:
            is_own = columns.role(whole) == FULL or columns.rank(whole) < columns.rank(end)
            return Choice({NAME: [whole]}, columns.could_be(end), () if is_own else [end])
    if len(further) > 1:  # Which of them ends the name differs from row to row.
        return Choice({NAME: sorted([*Choice(parts).positions, *further])})
    return Choice(parts | {wanted: further} if further else parts)


def _of_whole(columns: Columns, wholes: list[int]) -> Choice:
    """Numbered columns such as `Name 2` are no rivals, since they may go on from the first."""
    whole, rank = wholes[0], columns.rank(wholes[0])
    rivals = [
        i
        for i in wholes[1:]
        if rank != STATED
        and not columns.labels[i].number
        and (columns.rank(i) == rank or is_name_header(columns.header.names[i]))
    ]
    if rank > USUAL:  # `Bank Name` may not be the party's.
        for i in columns.unread([whole]):
            sample = columns.sample(i)
            if 2 * len(sample) > len(columns.sample(whole)) and sample.role == FULL:
                if rank == BARE_PARTY and is_subject(columns.header.names[i]):
                    return Choice({NAME: [i]}, columns.could_be(whole))
                return Choice({NAME: [whole]}, columns.could_be(i), rivals)
    return Choice({NAME: [whole]}, None, rivals)


def _by_cells(columns: Columns) -> Choice:
    """No header says where the name is."""
    samples = {i: columns.sample(i) for i in columns.having(UNKNOWN, FURTHER)}
    samples = {i: sample for i, sample in samples.items() if sample.may_be_names}
    full, given, family = ([i for i in samples if samples[i].role == r] for r in (FULL, *ENDS))
    longer = [i for i, each in samples.items() if each.are_several_words and each.role != OTHER]
    if full:
        return Choice({NAME: full[:1]}, BY_CELLS, full[1:])
    for likely in (given[:1], longer, family[:1], [*samples]):
        if len(likely) == 1:
            return Choice({NAME: likely}, BY_CELLS)
    return Choice({})
