from __future__ import annotations

import os
from contextlib import ExitStack
from typing import TYPE_CHECKING

import click

from namecli.cli import options
from namecli.cli.options import option
from namecli.cli.running import Run, say
from namecli.errors import OptionError
from namecli.evaluation import MEASURES, RUN_DEFAULTS

if TYPE_CHECKING:
    from namecli.cli.running import Writing
    from namecli.evaluation.job import Evaluation
    from namecli.tables.layout import ReadOptions

UNDER_FLOOR = 3

measuring = options.bundle(
    "evaluation",
    "namecli.evaluation.job:Evaluation",
    option(
        "-m",
        "--measure",
        "measures",
        metavar="NAME",
        multiple=True,
        help=f"See the list below. Repeatable.  [default: {', '.join(RUN_DEFAULTS)}]",
    ),
    option("--per-query", is_flag=True, help="Write values by query or document, not totals."),
    option(
        "--fail-under",
        metavar="MEASURE=N",
        multiple=True,
        help="Exit 3 if the measure's total is lower. Repeatable.",
    ),
    option("--symmetric", is_flag=True, help="A pair has no direction, as in match --self."),
    option(
        "--spans",
        type=click.Choice(["exact", "overlap"]),
        help="A found span must equal a gold span, or share a character with it.  [default: exact]",
    ),
)


@click.command(epilog=options.listing("Measures", MEASURES))
@click.argument("gold", type=options.FILE, default="-", metavar="GOLD")
@click.argument("results", type=options.FILE, required=False, metavar="[RUN]")
@measuring
@click.option("--score-column", metavar="COLUMN", help="The column of scores.  [default: score]")
@click.option("--label-column", metavar="COLUMN", help="The labels of pairs.  [default: match]")
@options.reading
@options.writing()
@click.option("-q", "--quiet", is_flag=True, help="No notices.")
def evaluate(
    gold: str,
    results: str | None,
    evaluation: Evaluation,
    score_column: str | None,
    label_column: str | None,
    reading: ReadOptions,
    writing: Writing,
    quiet: bool,
) -> None:
    """Measure a run's matches against the right ones.

    GOLD has the columns query_id, match_id and optionally relevance, or is TREC qrels. RUN is the
    output of match or a TREC run, and is standard input when omitted.

    GOLD with the columns document, start, end and optionally match_id judges the output of
    extract. It gets precision, recall, f1 and the counts.

    GOLD with the columns query and variant, or left, right and a match label, judges the output of
    variants. It gets p@K, recall@K and f1@K for K from 5 to 25.

    One table of pairs with a score and a match label (1 or 0) needs no second input, and may be
    standard input. It gets auc, best-f1 and best-threshold.

    \b
    Examples:
      namecli match watchlist.csv customers.csv -k 2 | namecli evaluate gold.csv
      namecli evaluate gold.csv matches.csv -m map -m p@5 --fail-under recall=0.9
      namecli extract watchlist.csv report.txt | namecli evaluate spans.csv --spans overlap
      namecli variants names.txt | namecli evaluate spellings.csv
      namecli score labelled.csv --scorer jaro-winkler | namecli evaluate
    """
    from namecli.evaluation.output import formatted
    from namecli.evaluation.reading import Input
    from namecli.tables.streams import Source

    run = Run(jobs=1, quiet=quiet, stats=None)
    with ExitStack() as stack:
        first = Input(stack.enter_context(Source(gold)), reading, score_column, label_column)
        may_be_gold = not first.holds_scored_pairs or (
            first.holds_labelled_names and not os.isatty(0)
        )
        implied = results is None and gold != "-" and may_be_gold
        results = "-" if implied else results
        write = stack.enter_context(run.output(writing.output, [gold, results]))
        second = None
        if results is not None:
            second = Input(stack.enter_context(Source(results)), reading, score_column)
        if second and (second.holds_variants or not (implied and first.holds_scored_pairs)):
            if label_column and not second.holds_variants:
                raise OptionError("--label-column is for labelled pairs, which judge no such RUN")
            headers, rows, failures = evaluation.of_run(first, second)
        elif first.holds_scored_pairs or first.is_empty:
            headers, rows, failures = evaluation.of_pairs(first)
        else:
            raise OptionError("standard input holds no pairs with a match label: name GOLD too")
        for piece in formatted(headers, rows, writing.format, writing.escape_formulas):
            write(piece)
    for failure in failures:
        say(failure)
    if failures:
        raise click.exceptions.Exit(UNDER_FLOOR)
