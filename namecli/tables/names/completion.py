"""Checks proposed columns against their cells, and adds those that hold the rest of the name.

A header such as `Name` may stand over whole names or over half of each, and the other half may have
a header in any language, or none. A column is added if the cells show it to be a part. If it only
may be one, the choice gets a doubt.
"""

from namecli.tables.names.columns import BY_CELLS, Choice, Columns, Roles
from namecli.tables.names.labels import (
    ANOTHER,
    ENDS,
    FATHER,
    FULL,
    FURTHER,
    GIVEN,
    MIDDLE,
    NAME,
    OTHER,
    PARTY,
    UNKNOWN,
    is_blank_header,
    is_never_a_part,
    other_end,
)

_FEW_SINGLE_WORDS = 0.1
"""A column of given names has more single words than this, even where two names are the custom."""


def completed(columns: Columns, choice: Choice) -> Choice:
    roles = choice.roles
    if all(role in roles for role in ENDS):
        found = _of_both_ends(columns, roles)
    elif NAME not in roles:
        found = _of_half(columns, roles, next(role for role in ENDS if role in roles))
    elif len(roles[NAME]) == 1:
        found = _of_one_column(columns, roles[NAME][0])
    else:
        found = _doubting(columns, roles, _parts_beside(columns, choice.positions, is_sure=False))
    return Choice(found.roles, found.doubt or choice.doubt, [*choice.rivals, *found.rivals])


def _doubting(columns: Columns, roles: Roles, unread: list[int]) -> Choice:
    unread = [i for i in unread if not is_never_a_part(columns.header.names[i])]
    doubt = f"but {columns.header.shown(unread[0])} may hold more of them" if unread else None
    return Choice(roles, doubt)


def _parts_beside(columns: Columns, chosen: list[int], is_sure: bool) -> list[int]:
    """The neighbouring columns that have an unknown header and hold parts of names.

    `is_sure` says that the chosen columns hold whole names. Without it, a column of words that the
    model does not know counts too.
    """
    return [
        i
        for i in columns.unread(chosen, only_neighbours=True)
        if columns.role(i) == UNKNOWN
        and (columns.sample(i).are_parts or (not is_sure and columns.sample(i).may_be_parts))
    ]


def _of_both_ends(columns: Columns, roles: Roles) -> Choice:
    """A column between them may hold a part too, such as the father's given name."""
    chosen = Choice(roles).positions
    further = next((role for role in ENDS if columns.role(roles[role][0]) == FURTHER), None)
    if further and columns.unread(chosen) and columns.sample(roles[further][0]).role != further:
        # `second_name` may be a second given name, with the family name beyond it.
        rest = {role: group for role, group in roles.items() if role != further}
        rest[MIDDLE] = [*rest.get(MIDDLE, ()), *roles[further]]
        if (beyond := _other_half(columns, Choice(rest).positions, further, False)) is not None:
            return Choice(rest | {further: [beyond]}, BY_CELLS)
        return _doubting(columns, roles, _parts_beside(columns, chosen, is_sure=False))
    inner = [
        i
        for i in columns.unread(chosen, only_neighbours=True)
        if min(chosen) < i < max(chosen)
        and columns.role(i) not in (ANOTHER, PARTY)
        and columns.sample(i).may_be_parts
    ]
    if between := [i for i in inner if columns.sample(i).are_parts]:
        return Choice(roles | {MIDDLE: sorted([*roles.get(MIDDLE, ()), *between])}, BY_CELLS)
    return _doubting(columns, roles, inner or _parts_beside(columns, chosen, is_sure=True))


def _sequels(columns: Columns, first: int) -> list[int]:
    """The columns that go on from this one, in order: `Name 2`, or the rest of a merged header."""
    own = columns.labels[first]
    found = [
        i
        for i, label in columns.labels.items()
        if i != first
        and (label.role == FURTHER or (label.number and label == own._replace(number=label.number)))
    ]
    after = first + 1
    while after in columns.labels and is_blank_header(columns.header.names[after]):
        # Without a header row, the columns are numbered and none goes on from another.
        if own.role == UNKNOWN or (columns.sample(after) and not columns.sample(after).are_words):
            break
        found.append(after)
        after += 1
    return sorted(found, key=lambda i: (columns.labels[i].number or 0, i))


def _of_one_column(columns: Columns, position: int) -> Choice:
    whole, sample = {NAME: [position]}, columns.sample(position)
    sequels = _sequels(columns, position)
    # The usual table ends here, without the name model.
    unread = columns.unread([position], sample.single_share < _FEW_SINGLE_WORDS, sample.are_single)
    if not sequels and not unread:
        return Choice(whole)
    if not sample.are_single and not sample.are_parts:
        unread = [i for i in sequels if columns.sample(i).are_words]
        if sample.role != OTHER:  # Two given names can look like a full name.
            unread += _parts_beside(columns, [position], is_sure=sample.role == FULL)
        is_numbered = columns.labels[position].number is not None
        return _doubting(columns, whole, unread)._replace(rivals=sequels if is_numbered else ())
    middle = columns.having(MIDDLE)
    if sequels:
        run = [position, *middle, *sequels]
        halves = {columns.sample(i).role: [i] for i in run}
        return Choice(halves if len(run) == 2 and {*halves} == {*ENDS} else {NAME: run}, BY_CELLS)
    doubt = None
    for role in [sample.role] if sample.role in ENDS else ENDS:
        found = _of_half(columns, {role: [position], MIDDLE: middle}, role, sample.role == role)
        if found.doubt == BY_CELLS:
            return found
        doubt = doubt or found.doubt
    return Choice(whole, doubt)


def _other_half(columns: Columns, chosen: list[int], wanted: str, is_needed: bool) -> int | None:
    """The column whose cells the model takes for the `wanted` half of the name.

    If that half `is_needed`, any neighbouring column of single words that are not ordinary ones is
    accepted, since family names may be rare words, or be given names too.
    """
    near, every = (
        [i for i in columns.unread(chosen, only_neighbours) if columns.role(i) != ANOTHER]
        for only_neighbours in (True, False)
    )
    possible = (
        [i for i in near if columns.sample(i).role == wanted]
        or [i for i in near if is_needed and columns.sample(i).may_be_parts]
        or [i for i in every if columns.sample(i).role == wanted]
    )
    return possible[0] if possible else None


def _of_half(columns: Columns, roles: Roles, role: str, is_known: bool = True) -> Choice:
    """`role` is the one end that `roles` has. Unless that `is_known`, it is only being tried."""
    chosen, end = Choice(roles).positions, roles[role][0]
    sample = columns.sample(end)
    if role != GIVEN and len(chosen) == 1 and sample.are_several_words and sample.role == FULL:
        return _of_one_column(columns, end)
    # Nobody screens by given names alone, but a list of family names is common.
    is_needed = is_known and role == GIVEN and sample.are_single
    other = _other_half(columns, chosen, other_end(role), is_needed)
    if other is None:
        unread = columns.unread(chosen, doubts_labels=role == GIVEN)
        unread = [i for i in unread if columns.sample(i).role != OTHER]
        return _doubting(columns, roles, unread)
    # Further parts may follow, as a second family name does.
    roles, more, step = roles | {other_end(role): [other]}, [], 1 if other > end else -1
    while (other := other + step) in columns.having(UNKNOWN, FATHER) and other not in chosen:
        if not columns.sample(other).are_parts:
            break
        more.append(other)
    return Choice({NAME: sorted([*Choice(roles).positions, *more])} if more else roles, BY_CELLS)
