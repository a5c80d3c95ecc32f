"""Finds the columns that hold the name, with their roles, and tells people from organisations."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.comparisons import name_scores
from namecli.comparisons.detection import header_words, sample_of
from namecli.comparisons.person_names import PARTS, WHOLE
from namecli.comparisons.values import take
from namecli.linkage.inputs import Input
from namecli.linkage.records import SURE_ORGANISATION
from namecli.linkage.schema import FIRM, MIXED, ORGANISATION, PERSON, Layout, are_missing
from namecli.name_model.model import NameModel
from namecli.tables.name_columns import reference_name_advice
from namecli.tables.names.columns import STATED, Choice, Columns, Roles
from namecli.tables.names.detection import detected, note_choice
from namecli.tables.names.labels import (
    FAMILY,
    FATHER,
    FULL,
    GIVEN,
    MIDDLE,
    NAME,
    PARTICLE,
    PARTY,
    UNKNOWN,
    label_of,
)
from namecli.tables.names.samples import SAMPLE_SIZE, Sample

_OF_ORGANISATIONS = re.compile(
    r"\b(?:company|organi[sz]ation|org|business|firm|firma|vendor|supplier|site|store|facility"
    r"|restaurant|school|institution|dba|trading)\b"
)
_FIRM_HEADER = re.compile(
    r"(?:(?!parent|employer|previous|former|spouse)\w+ )??(?:name of )?"
    r"(?:company|organi[sz]ation|org|business|firm|firma|firmen|corporation|corporate|entity"
    r"|institution|vendor|supplier|empresa|entreprise|societe|organisatie|bedrijfs?)"
    r" ?(?:name|nm|naam)?(?: legal business name)?|account name|legal name|raison sociale"
)
"""The whole header of a column of organisations' names. `Company Size` is none."""
_LEAST_FIRMS_AMONG_EMPLOYEES = 0.05
_OF_CONTACTS = re.compile(
    r"\b(?:contact|owner|proprietor|manager|director|officer|agent|rep|representative)\b"
)
_LEAST_FIRMS_PER_CONTACT = 0.9
_SURE_PERSON = -2.0
_FEWEST_ORGANISATIONS = 0.01
_EVIDENT, _POSSIBLE_IF_STATED = 0.15, 0.3


def chosen_names(
    table: Input, columns: Sequence[str], stated: Mapping[int, str], is_reference: bool
) -> Roles:
    """The roles of the columns that the user chose. Unless each is evident, they make one name."""
    advice = reference_name_advice(table.header) if is_reference else ""
    positions = [table.header.position(column, advice) for column in columns]
    roles = [stated.get(i) or label_of(table.header.names[i]).role for i in positions]
    roles = [FAMILY if role == PARTICLE else role for role in roles]
    if not {GIVEN, FAMILY} <= {*roles} <= {*PARTS}:
        return {WHOLE: positions}
    return {
        role: [i for i, each in zip(positions, roles, strict=True) if each == role]
        for role in PARTS
        if role in roles
    }


def names_in(table: Input, roles: Roles) -> Strings:
    return Layout(roles, []).pick(table.rows.columns).whole_names()


def _without_father(columns: Columns, choice: Choice) -> Choice:
    """A father's name serves as the middle name only if no column is headed as that."""
    middle = choice.roles.get(MIDDLE, [])
    if not any(columns.role(i) == MIDDLE for i in middle):
        return choice
    own = [i for i in middle if columns.role(i) != FATHER]
    return choice._replace(roles=choice.roles | {MIDDLE: own})


def _is_firm_header(header: str) -> bool:
    return _FIRM_HEADER.fullmatch(header_words(header)) is not None


def _firm_columns(columns: Columns) -> list[int]:
    """The columns that are headed as organisations' names."""
    return [
        i
        for i in columns.having(NAME, FULL, PARTY, UNKNOWN)
        if columns.rank(i) != STATED and _is_firm_header(columns.header.names[i])
    ]


def _people_or_firms(table: Input, columns: Columns, people: Choice) -> Choice:
    """Adds the column that names the rows without a person's name, if there is one.

    A column that most people fill too may be their employer. A few rows that lack a name are then
    still people, and merging those by their firm would merge colleagues.
    """
    firms = [i for i in _firm_columns(columns) if i not in people.positions]
    if not firms or not people.roles:
        return people
    are_people, found = ~are_missing(names_in(table, people.roles)), []
    for i in firms:
        cells = table.rows.columns[i]
        are_filled = ~are_missing(cells)
        alone = np.flatnonzero(are_filled & ~are_people)
        if Sample(take(cells, alone[:SAMPLE_SIZE])).are_words:
            is_employer = 2 * np.count_nonzero(are_filled & are_people) > are_people.sum()
            if not is_employer or len(alone) >= _LEAST_FIRMS_AMONG_EMPLOYEES * len(table):
                found.append((is_employer, -len(alone), i))
    if not found:
        return people
    is_employer, _, firm = min(found)
    doubt = None if people.doubt == columns.could_be(firm) else people.doubt
    if is_employer:
        doubt = doubt or "the last only in the rows without a person's name"
    return Choice(people.roles | {FIRM: [firm]}, doubt, [i for i in people.rivals if i != firm])


