from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from namecli.cli import hints, options
from namecli.cli.auditing import Audited
from namecli.cli.column_options import COLUMN_KIND, MUST_AGREE
from namecli.cli.options import option
from namecli.runtime.errors import OptionError
from namecli.runtime.notices import notify

if TYPE_CHECKING:
    from namecli.cli.inputs import ReferenceColumns
    from namecli.cli.running import Run, Spread, Writing
    from namecli.matching.selection import Selection
    from namecli.runtime.settings import Settings
    from namecli.tables.headers import Header
    from namecli.tables.layout import ReadOptions
    from namecli.tables.records import ColumnChoice


def _selection(column_kinds: Sequence[str], **values: Any) -> Selection:
    from namecli.matching.selection import Selection

    if column_kinds:  # The import is slow, since it loads NumPy.
        from namecli.comparisons.options import parse_column_kinds

        values["column_kinds"] = parse_column_kinds(column_kinds)
    return Selection(**values)


def _refuse_misplaced(kept: Sequence[str], queries: Header, reference: Header) -> None:
    for column in kept:
        if queries.names and queries.find(column) is None and column in reference.names:
            queries.position(column, f"; --keep-reference copies it from {reference.label}")


_KEEP_ALL = option(
    "--keep-all", is_flag=True, help="Copy all columns of both inputs to the output."
)

selecting = options.bundle(
    "selection",
    _selection,
    option("--self", "self_join", is_flag=True, help="Find the pairs within REFERENCE, each once."),
    option("--top", type=int, metavar="N", help="Keep each query's N best matches."),
    option("--ties", is_flag=True, help="With --top, also keep what ties with the last."),
    option("--unmatched", is_flag=True, help="Also list the queries that match nothing."),
    option(
        "--exact",
        metavar="COLUMN",
        multiple=True,
        help="Block on this column: match only rows that have the same text in it. Write A=B if the"
        " queries call it A and the reference B. Repeatable.",
    ),
    option(
        "--evidence",
        metavar="COLUMN",
        multiple=True,
        help="Raise the score where this column (or A=B) agrees, and lower it where it conflicts:"
        " dates, countries, addresses, phone numbers, identifiers or any text. Repeatable.",
    ),
    MUST_AGREE,
    COLUMN_KIND,
    option("--per-id", is_flag=True, help="Keep one row, the best, for each query and listed id."),
    option("--one-to-one", is_flag=True, help="Use no row twice, for the largest total score."),
    option("--clusters", is_flag=True, help="With --self, give every row a cluster instead."),
)


