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
from namecli.runtime.notices import notify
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
_OF_RELATIVES = re.compile(r"\b(?:mother|father|parent|spouse|husband|wife|guardian|kin)s?\b")
_THE_NAME = re.compile(r"(?:full ?|whole |complete )?(?:names?|nm|nom|nombre|nome|naam)")
_SECOND_SURNAME = re.compile(r"(?i)materno|segundo|second|2$")
_SECOND_NAMES = ("second name", "secondname", "segundo nombre")
_CODE = re.compile(r"\S*\d\S*")
_ENDS = ("given", "family")
_BY_CONTENT = "judging by the cells"
_ROWS_TO_COMPARE = 200
_SURE_PERSON = -2.0
_FEWEST_ORGANISATIONS = 0.01
_EVIDENT, _POSSIBLE_IF_STATED = 0.15, 0.3


def _role_by_header(header: str, of_anyone: bool = False) -> str | None:
    words = header_words(header)
    if (_OF_RELATIVES if of_anyone else _OF_SOMETHING_ELSE).search(words):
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
    if not {*_ENDS} <= {*roles} <= {*PARTS}:
        return {WHOLE: [*positions]}
    return {
        role: [i for i, each in zip(positions, roles, strict=True) if each == role]
        for role in PARTS
        if role in roles
    }


def _roles_by_headers(table: Input, free: Sequence[int], stated: Collection[str]) -> dict[int, str]:
    headers = table.header.names
    roles = {i: role for i in free if (role := _role_by_header(headers[i]))}
    if not {WHOLE, *_ENDS} & {*roles.values(), *stated}:
        # With no name of its own, a list of `agent_first_name` is one of agents.
        others = {i: role for i in free if (role := _role_by_header(headers[i], of_anyone=True))}
        if {*_ENDS} <= {*others.values()}:
            roles = {i: role for i, role in others.items() if role != WHOLE}
    for i in [i for i, role in roles.items() if role == WHOLE]:
        words, known = header_words(headers[i]), {*roles.values(), *stated}
        if words in _SECOND_NAMES and known & {*_ENDS}:
            roles[i] = "middle" if "family" in known else "family"
        elif not _THE_NAME.fullmatch(words) and _are_codes(table, i):  # As `customer` may hold.
            del roles[i]
    return roles


def _are_codes(table: Input, position: int) -> bool:
    cells = sample_of(table.rows.columns[position])
    return 2 * sum(_CODE.fullmatch(cell) is not None for cell in cells) > len(cells)


def _whole_name_rank(header: str) -> int:
    """Lower is likelier: `name`, then `customer_name`, then `customer`."""
    words = header_words(header)
    return 0 if _THE_NAME.fullmatch(words) else 1 if re.search(_NAME, words) else 2


def _are_words_of(table: Input, part: int, whole: int) -> bool:
    """Whether the cells of one column mostly stand in those of the other too."""
    parts, wholes = (
        normalize_all(table.rows.columns[i].slice(0, _ROWS_TO_COMPARE), "fold")
        for i in (part, whole)
    )
    found = [a in b for a, b in zip(parts, wholes, strict=True) if a and b]
    return 2 * sum(found) >= len(found)


class _Detection:
    """Finds the name by the headers, and by the cells where those do not give all of it."""

    def __init__(self, table: Input, stated: Mapping[int, str], free: Sequence[int]) -> None:
        self._table, headers = table, table.header.names
        self.roles: Roles = {}
        self.doubt: str | None = None
        """Why the user should look at the choice."""
        by_header = _roles_by_headers(table, free, stated.values())
        wholes = [i for i, role in by_header.items() if role == WHOLE]
        ranks = {i: _whole_name_rank(headers[i]) for i in wholes}
        wholes.sort(key=ranks.__getitem__)
        found = [*stated.items(), *((i, WHOLE) for i in wholes), *by_header.items()]
        for position, role in found:
            role = WHOLE if role == ORGANISATION else role
            is_second = role == "family" and _SECOND_SURNAME.search(headers[position])
            if role in _ROLES and (role not in self.roles or is_second):
                self.roles.setdefault(role, []).append(position)
        self._free = [i for i in free if not any(i in group for group in self.roles.values())]
        is_tie = len(wholes) > 1 and ranks[wholes[0]] == ranks[wholes[1]]
        self._rival = wholes[1] if is_tie and wholes[1] in self._free else None
        self._is_stated = bool({WHOLE, ORGANISATION} & {*stated.values()})

    @property
    def missing(self) -> list[str]:
        return [role for role in _ENDS if role not in self.roles]

    def _is_other_half(self, whole: int) -> bool:
        """Whether `Name` is the missing half of the name, as it is beside `Surname`."""
        if len(self.missing) != 1 or self._is_stated:
            return False
        if _are_single_words(self._table, whole):
            return True
        is_plain = _THE_NAME.fullmatch(header_words(self._table.header.names[whole]))
        half = next(self.roles[role][0] for role in _ENDS if role in self.roles)
        return bool(is_plain) and not _are_words_of(self._table, half, whole)

    def _of_whole(self, whole: int, model: NameModel) -> Roles:
        """A column that is headed as the name may hold half of it, with the rest in the next."""
        table = self._table
        if not self._is_stated and whole + 1 in self._free and _are_single_words(table, whole):
            halves = {_role_by_cells(table, i, model): [i] for i in (whole, whole + 1)}
            if {*halves} == {*_ENDS}:
                self.doubt = _BY_CONTENT
                return {role: halves[role] for role in _ENDS}
        if self._rival is not None and not self._is_stated:
            self.doubt = f"though {table.header.names[self._rival]!r} could be it too"
        return {WHOLE: self.roles[WHOLE]}

    def settled(self, model: NameModel) -> Roles:
        """It is empty if nothing looks like a name."""
        roles, headers = self.roles, self._table.header.names
        if WHOLE in roles and self._is_other_half(roles[WHOLE][0]):
            roles[self.missing[0]] = roles.pop(WHOLE)
        if WHOLE in roles and self.missing:
            return self._of_whole(roles[WHOLE][0], model)
        for position in self._free:
            role = _role_by_cells(self._table, position, model) if self.missing else None
            if role == WHOLE and len(self.missing) == len(_ENDS):
                self.doubt = _BY_CONTENT
                return {WHOLE: [position]}
            if role in self.missing:
                roles[str(role)], self.doubt = [position], _BY_CONTENT
        if len(self.missing) == len(_ENDS):
            self.doubt = _BY_CONTENT if len(headers) > 1 else None
            return {WHOLE: self._free} if len(self._free) == 1 else {}
        if self.missing:
            self.doubt = f"since no {self.missing[0]} name was found"
        return {role: roles[role] for role in PARTS if role in roles}


def detected_names(
    table: Input, stated: Mapping[int, str], skipped: Collection[int], model: NameModel, option: str
) -> Roles:
    """`stated` has the kinds that the user gave, and `skipped` the columns that cannot be names.

    A choice that the headers do not settle gets a notice.
    """
    header = table.header
    free = [i for i in range(len(header.names)) if i not in skipped and i not in stated]
    detection = _Detection(table, stated, free)
    roles, advice = detection.settled(model), f"with {option} (repeat it to join several)"
    if not roles:
        raise header.error(f"choose the name column {advice}")
    if detection.doubt and len(table):
        columns = " and ".join(repr(header.names[i]) for group in roles.values() for i in group)
        notify(
            f"{header.label}: the name is taken from {columns}, {detection.doubt}; choose its"
            f" columns {advice}"
        )
    return roles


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
