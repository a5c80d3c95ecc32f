"""What `stress` writes: the tables of shares, altered names and misses, and its summary."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from namecli._native.core import Column, Strings
from namecli.arrays.pairs import FULL_SCORE, uint32s
from namecli.stress_testing.job import Outcome
from namecli.stress_testing.shares import ALL, Share
from namecli.tables.output import Write
from namecli.tables.sending import table_output
from namecli.tables.writer import Formatter, format_for, kept_headers

_TRIAL_HEADERS = ["query_id", "name", "match_id", "original", "kind", "alteration"]


class OutputTable(NamedTuple):
    headers: Sequence[str]
    columns: Sequence[Column]

    def write(self, write: Write, format: str, escape_formulas: bool) -> None:
        """`write` is that of `Run.table`, which assembles workbooks and Parquet."""
        formatter = Formatter(self.headers, format, escape_formulas)
        write(formatter.header())
        write(formatter.rows(self.columns))

    def save(self, write: Write, path: str, escape_formulas: bool) -> None:
        """`write` takes the bytes of the file, whose extension gives its format."""
        format = format_for(path)
        with table_output(format, write, path) as take:
            self.write(take, format, escape_formulas)


def _texts(values: Iterable[str]) -> Column:
    return Column.texts(Strings(list(values)))


def _rounded(share: Share) -> int:
    """Only a share of exactly 0 or 1 is written as such."""
    rounded = round(FULL_SCORE * share.share)
    return min(max(rounded, share.found > 0), FULL_SCORE - (share.found < share.tried))


def shares_table(outcome: Outcome) -> OutputTable:
    shares = [*outcome.shares, *(alerts.share for alerts in outcome.false_alerts)]
    kinds, alterations, tried, found = zip(*shares, strict=True)
    # A file's name that is not UTF-8 holds surrogates, which could not be written.
    labels = (label.encode(errors="backslashreplace").decode() for label in alterations)
    columns = [
        *(_texts(kinds), _texts(labels)),
        *(Column.integers(uint32s(tried)), Column.integers(uint32s(found))),
        Column.scores(uint32s(map(_rounded, shares))),
    ]
    return OutputTable([*Share._fields, "share"], columns)


def _trials_table(outcome: Outcome, numbers: Sequence[int], **further: Column) -> OutputTable:
    """`query_id` is the row number in the table of all trials, which `match` uses as the id."""
    reference, trials = outcome.matcher.reference, [outcome.trials[i] for i in numbers]
    entries = uint32s(trial.listed.entry for trial in trials)
    headers = [*_TRIAL_HEADERS, *further]
    columns = [
        _texts(str(number + 1) for number in numbers),
        _texts(trial.altered for trial in trials),
        Column.texts(reference.entries.ids, entries),
        Column.texts(reference.entries.names, entries),
        _texts(trial.listed.kind for trial in trials),
        _texts(trial.alteration.name for trial in trials),
        *further.values(),
        *(Column.texts(column, entries) for column in reference.entries.kept),
    ]
    return OutputTable(headers + kept_headers(headers, [], reference.picker.kept_headers), columns)


def altered_table(outcome: Outcome) -> OutputTable:
    return _trials_table(outcome, range(len(outcome.trials)))


def misses_table(outcome: Outcome) -> OutputTable:
    scores = Column.scores(uint32s(miss.score for miss in outcome.misses))
    return _trials_table(outcome, [miss.number for miss in outcome.misses], score=scores)


def summary(outcome: Outcome) -> Iterator[str]:
    """A few lines for a person at a terminal."""
    for total in outcome.shares:
        if total.alteration == ALL and total.kind != ALL:
            yield f"{total.kind}: {total.found:,} of {total.tried:,} altered names were found"
    for alerts in outcome.false_alerts:
        yield f"{alerts.share.alteration}: {alerts.per_thousand:.1f} false alerts in 1,000 names"
