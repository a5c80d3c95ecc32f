"""From the tables and the options to a `Schema`."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from namecli._native.core import Strings
from namecli.comparisons.person_names import PARTS, WHOLE
from namecli.linkage.columns.candidates import Candidate, candidates_of, own_columns
from namecli.linkage.columns.ids import id_position
from namecli.linkage.columns.names import chosen_names, detected_names, entity_of
from namecli.linkage.columns.pairing import paired
from namecli.linkage.columns.proposal import names_in
from namecli.linkage.inputs import Input
from namecli.linkage.options import LinkOptions
from namecli.linkage.schema import (
    FIRM,
    MIXED,
    ORGANISATION,
    OWN_NAME,
    PERSON,
    Field,
    Layout,
    Schema,
    are_missing,
)
from namecli.name_model.model import NameModel
from namecli.runtime.errors import OptionError
from namecli.tables.headers import Header

MAX_COLUMNS = 40
"""The most columns that are compared besides the name."""


class SetAside(NamedTuple):
    column: str
    reason: str


def _has(header: Header, column: str) -> bool:
    is_number = column.isdecimal() and len(column) < 10 and 0 < int(column) <= len(header.names)
    return header.find(column) is not None or is_number


def _require_somewhere(columns: Iterable[str], tables: Sequence[Input]) -> None:
    for column in columns:
        if not any(_has(table.header, column) for table in tables):
            tables[0].header.position(column)  # It raises the usual error.


def compared_positions(column: str, queries: Header, reference: Header) -> tuple[int, int]:
    """The two columns that `COLUMN` or `A=B` means. A header that really is `A=B` wins."""
    ours, _, theirs = column.partition("=")
    if not (ours and theirs) or column.strip() in queries.names:
        ours = theirs = column
    elif queries is reference:
        raise OptionError("one list's columns are compared with themselves, so it takes no A=B")
    advice = "" if queries is reference else "; write QUERY=REFERENCE if the two headers differ"
    return queries.position(ours, advice), reference.position(theirs, advice)


class Side:
    """One table's name, and its other columns."""

    def __init__(self, table: Input, options: LinkOptions, is_reference: bool) -> None:
        """`is_reference` is true only for the reference of two tables."""
        header, self.table = table.header, table
        kinds = options.column_kinds.items()
        self.stated = {header.position(c): kind for c, kind in kinds if _has(header, c)}
        skipped = {header.position(column) for column in options.ignore if _has(header, column)}
        skipped |= {*own_columns(header.names)}
        if len(header.names) > 1:
            skipped |= {i for i in [id_position(table, options, is_reference)] if i is not None}

        own = options.reference_names if is_reference else ()
        if chosen := own or table.name_columns or options.names:
            self.names = chosen_names(table, chosen, self.stated, is_reference)
        else:
            option = "--reference-column" if is_reference else "-c"
            allows_firms = options.settings.kind_name != PERSON
            self.names = detected_names(table, self.stated, skipped, option, allows_firms)
        self.name_positions = {i for group in self.names.values() for i in group}
        for firm in self.names.get(FIRM, ()):
            # Beside a person's name it is a further column, such as the employer.
            if (~are_missing(self.whole_names()) & ~are_missing(table.rows.columns[firm])).any():
                self.name_positions.remove(firm)
        self.candidates = candidates_of(table, self.stated, skipped | self.name_positions)

    def whole_names(self) -> Strings:
        """They are blank in the rows that the `FIRM` column names."""
        return names_in(self.table, {r: group for r, group in self.names.items() if r != FIRM})

    def candidate(self, position: int) -> Candidate:
        found = (each for each in self.candidates if position in each.positions)
        return next(found, Candidate(self.table, [position], self.stated.get(position)))

    def parts_in(self, position: int) -> list[str]:
        """The fields of the name that this column fills."""
        role = next((role for role, group in self.names.items() if position in group), None)
        if role is None:
            return []
        return [OWN_NAME, *(PARTS if role == WHOLE else [] if role == FIRM else [role])]


