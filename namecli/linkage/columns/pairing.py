"""Pairs the columns of the queries with those of the reference."""

from collections.abc import Callable, Sequence

from namecli._native import core
from namecli.comparisons.detection import header_words
from namecli.comparisons.kinds.phones import Phones
from namecli.comparisons.kinds.text import plain
from namecli.linkage.columns.candidates import Candidate
from namecli.tables.headers import key_of

_EVIDENT_KINDS = ("date", "address", "postcode", "phone", "email", "sex", "country", "number")
_CONTACT_KINDS = ("address", "postcode", "place", "phone", "email")
_LEAST_OVERLAP = 0.3
_MOST_VALUES = 50_000


def _local_number(cell: str) -> str:
    """A phone number without its prefixes, which two lists may write differently."""
    return next((value.key for value in Phones().read(cell)), cell)


def _overlap(query: Candidate, listed: Candidate) -> float:
    """The share of the queries' sampled cells that the reference's column has too."""
    key = _local_number if query.kind == listed.kind == "phone" else plain
    values = {*map(key, core.distinct(listed.cells)[0].slice(0, _MOST_VALUES))}
    return sum(key(cell) in values for cell in query.sample) / max(1, len(query.sample))


def _have_one_header(query: Candidate, listed: Candidate) -> bool:
    return key_of(query.label) == key_of(listed.label)


def _have_one_kind(query: Candidate, listed: Candidate) -> bool:
    return query.kind == listed.kind and query.kind in _EVIDENT_KINDS


def _share_values(query: Candidate, listed: Candidate) -> bool:
    """As `town` and `city` do. Flags and small numbers overlap by chance, so they do not count."""
    is_specific = sum(len(cell) > 1 for cell in query.sample) > len(query.sample) / 2
    are_alike = query.kind == listed.kind or "text" in (query.kind, listed.kind)
    return is_specific and are_alike and _overlap(query, listed) >= _LEAST_OVERLAP


def _are_contact_details(query: Candidate, listed: Candidate) -> bool:
    """Whether both are of one such kind. Places vary, so their headers must share a word too."""
    if query.kind != listed.kind or query.kind not in _CONTACT_KINDS:
        return False
    ours, theirs = ({*header_words(each.label).split()} for each in (query, listed))
    return query.kind != "place" or (bool(ours & theirs) and _share_values(query, listed))


def paired(
    queries: Sequence[Candidate], reference: Sequence[Candidate]
) -> list[tuple[Candidate, Candidate]]:
    """Each rule pairs only the columns for which it leaves no choice.

    Then one address may still face two, such as a residence and a mailing address. It takes the one
    with which it shares the most values, and so do phone numbers and the like.

    A date of death looks like a date of birth, so it is paired only with another date of death.
    """
    pairs: dict[int, int] = {}

    def fitting_by(rule: Callable[[Candidate, Candidate], bool]) -> list[tuple[int, int]]:
        return [
            (i, j)
            for i, query in enumerate(queries)
            for j, listed in enumerate(reference)
            if i not in pairs and j not in pairs.values() and rule(query, listed)
            if rule is _have_one_header or query.is_of_deaths == listed.is_of_deaths
        ]

    for rule in (_have_one_header, _have_one_kind, _share_values):
        fitting = fitting_by(rule)
        for i, j in fitting:
            if sum(i == other_i or j == other_j for other_i, other_j in fitting) == 1:
                pairs[i] = j
    overlaps = {
        (i, j): _overlap(queries[i], reference[j]) for i, j in fitting_by(_are_contact_details)
    }
    for i, j in sorted(overlaps, key=lambda pair: -overlaps[pair]):
        if overlaps[i, j] > 0 and i not in pairs and j not in pairs.values():
            pairs[i] = j
    return [(queries[i], reference[j]) for i, j in sorted(pairs.items())]