@click.command(cls=Audited, epilog=options.PLUG_INS_HELP)
@click.argument("reference", type=options.FILE)
@click.argument("queries", type=options.FILE, required=False)
@options.comparing
@selecting
@click.option(
    "--cleared",
    type=options.FILE,
    metavar="FILE",
    multiple=True,
    help="Earlier output, whose pairs are left out until a name changes or the evidence grows."
    " A pair labelled 1 stays in, as does one without a label in a file of --review. Repeatable.",
)
@click.option(
    "--review",
    type=options.FILE,
    metavar="FILE",
    help="Also write the matches here, side by side, to label and give to --cleared.",
)
@options.explain
@options.columns(options.COLUMN, options.ID_COLUMN, options.KEEP, _KEEP_ALL, options.KIND_COLUMN)
@options.reference_columns
@options.reading
@options.writing("trec")
@options.running
@options.spreading
def match(
    reference: str,
    queries: str | None,
    settings: Settings,
    selection: Selection,
    cleared: tuple[str, ...],
    review: str | None,
    explain: bool,
    columns: ColumnChoice,
    reference_columns: ReferenceColumns,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
    spread: Spread,
) -> None:
    """Screen: find every listed name that each query could be.

    REFERENCE is the fixed list, such as a watch list, or its index. QUERIES holds the names to look
    up; it is streamed, and is standard input when omitted. The output has the columns query_id,
    query, match_id, match and score, then name_score with --evidence, distance if the scorer has
    one, and kept columns.

    To decide which one row a record is, use `join`. To group the rows of one list, use `dedupe`.

    \b
    Examples:
      namecli match watchlist.csv customers.csv --explain -o matches.csv
      namecli match watchlist.csv customers.csv --evidence dob=born --per-id --cleared seen.csv
      namecli match customers.csv --self --exact zip
    """
    from namecli.matching.accounting import (
        audit_blanks,
        checked_queries,
        note_exact,
        note_unparsed_evidence,
        summary,
    )
    from namecli.matching.cleared import read_cleared
    from namecli.matching.job import ReviewOutput, match_table, self_join_picker
    from namecli.matching.matcher import BATCH_ROWS, Matcher
    from namecli.matching.queries import preview_evidence
    from namecli.matching.search import note_settings, uses_listed_kinds
    from namecli.store.models import find_model
    from namecli.store.nameless import note_nameless
    from namecli.tables.reader import Table
    from namecli.tables.records import NO_KIND_COLUMN, Picker
    from namecli.tables.sending import check_format, table_output
    from namecli.tables.streams import Source
    from namecli.tables.writer import format_for

    if selection.self_join and queries is not None:
        raise OptionError("--self compares REFERENCE with itself, so it takes no QUERIES")
    if spread.shard.of > 1 and (selection.one_to_one or selection.clusters):
        raise OptionError("--one-to-one and --clusters weigh all rows together, so take no --shard")
    streamed = None if selection.self_join else queries or "-"
    if not selection.self_join and queries is None and os.isatty(0):
        notify("no QUERIES were named; for one list's duplicates, add --self or use `dedupe`")
    inputs = [reference, streamed, *cleared, *settings.files]
    make_weights = None
    if model := find_model(settings.models, "linkage"):
        from namecli.linkage.for_match import with_model

        settings, selection, make_weights, ours, theirs = with_model(model, settings, selection)
        if not columns.names:
            listed_names = reference_columns.reference_column or theirs
            reference_columns = reference_columns._replace(reference_column=listed_names)
            columns = replace(columns, names=listed_names if selection.self_join else ours)
    columns = selection.columns(columns)
    reading = replace(reading, shared=streamed is not None)
    if review:
        check_format(review)

    with run.table(writing, inputs, [review]) as write, ExitStack() as stack:
        sheet = None
        if review:
            format = format_for(review)
            take = stack.enter_context(table_output(format, run.further[review], review))
            sheet = ReviewOutput(format, take)
        # A misspelled file is reported now, and not after the reference has been indexed.
        source = stack.enter_context(Source(queries)) if queries not in (None, "-") else None
        earlier = read_cleared(cleared, selection.self_join)
        preview = None
        listed = reference_columns.open(reference, reading, columns, streamed is None)
        if streamed is None:
            picker = self_join_picker(listed, columns)
            batches = picker.records(listed.rows).of_shard(spread.shard).split(BATCH_ROWS)
        else:
            table = Table(source or Source("-"), reading, columns.expected)
            _refuse_misplaced(columns.keep, table.header, listed.picker.header)
            picker = Picker.resolve(table.header, columns, table.sample)
            if selection.evidence or selection.must_agree:
                # Every shard must see the same first rows.
                preview, whole = preview_evidence(
                    picker.stream(table, BATCH_ROWS * spread.shard.of)
                )
                batches = filter(len, (batch.of_shard(spread.shard) for batch in whole))
            else:
                batches = picker.stream(table, BATCH_ROWS, spread.shard)
            batches = checked_queries(batches, picker.origin("-c"), listed)
        matcher = Matcher(listed, settings, selection, run.jobs, earlier, preview, make_weights)
        note_settings(type(matcher.scorer), matcher.settings)
        names_kinds = columns.kind_column not in (None, NO_KIND_COLUMN)
        if names_kinds and not uses_listed_kinds(matcher.settings):
            notify("--kind-column is ignored: it needs --scorer name, and no --kind")
        if streamed:
            run.counts["reference_rows_without_name"] = note_nameless(listed, matcher.names)
            matcher.note_listed_scripts()
        header, pieces = match_table(
            matcher,
            (audit_blanks(picker.header.label, batch) for batch in batches),
            spread.runner(run.jobs),
            queries=picker,
            explain=explain,
            format=writing.format,
            escape_formulas=writing.escape_formulas,
            review=sheet,
        )
        run.drain(write, header, pieces, None if streamed else len(listed.rows))
        note_unparsed_evidence(run.counts)
        note_exact(listed, selection, run.counts)
        run.account.close(picker.header.label)
        run.counts["reference_rows"] = len(listed.rows)
    if streamed:
        run.summarise(*summary(picker, listed, run.counts), *hints.same_list(reference, streamed))