def _field(query: Candidate, listed: Candidate, **flags: bool) -> Field:
    kind = query.stated_kind or (query.kind if listed.kind == "text" else listed.kind)
    return Field(query.label, kind, **flags)


def _automatic(
    ours: Side, theirs: Side, chosen: Sequence[tuple[Candidate, Candidate]]
) -> tuple[list[tuple[Candidate, Candidate]], list[SetAside]]:
    """The pairs of columns that may help, besides the chosen ones, and why the others do not."""
    is_self, usable, set_aside = ours is theirs, [], []
    for number, side in enumerate([ours] if is_self else [ours, theirs]):
        names, kept = side.whole_names(), []
        for each in side.candidates:
            if any(each is pair[number] for pair in chosen):
                continue
            reason = each.objection(is_self)
            if not reason and not each.stated_kind and each.repeats(names):
                reason = "the name again"
            if reason:
                set_aside.append(SetAside(each.label, reason))
            else:
                kept.append(each)
        usable.append(kept)
    pairs = [(each, each) for each in usable[0]] if is_self else paired(*usable)
    for number, kept in enumerate(usable):
        lone = (each for each in kept if not any(each is pair[number] for pair in pairs))
        set_aside += (SetAside(each.label, "in one table only") for each in lone)
    pairs.sort(key=lambda pair: pair[1].kind == "text")
    set_aside += (SetAside(each.label, "too many columns") for each, _ in pairs[MAX_COLUMNS:])
    return pairs[:MAX_COLUMNS], list(dict.fromkeys(set_aside))


def _entity(sides: Sequence[Side], fields: Sequence[Field], model: NameModel) -> str:
    if any(side.stated.get(i) == ORGANISATION for side in sides for i in side.name_positions):
        return ORGANISATION
    headers = [
        side.table.header.names[i]
        for side in sides
        for i in side.name_positions
        if [i] != side.names.get(FIRM)
    ]
    may_be_firms = all(WHOLE in side.names for side in sides)
    may_be_firms &= not any(field.kind == "sex" for field in fields)
    names = Strings.concatenate([side.whole_names() for side in sides])
    entity = entity_of(names, headers, may_be_firms, model)
    return MIXED if entity == PERSON and any(FIRM in side.names for side in sides) else entity


def choose_schema(
    queries: Input, reference: Input, options: LinkOptions, model: NameModel
) -> tuple[Schema, list[SetAside]]:
    """Within one list, `queries` is the reference."""
    _require_somewhere([*options.ignore, *options.column_kinds], [queries, reference])
    theirs = ours = Side(reference, options, is_reference=queries is not reference)
    if queries is not reference:
        ours = Side(queries, options, is_reference=False)

    chosen: dict[tuple[int, int], tuple[Candidate, Candidate]] = {}
    binding, agreeing_parts = set[tuple[int, int]](), set[str]()
    for column in (*options.evidence, *options.must_agree):
        left, right = compared_positions(column, queries.header, reference.header)
        agreeing_parts.update(ours.parts_in(left) if column in options.must_agree else ())
        if left in ours.name_positions:
            continue
        pair = ours.candidate(left), theirs.candidate(right)
        chosen[key := (pair[0].positions[0], pair[1].positions[0])] = pair
        binding |= {key} if column in options.must_agree else set()
    pairs = [*chosen.values()]
    fields = [_field(*chosen[key], must_agree=key in binding, is_required=True) for key in chosen]
    more, set_aside = ([], []) if options.evidence else _automatic(ours, theirs, pairs)
    fields += (_field(*pair, is_required=pair[0].positions[0] in ours.stated) for pair in more)

    entity = options.settings.kind_name
    if entity == "auto":
        entity = _entity([theirs] if ours is theirs else [ours, theirs], fields, model)
    layouts = (
        Layout(side.names, [pair[number].positions for pair in (*pairs, *more)])
        for number, side in enumerate((ours, theirs))
    )
    return Schema(entity, fields, next(layouts), next(layouts), sorted(agreeing_parts)), set_aside
