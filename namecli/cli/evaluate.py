from __future__ import annotations

import os
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click

from namecli.cli import options
from namecli.cli.options import option
from namecli.cli.running import Run, say
from namecli.evaluation import MEASURES, RUN_DEFAULTS
from namecli.runtime.errors import OptionError
from namecli.runtime.overwriting import refuse_overwriting

if TYPE_CHECKING:
    from namecli.cli.running import Writing
    from namecli.evaluation.job import Evaluation
    from namecli.evaluation.report.request import Request
    from namecli.tables.layout import ReadOptions

UNDER_FLOOR = 3


def _evaluation(**values: Any) -> Evaluation:
    from namecli.evaluation.job import Evaluation

    return Evaluation(**values)


measuring = options.bundle(
    "evaluation",
    _evaluation,
    option(
        "-m",
        "--measure",
        "measures",
        metavar="NAME",
        multiple=True,
        help=f"See the list below. Repeatable.  [default: {', '.join(RUN_DEFAULTS)}]",
    ),
    option("--per-query", is_flag=True, help="Write values by query, row or document, not totals."),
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


def _request(**values: Any) -> Request:
    from namecli.evaluation.report.request import Request

    return Request(**values)


reporting = options.bundle(
    "request",
    _request,
    option(
        "--report",
        "path",
        type=options.FILE,
        metavar="FILE",
        help="Also write an HTML page: curves, the best threshold and the worst mistakes.",
    ),
    option(
        "--queries",
        type=options.FILE,
        metavar="FILE",
        help="The queries, to name those in the report that no run names.",
    ),
    option(
        "--reference", type=options.FILE, metavar="FILE", help="The same for the list or index."
    ),
    options.COLUMN,
    options.ID_COLUMN,
    option(
        "--reference-column",
        metavar="COLUMN",
        multiple=True,
        help="The name column of --reference, if it differs from -c.",
    ),
    option(
        "--reference-id-column",
        metavar="COLUMN",
        help="The id column of --reference, if it differs from --id-column.",
    ),
)


@click.command(epilog=options.listing("Measures", MEASURES))
@click.argument("gold", type=options.FILE, default="-", metavar="GOLD")
@click.argument("results", type=options.FILE, nargs=-1, metavar="[RUN]...")
@measuring
@reporting
@click.option("--score-column", metavar="COLUMN", help="The column of scores.  [default: score]")
@click.option("--label-column", metavar="COLUMN", help="The labels of pairs.  [default: match]")
@options.reading
@options.writing()
@click.option("-q", "--quiet", is_flag=True, help="No notices.")
def evaluate(
    gold: str,
    results: tuple[str, ...],
    evaluation: Evaluation,
    request: Request,
    score_column: str | None,
    label_column: str | None,
    reading: ReadOptions,
    writing: Writing,
    quiet: bool,
) -> None:
    """Measure a run's matches against the right ones.

    GOLD has the columns query_id, match_id and optionally relevance, or is TREC qrels. RUN is the
    output of match or join, or a TREC run, and is standard input when omitted. With several runs,
    the output gains a first column, run.

    A RUN with a cluster_id column, from dedupe or match --self --clusters, is judged by GOLD with
    the columns id and entity, or by gold pairs. It gets pairwise and B-cubed precision, recall and
    F1.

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
      namecli evaluate gold.csv matches.csv --report report.html --reference watchlist.csv
      namecli dedupe customers.csv | namecli evaluate entities.csv
      namecli extract watchlist.csv report.txt | namecli evaluate spans.csv --spans overlap
      namecli variants names.txt | namecli evaluate spellings.csv
      namecli score labelled.csv --scorer jaro-winkler | namecli evaluate
    """
    from namecli.evaluation.job import are_clusters
    from namecli.evaluation.output import formatted
    from namecli.evaluation.reading.input import Input
    from namecli.evaluation.report.review import Report
    from namecli.tables.output import open_output
    from namecli.tables.streams import Source

    if {request.path, writing.output or "-"} <= {"-", "/dev/stdout"}:
        raise OptionError("--report and the measures cannot share standard output: name a file")
    run = Run(jobs=1, quiet=quiet, stats=None)
    with ExitStack() as stack:
        first = Input(stack.enter_context(Source(gold)), reading, score_column, label_column)
        may_be_gold = not first.holds_scored_pairs or (
            first.holds_labelled_names and not os.isatty(0)
        )
        implied = not results and gold != "-" and may_be_gold
        results = ("-",) if implied else results
        inputs = [gold, *results, request.queries, request.reference]
        refuse_overwriting(inputs, [writing.output or "-", request.path])
        write = stack.enter_context(run.table(writing, inputs))
        write_page = stack.enter_context(open_output(request.path)) if request.path else None
        report = Report(first.label, evaluation.symmetric) if write_page else None
        runs = [Input(stack.enter_context(Source(path)), reading, score_column) for path in results]
        if not are_clusters(first, runs):
            request.refuse_unused_id()
        of_variants = any(each.holds_variants for each in runs)
        if runs and (of_variants or not (implied and first.holds_scored_pairs)):
            if label_column and not of_variants:
                raise OptionError("--label-column is for labelled pairs, which judge no such RUN")
            headers, rows, failures = evaluation.of_runs(first, runs, report, request.id)
        elif first.holds_scored_pairs or first.is_empty:
            headers, rows, failures = evaluation.of_pairs(first, report)
        else:
            raise OptionError("standard input holds no pairs with a match label: name GOLD too")
        if report and write_page:
            write_page(request.page(report, reading))
        for piece in formatted(headers, rows, writing.format, writing.escape_formulas):
            write(piece)
    for failure in failures:
        say(failure)
    if failures:
        raise click.exceptions.Exit(UNDER_FLOOR)
