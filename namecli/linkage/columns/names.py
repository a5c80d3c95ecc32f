"""Finds the columns that hold the name, with their roles, and tells people from organisations."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons import name_scores
from namecli.comparisons.detection import header_words, sample_of
from namecli.comparisons.person_names import PARTS, WHOLE
from namecli.linkage.columns.firms import OF_ORGANISATIONS, contact_or_firm, people_and_firms
from namecli.linkage.columns.proposal import proposed
from namecli.linkage.inputs import Input
from namecli.linkage.records import SURE_ORGANISATION
from namecli.linkage.schema import MIXED, ORGANISATION, PERSON
from namecli.name_model.model import NameModel
from namecli.tables.name_columns import reference_name_advice
from namecli.tables.names.columns import Choice, Columns, Roles
from namecli.tables.names.detection import note_choice
from namecli.tables.names.labels import (
    FAMILY,
    GIVEN,
    PARTICLE,
    label_of,
)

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
    choice = contact_or_firm(table, columns, proposed(columns))
    if allows_firms:
        choice = people_and_firms(table, columns, choice)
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
    if any(OF_ORGANISATIONS.search(header_words(header)) for header in headers):
        are_firms = possible > _POSSIBLE_IF_STATED * len(log_odds)
    else:
        are_firms = 2 * possible > len(log_odds) and organisations > _EVIDENT * len(log_odds)
    if may_be_firms and are_firms:
        return ORGANISATION
    return MIXED if organisations > _FEWEST_ORGANISATIONS * len(log_odds) else PERSON
