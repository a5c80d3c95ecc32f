"""Describes the columns of one table besides its name: their kinds, and which are no evidence."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.comparisons.detection import header_words, kind_of, sample_of
from namecli.comparisons.kinds.dates import Dates
from namecli.comparisons.values import sizes_of
from namecli.linkage.inputs import Input
from namecli.tables.names.nested import value_lists


def _date_parts(event: str, letter: str) -> list[str]:
    """Patterns for the headers of an event's year, month and day, such as `birth year` or `by`."""
    units = "year|yr|y|yy|yyyy", "month|mon|mo|m|mm", "day|dy|d|dd"
    year, month, day = (
        rf"^(?:(?:{event}|{letter}) ?(?:{unit})|(?:{unit}) (?:of )?(?:{event}))$" for unit in units
    )
    return [f"{year}|^yo{letter}$", month, day]


_ADDRESS_PARTS = [
    r"\b(?:(?:house|street|st|building) ?(?:number|num|nbr|no|nr)|hausnummer|huisnummer)$",
    r"^(?!.*\b(?:e ?mail|ip|web)\b)"
    r".*\b(?:street|st(?:reet)? ?name|strasse|straat|address(?: 1)?)$",
]
_COMPOUNDS = [
    ("date", _date_parts("dob|birth|born", "b")),
    ("date", _date_parts("dod|death|died", "d")),
    ("address", _ADDRESS_PARTS),
]
"""Columns that hold one value together, in the order in which they are joined."""

_AMOUNT_HEADER = re.compile(
    r"\b(?:amount|amt|price|total|sum|balance|cost|fee|salary|revenue|quantity|qty"
    r"|spend|ytd|betrag|montant)\b"
)
_AMOUNT = re.compile(r"[-+(]?(?:[$€£¥] ?[\d,. ]+|[\d,]+\.\d\d|[\d.]+,\d\d|[\d,. ]+ ?[$€£])\)?")
_LIFE_EVENT = re.compile(
    r"dob|b(?:ir|o)r?(?:th|n)|yob|geb|naiss|naci|nasc|bapt|found|incorp"
    r"|\b(?:d o b|b(?:year|yr|date|day)|nac|urodzenia|rozhdeniya|chusheng\w*|shengnianyueri)\b"
)
_DEATH = re.compile(r"death|died|deceas|buri|\b(?:dod|yod|d o d|deces)\b|sterbe")
_TRANSACTION = re.compile(
    r"creat|updat|modif|regist|transact|contrib|recei|order|purchas|invoic|pay|paid|visit|signup"
    r"|joined|last|load|stamp|valid|expir|donat|gift"
)
_FEWEST_YEARS_OF_LIVES = 20
_OFFICIAL_NUMBER = re.compile(r"ssn|social|passport|nhs|nino|national|tax|vat|\b(?:ein|tin|lei)\b")
_ENOUGH_ROWS = 50


@dataclass(frozen=True)
class Candidate:
    """A column that may be compared."""

    table: Input
    positions: Sequence[int]
    stated_kind: str | None = None

    @property
    def label(self) -> str:
        return "+".join(self.table.header.names[i] for i in self.positions)

    @cached_property
    def cells(self) -> Strings:
        columns = [value_lists(self.table.rows.columns[i]) for i in self.positions]
        return columns[0] if len(columns) == 1 else Strings.join(columns, " ", skip_empty=True)

    @cached_property
    def sample(self) -> list[str]:
        return sample_of(self.cells)

    @cached_property
    def kind(self) -> str:
        return self.stated_kind or kind_of(self.sample, self.label).name

    @property
    def is_of_deaths(self) -> bool:
        return self.kind == "date" and _DEATH.search(header_words(self.label)) is not None

    def _is_of_transactions(self) -> bool:
        """Without a telling header, dates of birth are known by spanning a generation or more."""
        words = header_words(self.label)
        if self.kind != "date" or is_life_event(self.label):
            return False
        years = [value.low // 10_000 for cell in self.sample for value in Dates().read(cell)[:1]]
        is_narrow = (
            len(years) >= _ENOUGH_ROWS
            and np.ptp(np.quantile(years, [0.1, 0.9])) < _FEWEST_YEARS_OF_LIVES
        )
        return bool(_TRANSACTION.search(words) or is_narrow)

    def _is_row_id(self, distinct: int, filled: int, is_self: bool) -> bool:
        if self.kind not in ("identifier", "text") or distinct < filled:
            return False
        if is_self:
            return not _OFFICIAL_NUMBER.search(header_words(self.label))
        numbers = [int(cell) for cell in self.sample if cell.isdecimal() and len(cell) < 10]
        return len(numbers) == len(self.sample) and max(numbers) <= filled + 1

    def objection(self, is_self: bool) -> str | None:
        """Why this column is no evidence, whatever the matches turn out to be."""
        if not self.sample:
            return "blank"
        if self.stated_kind:
            return None
        amounts = sum(_AMOUNT.fullmatch(cell) is not None for cell in self.sample)
        if _AMOUNT_HEADER.search(header_words(self.label)) or 2 * amounts > len(self.sample):
            return "amounts"
        if self._is_of_transactions():
            return "dates of transactions"
        distinct, filled = len(core.distinct(self.cells)[0]), np.count_nonzero(sizes_of(self.cells))
        if distinct == 1 and filled >= _ENOUGH_ROWS:
            return "one value"
        return "no value twice" if self._is_row_id(distinct, int(filled), is_self) else None

    def repeats(self, names: Strings) -> bool:
        """Whether it holds the name once more, as `full_name` does beside `first` and `last`."""
        rows = np.flatnonzero((sizes_of(self.cells) > 0) & (sizes_of(names) > 0))
        rows = rows[:200].astype(np.uint32)
        pairs = zip(self.cells.take(rows), names.take(rows), strict=True)
        words = (
            map(set, (re.findall(r"\w\w+", text.casefold()) for text in pair)) for pair in pairs
        )
        shares = [len(own & name) / max(1, min(len(own), len(name))) for own, name in words]
        return bool(shares) and sum(shares) > 0.8 * len(shares)


def candidates_of(
    table: Input, stated: Mapping[int, str], taken: Collection[int]
) -> list[Candidate]:
    """All columns but the `taken` ones, in their order."""
    free = {i: header_words(h) for i, h in enumerate(table.header.names) if i not in taken}
    found = []
    for kind, patterns in _COMPOUNDS:
        open_ = {i: words for i, words in free.items() if i not in stated}
        parts = [next((i for i in open_ if re.search(p, open_[i])), -1) for p in patterns]
        if -1 not in parts:
            found.append(Candidate(table, parts, kind))
            free = {i: words for i, words in free.items() if i not in parts}
    found += (Candidate(table, [i], stated.get(i)) for i in free)
    return sorted(found, key=lambda candidate: min(candidate.positions))


def own_columns(headers: Sequence[str]) -> list[int]:
    """The columns that an earlier run added to this list, which the next one replaces."""
    if "cluster_id" not in headers:
        return []
    added = ("cluster_id", "cluster_size", "score", "explanation", "representative")
    first = headers.index("cluster_id")
    return [i for i, header in enumerate(headers) if i >= first and header in added]


def is_life_event(header: str) -> bool:
    """Whether the header speaks of a birth, a death or a founding."""
    words = header_words(header)
    return bool(_LIFE_EVENT.search(words) or _DEATH.search(words))
