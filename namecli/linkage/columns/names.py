"""Finds the columns that hold the name, with their roles, and tells people from organisations."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from namecli._native.core import Strings
from namecli.comparisons import name_scores
from namecli.comparisons.detection import header_words, kind_of, sample_of
from namecli.comparisons.person_names import PARTS, WHOLE
from namecli.linkage.inputs import Input
from namecli.linkage.records import SURE_ORGANISATION
from namecli.linkage.schema import MIXED, ORGANISATION, PERSON
from namecli.name_model.model import NameModel
from namecli.text.normalize import normalize_all

Roles = dict[str, list[int]]

_NAME = r" ?(?:names?|nm)\b"
_ROLES = {
    "suffix": r"\b(?:suffix|sufx|sfx|generation)\b",
    "middle": rf"\b(?:middle|midl|mid|m){_NAME}|\b(?:middle|mi|patronymic|otchestvo)\b"
    r"|\b(?:fname|forename) (?:c ?)?2$",
    "given": rf"\b(?:first|given|christian|fore|f|vor){_NAME}|\bname ?(?:first|frst)\b|^(?:first"
    r"|given|prenoms?|voornaam|fornavn|fornamn|imie|imya|pername 1|primeiro nome)$",
    "family": rf"\b(?:last|family|sur|l|nach|familien){_NAME}|\bname ?last\b|\bapellidos?\b"
    r"|^(?:last|family|cognome|sobrenome|achternaam|efternavn|efternamn|nazwisko|familiya"
    r"|pername 2|nom de famille)$",
    WHOLE: r"\b(?:names?|nm|fullname|nom|nombre|nome|naam)\b|^(?:company|organi[sz]ation|business"
    r"|vendor|supplier|customer|client|donor|contributor|payee|person|patient|author|entity)$",
}
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:(?:mother|father|parent|spouse|husband|wife|guardian)s?|kin|maiden|former|previous|nick"
    r"|employer|recipient|candidate|cand|committee|cmte|agent|file|user|login|host|domain|street"
    r"|road|city|town|county|state|region|country|place|product|item|brand|project|program(?:me)?"
    r"|list|sheet|table|column|field|event|job|role|prefix|prefx|title|id|type)\b"
)
_OF_ORGANISATIONS = re.compile(
    r"\b(?:company|organi[sz]ation|org|business|firm|firma|vendor|supplier|site|store|facility"
    r"|restaurant|school|institution|dba|trading)\b"
)
_SURE_PERSON = -2.0
_FEWEST_ORGANISATIONS = 0.01
_HEADER_FACTOR = 5


def _role_by_header(header: str) -> str | None:
    words = header_words(header)
    if _OF_SOMETHING_ELSE.search(words):
        return None
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), None)


def _role_by_cells(table: Input, position: int, model: NameModel) -> str | None:
    """Whether a column of text holds mostly given names, family names or whole names."""
    cells = sample_of(table.rows.columns[position])
    if not cells or kind_of(cells, table.header.names[position]).name != "text":
        return None
    words = [cell.split() or [""] for cell in normalize_all(Strings(cells), "fold")]
    firsts, lasts = (Strings(each[end] for each in words) for end in (0, -1))
    given, family = (
        np.maximum(*(name_scores.usual_shares(model, ends, role) for ends in (firsts, lasts)))
        for role in ("given", "family")
    )
    if np.mean([len(each) > 1 for each in words]) > 0.5:
        return WHOLE if np.mean((given > 0) & (family > 0)) > 0.5 else None
    if np.mean(given + family > 0) <= 0.5:
        return None
    return "given" if np.mean(given > family) > np.mean(family > given) else "family"


def _are_single_words(table: Input, position: int) -> bool:
    cells = sample_of(table.rows.columns[position])
    return 2 * sum(len(cell.split()) == 1 for cell in cells) > len(cells)


def chosen_names(table: Input, positions: Sequence[int], stated: Mapping[int, str]) -> Roles:
    """The roles of the columns that the user chose. Unless each is evident, they make one name."""
    roles = [stated.get(i) or _role_by_header(table.header.names[i]) for i in positions]
    if not {"given", "family"} <= {*roles} <= {*PARTS}:
        return {WHOLE: [*positions]}
    return {
        role: [i for i, each in zip(positions, roles, strict=True) if each == role]
        for role in PARTS
        if role in roles
    }


def detected_names(
    table: Input, stated: Mapping[int, str], skipped: Collection[int], model: NameModel, option: str
) -> Roles:
    """`stated` has the kinds that the user gave, and `skipped` the columns that cannot be names."""
    headers = table.header.names
    free = [i for i in range(len(headers)) if i not in skipped and i not in stated]
    roles: Roles = {}
    for position, role in [*stated.items(), *((i, _role_by_header(headers[i])) for i in free)]:
        role = WHOLE if role == ORGANISATION else role
        is_second_surname = role == "family" and re.search(r"(?i)materno|2$", headers[position])
        if role in _ROLES and (role not in roles or is_second_surname):
            roles.setdefault(role, []).append(position)
    free = [i for i in free if not any(i in group for group in roles.values())]

    ends = {"given", "family"}
    if WHOLE in roles and len(ends & {*roles}) == 1 and _are_single_words(table, roles[WHOLE][0]):
        roles[(ends - {*roles}).pop()] = roles.pop(WHOLE)  # As in `Name,Surname`.
    if ends <= {*roles}:
        roles.pop(WHOLE, None)
        return roles
    if WHOLE in roles:
        return {WHOLE: roles[WHOLE]}
    for position in free:
        role = _role_by_cells(table, position, model)
        if role == WHOLE and not ends & {*roles}:
            return {WHOLE: [position]}
        if role in ends - {*roles}:
            roles[str(role)] = [position]
    if not ends & {*roles} and len(free) == 1:
        return {WHOLE: free}
    if not ends & {*roles}:
        raise table.header.error(
            f"choose the name column with {option} (repeat it to join several)"
        )
    return roles


def entity_of(names: Strings, headers: Sequence[str], may_be_firms: bool, model: NameModel) -> str:
    """Whose names these are. Many small businesses have names that could be people's, so a list is
    one of organisations once the evident ones outnumber the evident people, or a header says so."""
    log_odds = name_scores.organisation_log_odds(model, Strings(sample_of(names)))
    organisations = np.count_nonzero(log_odds >= SURE_ORGANISATION)
    people = np.count_nonzero(log_odds <= _SURE_PERSON)
    is_stated = any(_OF_ORGANISATIONS.search(header_words(header)) for header in headers)
    if may_be_firms and organisations * (_HEADER_FACTOR if is_stated else 1) + is_stated > people:
        return ORGANISATION
    return MIXED if organisations > _FEWEST_ORGANISATIONS * len(log_odds) else PERSON
