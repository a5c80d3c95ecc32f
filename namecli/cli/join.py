from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import click

from namecli.cli import hints, link_options, options
from namecli.cli.auditing import Audited
from namecli.cli.options import option
from namecli.runtime.errors import OptionError

if TYPE_CHECKING:
    from namecli.cli.running import Run, Spread, Writing
    from namecli.linkage.options import LinkOptions
    from namecli.linkage.side_outputs import SideOutputs
    from namecli.tables.layout import ReadOptions


@click.command(cls=Audited)
@click.argument("reference", type=options.FILE)
@click.argument("queries", type=options.FILE, default="-")
@click.option("--one-to-one", is_flag=True, help="No row of REFERENCE matches two queries.")
@click.option("--top", type=int, metavar="N", help="List each query's N likeliest rows.")
@link_options.linking(
    option(
        "--reference-column",
        "reference_names",
        metavar="COLUMN",
        multiple=True,
        help="The name column of REFERENCE, if it differs from -c.",
    ),
    option(
        "--reference-id-column",
        "reference_id",
        metavar="COLUMN",
        help="The id column of REFERENCE, if it differs from --id-column.",
    ),
)
@link_options.explain
@link_options.labels
@link_options.side_outputs()
@options.reading
@click.option(
    "--reference-sheet", metavar="NAME", help="The sheet of REFERENCE, if it differs from --sheet."
)
@options.writing()
@options.running
@options.spreading
def join(
    reference: str,
    queries: str,
    one_to_one: bool,
    top: int | None,
    linking: LinkOptions,
    explain: bool,
    labels: tuple[str, ...],
    side_outputs: SideOutputs,
    reading: ReadOptions,
    reference_sheet: str | None,
    writing: Writing,
    run: Run,
    spread: Spread,
) -> None:
    """Link: find the one row of a list that each query is, if any.

    It compares the names and every other column that helps, with weights that it fits to the two
    lists. The output has a row for each query: query_id, match_id, score and status (match,
    ambiguous or none), and then all columns of both. With --model, QUERIES is streamed. It is
    standard input when omitted.

    To screen names against a watch list, use `match`, which reports every possible match.

    \b
    Examples:
      namecli join register.csv census.csv --one-to-one -o linked.csv
      namecli join register.csv sample.csv --save-model register.model -o /dev/null
      namecli join register.csv census.csv --model register.model --shard 1/4
    """
    from namecli.linkage import inputs, summary
    from namecli.linkage.join import Joiner, JoinSelection
    from namecli.linkage.labelling.labels import HEADERS
    from namecli.linkage.output import JoinLayout, streamed_pieces
    from namecli.linkage.side_outputs import SideWriter
    from namecli.linkage.stored import TYPE
    from namecli.store.models import find_model
    from namecli.tables.reader import Table
    from namecli.tables.streams import Source
    from namecli.tables.writer import Formatter

    linking = replace(linking, jobs=run.jobs)
    selection = JoinSelection(top=top, one_to_one=one_to_one)
    whole = {
        "--one-to-one": one_to_one,
        "--labels": labels,
        "--review": side_outputs.review,
        "--report": side_outputs.report,
    }
    holding = next((name for name, is_given in whole.items() if is_given), None)
    streams = find_model(linking.settings.models, TYPE) is not None and not holding
    if spread.is_asked and not streams:
        raise OptionError(
            f"{holding} takes all queries together, so it takes no --shard or --scheduler"
            if holding
            else "--shard and --scheduler need fitted weights: run once with --save-model, on a"
            " sample if need be, and give that file as --model"
        )
    reading = own_reading = replace(reading, shared=True)
    if reference_sheet is not None:
        own_reading = replace(reading, sheet=reference_sheet, is_own_sheet=True)

    paths = [reference, queries, *labels, *linking.settings.files]
    with run.table(writing, paths, side_outputs.paths) as write, Source(queries) as source:
        label_files = inputs.read_earlier(labels, HEADERS)
        listed = inputs.read_list(reference, own_reading, linking.expected)
        table = Table(source, reading, linking.expected)
        asked, batches = inputs.previewed(table) if streams else (inputs.read_all(table), iter(()))
        joiner = Joiner(listed, asked, linking, selection, run.step)
        joined = None
        if not streams:
            joined = joiner.decide(joiner.batch(asked), joiner.fit(asked, run.step, label_files))
        summary.note_settings(joiner.setup.schema, asked.header, linking.threshold)
        SideWriter(side_outputs, run.further, writing.escape_formulas).of_join(joiner, joined)
        layout = JoinLayout(joiner, explain, None if streams else asked)
        formatter = Formatter(layout.headers, writing.format, writing.escape_formulas, layout.types)
        if joined:
            pieces = layout.pieces(formatter, joined)
        else:
            work = partial(streamed_pieces, joiner, layout, formatter)
            pieces = spread.runner(run.jobs)(work, joiner.batches(batches, spread.shard))
        run.counts["reference_rows"] = len(listed)
        run.counts["reference_rows_without_name"] = joiner.note_nameless()
        run.drain(write, formatter.header(), pieces)
        run.account.close(asked.header.label)
    used = summary.used(joiner.setup.schema, joiner.setup.set_aside, asked.header)
    run.summarise(*used, summary.joined(run.counts), *hints.same_list(reference, queries))
