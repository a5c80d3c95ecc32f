"""Pairs the columns of the queries with those of the reference."""

from collections.abc import Callable, Sequence

from namecli._native import core
from namecli.comparisons.kinds.text import plain
from namecli.linkage.columns.candidates import Candidate
from namecli.tables.headers import key_of

_EVIDENT_KINDS = ("date", "address", "postcode", "phone", "email", "sex", "country", "number")
_LEAST_OVERLAP = 0.3
_MOST_VALUES = 50_000


def _overlap(query: Candidate, listed: Candidate) -> float:
    """The share of the queries' sampled cells that the reference's column has too."""
    values = {*map(plain, core.distinct(listed.cells)[0].slice(0, _MOST_VALUES))}
    return sum(plain(cell) in values for cell in query.sample) / max(1, len(query.sample))


def _have_one_header(query: Candidate, listed: Candidate) -> bool:
    return key_of(query.label) == key_of(listed.label)


def _have_one_kind(query: Candidate, listed: Candidate) -> bool:
    return query.kind == listed.kind and query.kind in _EVIDENT_KINDS


def _share_values(query: Candidate, listed: Candidate) -> bool:
    """As `town` and `city` do. Flags and small numbers overlap by chance, so they do not count."""
    is_specific = sum(len(cell) > 1 for cell in query.sample) > len(query.sample) / 2
    are_alike = query.kind == listed.kind or "text" in (query.kind, listed.kind)
    return is_specific and are_alike and _overlap(query, listed) >= _LEAST_OVERLAP


def paired(
    queries: Sequence[Candidate], reference: Sequence[Candidate]
) -> list[tuple[Candidate, Candidate]]:
    """Each rule pairs only the columns for which it leaves no choice.

    A date of death looks like a date of birth, so it is paired only with another date of death.
    """
    pairs: dict[int, int] = {}
    rules: list[Callable[[Candidate, Candidate], bool]]
    rules = [_have_one_header, _have_one_kind, _share_values]
    for rule in rules:
        fitting = [
            (i, j)
            for i, query in enumerate(queries)
            for j, listed in enumerate(reference)
            if i not in pairs and j not in pairs.values() and rule(query, listed)
            if rule is _have_one_header or query.is_of_deaths == listed.is_of_deaths
        ]
        for i, j in fitting:
            if sum(i == other_i or j == other_j for other_i, other_j in fitting) == 1:
                pairs[i] = j
    return [(queries[i], reference[j]) for i, j in sorted(pairs.items())]
