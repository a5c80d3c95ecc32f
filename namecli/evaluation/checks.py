"""What makes an evaluation fail: inputs that do not belong together, and `--fail-under`."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from math import isfinite
from typing import TYPE_CHECKING, NamedTuple

from namecli.evaluation.measures import Gold, Results, parse
from namecli.evaluation.output import printed
from namecli.evaluation.spans import Spans
from namecli.runtime.errors import DataError, OptionError
from namecli.runtime.notices import notify

if TYPE_CHECKING:
    from namecli.evaluation.contingency import Contingency


def _sample(ids: Iterable[str]) -> str:
    return ", ".join(repr(each[:40]) for each in islice(ids, 3))


def check_shared_ids(gold: Gold, run: Results, gold_label: str, run_label: str) -> None:
    """Fail if gold and run share no ids, since the zeros would look like a poor matcher."""
    both = f"{gold_label} and {run_label}"
    if run and gold.keys().isdisjoint(run):
        raise DataError(
            f"{both} share no query ids ({_sample(gold)} against {_sample(run)}): check match's"
            " --id-column, or for pairs from match --self try --symmetric"
        )
    if not any(run.values()):
        notify(f"{run_label} holds no results")
        return
    judged = dict.fromkeys(match for matches in gold.values() for match in matches)
    if not any(relevance > 0 for matches in gold.values() for relevance in matches.values()):
        notify(f"{gold_label} holds no right pairs")
    elif not any(match in judged for found in run.values() for match, _ in found):
        retrieved = (match for found in run.values() for match, _ in found)
        notify(
            f"{both} share no match ids ({_sample(judged)} against {_sample(retrieved)}):"
            " check match's --reference-id-column"
        )


def check_shared_names(gold: Gold, run: Results, gold_label: str, run_label: str) -> None:
    """The same check for variants. The usual mistake is a run over only some of the names."""
    if not gold:
        raise DataError(f"{gold_label}: no right variants, so there is nothing to evaluate")
    missing = [name for name in gold if name not in run]
    if not run:
        notify(f"{run_label} holds no results")
    elif len(missing) == len(gold):
        raise DataError(
            f"{gold_label} and {run_label} share no names ({_sample(gold)} against {_sample(run)})"
        )
    elif missing:
        notify(
            f"{run_label} lacks {len(missing):,} of the {len(gold):,} names in {gold_label}"
            f" ({_sample(missing)}), which score zero"
        )


def check_shared_documents(gold: Spans, run: Spans, gold_label: str, run_label: str) -> None:
    """The same for spans, whose documents may be known by path, line number or id."""
    both = f"{gold_label} and {run_label}"
    if not gold:
        raise DataError(f"{gold_label}: no spans, so there is nothing to evaluate")
    if run and gold.keys().isdisjoint(run):
        raise DataError(
            f"{both} share no documents ({_sample(gold)} against {_sample(run)}): extract names a"
            " document by its path as typed, its number with --lines, or its --id-column"
        )
    right, found = (
        {span.match_id for spans in side.values() for span in spans} for side in (gold, run)
    )
    if not found:
        notify(f"{run_label} holds no results")
    elif not right:
        notify(f"{gold_label} holds no right spans")
    elif right.isdisjoint(found):
        notify(
            f"{both} share no match ids ({_sample(sorted(right))} against"
            f" {_sample(sorted(found))}): check extract's --reference-id-column"
        )


def check_shared_rows(
    rows: "Contingency", gold_label: str, run_label: str, is_complete: bool
) -> None:
    """The same for clusters, where the run should have every row of the gold.

    Gold entities are complete, whereas gold pairs leave out the rows that have no duplicate.
    """
    if not rows.gold_rows:
        raise DataError(f"{gold_label}: no rows, so there is nothing to evaluate")
    missing, unjudged = rows.missing_ids(), rows.unjudged_ids()
    if not rows.run_rows:
        notify(f"{run_label} holds no results")
    elif len(missing) == rows.gold_rows:
        raise DataError(
            f"{gold_label} and {run_label} share no ids ({_sample(missing)} against"
            f" {_sample(unjudged)}): the ids are in the column headed id or given by --id-column,"
            " or else are row numbers"
        )
    elif len(missing):
        notify(
            f"{run_label} lacks {len(missing):,} of the {rows.gold_rows:,} rows in {gold_label}"
            f" ({_sample(missing)}), which count as missed"
        )
    if is_complete and len(unjudged):
        notify(
            f"{gold_label} lacks {len(unjudged):,} of the {rows.run_rows:,} rows in {run_label}"
            f" ({_sample(unjudged)}), each of which counts as an entity of its own"
        )
    if not rows.has_right_pairs:
        notify(f"{gold_label} holds no right pairs")


class Minimum(NamedTuple):
    """The lowest value of a measure that passes."""

    measure: str
    least: float

    @classmethod
    def parse(cls, text: str) -> "Minimum":
        name, _, number = text.partition("=")
        wrong = OptionError(f"--fail-under takes MEASURE=NUMBER, such as map=0.7, not {text!r}")
        try:
            least = float(number)
        except ValueError:
            raise wrong from None
        if not isfinite(least):
            raise wrong
        return cls(parse(name.strip()).name, least)


def shortfalls(minimums: Iterable[Minimum], values: Mapping[str, float]) -> Iterator[str]:
    """A message for each minimum that is missed. Values are compared as they are printed."""
    for measure, least in minimums:
        shown = printed(measure, values[measure])
        if not shown:
            yield f"{measure} is undefined, so it does not reach {least:.15g}"
        elif float(shown) < least:
            yield f"{measure} is {shown}, under {least:.15g}"