def _may_hold_people(columns: Columns, position: int) -> bool:
    """The model may not know the names, and then the header has to speak of names."""
    sample, is_headed = columns.sample(position), columns.role(position) != UNKNOWN
    return sample.holds_names or (is_headed and sample.are_words and sample.role == UNKNOWN)


def _with_people(table: Input, columns: Columns, firms: Choice) -> Choice:
    """Adds the people who fill the gaps in a column of organisations, unless they are its
    contacts."""
    [firm] = firms.positions
    are_gaps = are_missing(table.rows.columns[firm])
    if not are_gaps.any() or any(columns.rank(i) == STATED for i in columns.labels):
        return firms
    others = Columns(table.header, table.rows.sample, [i for i in columns.labels if i != firm])
    people = _without_father(others, detected(others, prefers_whole=False))
    if not any(_may_hold_people(others, i) for i in people.positions):
        return firms
    are_people = ~are_missing(names_in(table, people.roles))
    if 2 * np.count_nonzero(are_people & are_gaps) <= are_people.sum():
        return firms
    found = _people_or_firms(table, columns, people)
    return found if FIRM in found.roles else firms


def _with_firm(table: Input, columns: Columns, choice: Choice) -> Choice:
    """Decides between a contact's name, if that was chosen, and an organisation's beside it.

    A supplier master has about one contact for each firm, and its rows are the firms. A list of
    contacts has several for each, and merging those by their firm would merge colleagues. A
    list that starts with the contact is taken for one of contacts. The other column is a rival.
    """
    words = [*map(header_words, table.header.names)]
    contacts = [i for i, each in enumerate(words) if _OF_CONTACTS.search(each)]
    if not choice.roles or not {*choice.positions} <= {*contacts}:
        return choice
    firms = [
        i
        for i in columns.having(NAME, FULL, PARTY)
        if i not in choice.positions
        and (_OF_ORGANISATIONS.search(words[i]) or words[i] == "legal name")
        and columns.sample(i).are_words
    ]
    others = [i for i in _firm_columns(columns) if i not in choice.positions]
    others = [i for i in others if columns.sample(i).are_words]
    if not (firms or others) or any(columns.rank(i) == STATED for i in choice.positions):
        return choice
    if not firms or firms[0] > contacts[0]:
        return choice._replace(rivals=[*firms, *others, *choice.rivals])
    cells = table.rows.columns
    people = Strings.join([cells[i] for i in choice.positions], " ", skip_empty=True)
    firm_count, people_count = (len(core.distinct(each)[0]) for each in (cells[firms[0]], people))
    if firm_count < _LEAST_FIRMS_PER_CONTACT * people_count:
        return choice._replace(rivals=firms)
    return Choice({WHOLE: firms[:1]}, rivals=choice.positions)


def detected_names(
    table: Input,
    stated: Mapping[int, str],
    skipped: Collection[int],
    option: str,
    allows_firms: bool,
) -> Roles:
    """`stated` has the kinds that the user gave, and `skipped` the columns that cannot be names.

    With `allows_firms`, a `FIRM` column may name the rows that have no person's name. A choice that
    the headers do not settle gets a notice.
    """
    header = table.header
    free = [i for i in range(len(header.names)) if i not in skipped and i not in stated]
    roles = {i: WHOLE if kind == ORGANISATION else kind for i, kind in stated.items()}
    roles = {i: role for i, role in roles.items() if role in (WHOLE, *PARTS)}
    columns = Columns(header, table.rows.sample, free, roles)
    choice = _without_father(columns, detected(columns, prefers_whole=False))
    choice = _with_firm(table, columns, choice)
    if allows_firms:
        is_of_firms = len(choice.positions) == 1 and _is_firm_header(
            header.names[choice.positions[0]]
        )
        choice = (_with_people if is_of_firms else _people_or_firms)(table, columns, choice)
    if not choice.roles and len(free) == 1:
        choice = Choice({WHOLE: free}, "since no other column is left" * (len(header.names) > 1))
    if not choice.roles:
        raise header.error(f"choose the name column with {option} (repeat it to join several)")
    missing = [role for role in (GIVEN, FAMILY) if role not in choice.roles]
    if missing and WHOLE not in choice.roles:
        choice = choice._replace(doubt=f"since no {missing[0]} name was found")
    if len(table) and (choice.doubt or choice.rivals):
        note_choice(columns, choice, option)
    return choice.roles


def entity_of(names: Strings, headers: Sequence[str], may_be_firms: bool, model: NameModel) -> str:
    """Whose names these are. Many small businesses have names that could be people's, so a list is
    one of organisations if some evidently are and most may be, or if a header says so."""
    log_odds = name_scores.organisation_log_odds(model, Strings(sample_of(names)))
    organisations = np.count_nonzero(log_odds >= SURE_ORGANISATION)
    possible = np.count_nonzero(log_odds > _SURE_PERSON)
    if any(_OF_ORGANISATIONS.search(header_words(header)) for header in headers):
        are_firms = possible > _POSSIBLE_IF_STATED * len(log_odds)
    else:
        are_firms = 2 * possible > len(log_odds) and organisations > _EVIDENT * len(log_odds)
    if may_be_firms and are_firms:
        return ORGANISATION
    return MIXED if organisations > _FEWEST_ORGANISATIONS * len(log_odds) else PERSON
