"""`--cleared`: pairs already reviewed as false positives, left out until something changes."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeAlias
from unicodedata import normalize

from namecli.runtime.errors import at_line
from namecli.runtime.notices import notify
from namecli.tables.headers import Header, key_of
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.records import MAX_NAME_LENGTH
from namecli.tables.streams import FilePath, Source
from namecli.tables.typed.review import ANSWERS

HEADERS = ("query_id", "query", "match_id", "match")
WEIGHT = "evidence_weight"
"""Only the file of `--review` has this column."""
_OPTIONAL = ("label", "score", "name_score", WEIGHT, "explanation")

_CLEARLY_STRONGER = 3.0
"""In log-odds, so twenty times the odds. Weights drift by far less as a list grows."""
_HIGHEST_SCORE = 0.9999
"""Evidence raises no score beyond this, so a score from here on hides how strong it was."""
_CLAUSE = re.compile(r": blank(?=;|$)|\([^()]* ([+-]\d+\.\d)(?:, [^()]*)?\)(?=;|$)")
"""The end of a column's clause in an explanation, with its weight if it has one."""

_Key: TypeAlias = tuple[str, str]


class Strength(NamedTuple):
    """How strong a pair is or was. A file of earlier output may lack any of these figures."""

    score: float | None = None
    name_score: float | None = None
    weight: float | None = None
    """The sum of the comparison weights of the columns of evidence."""

    def outweighs(self, earlier: "Strength") -> bool:
        """Whether the evidence has grown clearly stronger. A better name score is not evidence."""
        if self.weight is None or self.score is None or self.name_score is None:
            return False
        if earlier.weight is not None:
            return self.weight - earlier.weight >= _CLEARLY_STRONGER
        if earlier.score is None or earlier.score >= _HIGHEST_SCORE:
            return False
        had_no_weight = earlier.name_score is not None and earlier.score <= earlier.name_score
        if had_no_weight and self.weight >= _CLEARLY_STRONGER and self.score > earlier.score:
            return True
        by_name = earlier.score if earlier.name_score is None else earlier.name_score
        rise = _log_odds(self.score) - _log_odds(earlier.score)
        rise_of_names = _log_odds(self.name_score) - _log_odds(by_name)
        return rise - max(0.0, rise_of_names) >= _CLEARLY_STRONGER


def _log_odds(score: float) -> float:
    share = min(max(score, 1 - _HIGHEST_SCORE), _HIGHEST_SCORE)
    return math.log(share / (1 - share))


class Verdict(NamedTuple):
    """A row of earlier output that was cleared, or else labelled a true match."""

    query_id: str
    query: str
    match_id: str
    match: str
    is_match: bool = False
    strength: Strength = Strength()


def _id(text: str) -> str:
    """A data frame may have turned the id 7 into 7.0."""
    whole = text.strip().removesuffix(".0")
    return whole if whole.isdecimal() else text.strip()


def _name(text: str) -> str:
    """An editor may have changed the white space, or decomposed the accents."""
    return " ".join((normalize("NFC", text) if len(text) <= 2 * MAX_NAME_LENGTH else text).split())


class Cleared:
    def __init__(self, verdicts: Iterable[Verdict], either_way: bool) -> None:
        """With `either_way`, each verdict also holds for its pair reversed."""
        self._cleared: dict[_Key, dict[_Key, list[Strength]]] = {}
        """By the two ids, and then by the two names."""
        self._true_matches: set[_Key] = set()
        for each in verdicts:
            ids = _id(each.query_id), _id(each.match_id)
            names = _name(each.query), _name(each.match)
            if not names[1]:  # a row written by --unmatched has no match
                continue
            for own_ids, own_names in [(ids, names), (ids[::-1], names[::-1])][: 1 + either_way]:
                if each.is_match:
                    self._true_matches.add(own_ids)
                else:
                    by_names = self._cleared.setdefault(own_ids, {})
                    by_names.setdefault(own_names, []).append(each.strength)

    def strengths(self, query_id: str, query: str, match_id: str, match: str) -> Sequence[Strength]:
        """The pair's strength each time that it was cleared. A true match is never cleared."""
        ids = _id(query_id), _id(match_id)
        if ids not in self._cleared or ids in self._true_matches:
            return ()
        return self._cleared[ids].get((_name(query), _name(match)), ())

    def why_reported(self, query_id: str, query: str, match_id: str, match: str) -> str:
        """What an earlier review said of a pair that is reported all the same, if anything."""
        ids = _id(query_id), _id(match_id)
        if ids in self._true_matches:
            return "labelled a true match"
        if self.strengths(query_id, query, match_id, match):
            return "cleared on weaker evidence"
        return "cleared under another name" if ids in self._cleared else ""


def _number(text: str) -> float | None:
    """A spreadsheet may have saved it with a decimal comma."""
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _strength(row: dict[str, str]) -> Strength:
    score, name_score, weight = (_number(row.get(h, "")) for h in ("score", "name_score", WEIGHT))
    if weight is None and (weights := _CLAUSE.findall(row.get("explanation", ""))):
        weight = sum(float(each or 0) for each in weights)
    return Strength(score, name_score, weight)


def verdicts_in(
    header: Header, rows_of: Callable[[list[int]], Iterable[tuple[int, Sequence[str]]]]
) -> Iterator[Verdict]:
    """`rows_of` gives each row's line, and its cells at some positions.

    In the file of `--review`, a row without a label is still open. In any other it is cleared,
    since such a file is made by deleting the open rows.
    """
    positions = {h: header.position(h, "; --cleared takes what `match` wrote") for h in HEADERS}
    keys = [*map(key_of, header.names)]
    positions |= {h: keys.index(key_of(h)) for h in _OPTIONAL if key_of(h) in keys}
    is_review = WEIGHT in positions and "label" in positions
    has_labels, unlabelled = False, []
    for line, cells in rows_of([*positions.values()]):
        row = dict(zip(positions, cells, strict=True))
        label = row.get("label", "").strip()
        is_match = ANSWERS.get(label.lower())
        if is_match is None and is_review:
            if label:
                raise at_line(header.label, line, f"the label {label[:40]!r} is neither 1 nor 0")
            continue
        # A label in words, such as `true match`, must not clear its row without a notice.
        has_labels |= is_match is not None or (bool(label) and "false" not in label.lower())
        if is_match is None and row["match"]:
            unlabelled.append(line)
        query_id, query, match_id, match = (row[each] for each in HEADERS)
        yield Verdict(query_id, query, match_id, match, bool(is_match), _strength(row))
    if has_labels and unlabelled:
        notify(
            f"{header.label}: {len(unlabelled):,} row(s), from line {unlabelled[0]}, are labelled"
            " neither 1 nor 0, and count as cleared; delete any that are still open"
        )


def read_verdicts(path: FilePath) -> Iterator[Verdict]:
    """An empty file is accepted, since a run without matches writes one as JSON Lines."""
    with Source(path) as source:
        table = Table(source, ReadOptions(), HEADERS)

        def rows_of(positions: list[int]) -> Iterator[tuple[int, Sequence[str]]]:
            for rows in table.batches(positions[: len(HEADERS)], positions):
                cells = zip(*(rows.columns[i] for i in positions), strict=True)
                yield from zip(rows.lines, cells, strict=True)

        if not table.is_empty:
            yield from verdicts_in(table.header, rows_of)


def read_cleared(paths: Sequence[FilePath], either_way: bool) -> Cleared | None:
    return Cleared(chain.from_iterable(map(read_verdicts, paths)), either_way) if paths else None
