"""Chooses the name where a table has columns for both people and organisations."""

import re

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.comparisons.detection import header_words
from namecli.comparisons.person_names import WHOLE
from namecli.comparisons.values import take
from namecli.linkage.columns.proposal import names_in, proposed
from namecli.linkage.inputs import Input
from namecli.linkage.schema import FIRM, are_missing
from namecli.tables.names.columns import STATED, Choice, Columns
from namecli.tables.names.labels import (
    FULL,
    NAME,
    PARTY,
    UNKNOWN,
)
from namecli.tables.names.samples import SAMPLE_SIZE, Sample

OF_ORGANISATIONS = re.compile(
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
    people = proposed(others)
    if not any(_may_hold_people(others, i) for i in people.positions):
        return firms
    are_people = ~are_missing(names_in(table, people.roles))
    if 2 * np.count_nonzero(are_people & are_gaps) <= are_people.sum():
        return firms
    found = _people_or_firms(table, columns, people)
    return found if FIRM in found.roles else firms


def people_and_firms(table: Input, columns: Columns, choice: Choice) -> Choice:
    """Adds the other kind of name, if some rows have only a person's and others only a firm's."""
    headers = [table.header.names[i] for i in choice.positions]
    is_of_firms = len(headers) == 1 and _is_firm_header(headers[0])
    return (_with_people if is_of_firms else _people_or_firms)(table, columns, choice)


def contact_or_firm(table: Input, columns: Columns, choice: Choice) -> Choice:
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
        and (OF_ORGANISATIONS.search(words[i]) or words[i] == "legal name")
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
