from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from namecli.cli import link_options, options
from namecli.cli.auditing import Audited

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing
    from namecli.linkage.options import LinkOptions
    from namecli.linkage.side_outputs import SideOutputs
    from namecli.tables.layout import ReadOptions


@click.command(cls=Audited)
@click.argument("path", metavar="[LIST]", type=options.FILE, default="-")
@link_options.linking()
@link_options.explain
@link_options.labels
@click.option(
    "--previous",
    type=options.FILE,
    metavar="FILE",
    multiple=True,
    help="Earlier output, whose cluster ids are kept. Repeat it, oldest first, to give older ones"
    " too, whose ids are then not reused.",
)
@link_options.side_outputs(
    link_options.output_option(
        "--master", "Write one row for each cluster here, with its best values."
    )
)
@options.reading
@options.writing()
@options.running
def dedupe(
    path: str,
    linking: LinkOptions,
    explain: bool,
    labels: tuple[str, ...],
    previous: tuple[str, ...],
    side_outputs: SideOutputs,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
) -> None:
    """Deduplicate: group the rows of a list that are one entity.

    It compares the names and every other column that helps, with weights that it fits to the list
    itself. The output has every row, in order and with all its columns, and then cluster_id,
    cluster_size and score. LIST is standard input when omitted.

    \b
    Examples:
      namecli dedupe donors.csv -o clustered.csv
      namecli dedupe patients.csv --must-agree nhs_number --ignore ward --explain
      namecli dedupe may.csv --previous april.out.csv --labels seen.xlsx --master people.csv
    """
    from namecli.linkage import dedupe as job
    from namecli.linkage import summary
    from namecli.linkage.columns.ids import note_ids
    from namecli.linkage.inputs import read_earlier, read_list
    from namecli.linkage.labelling.labels import HEADERS
    from namecli.linkage.output import DedupeLayout
    from namecli.linkage.side_outputs import SideWriter
    from namecli.runtime.overwriting import is_replaced
    from namecli.tables.writer import Formatter

    linking = replace(linking, jobs=run.jobs)
    # The result may replace the earlier one, which is read whole before anything is written.
    kept = [each for each in previous if not is_replaced(each, writing.output)]
    inputs = [path, *labels, *kept, *linking.settings.files]
    with run.table(writing, inputs, side_outputs.paths) as write:
        label_files, earlier = read_earlier(labels, HEADERS), read_earlier(previous, ["cluster_id"])
        table = read_list(path, reading, linking.expected)
        if explain or side_outputs.show_ids:
            note_ids(table, linking)
        result = job.dedupe(table, linking, run.step, label_files, earlier)
        summary.note_settings(result.scorer.schema, table.header, linking.threshold)
        SideWriter(side_outputs, run.further, writing.escape_formulas).of_dedupe(
            result, linking.threshold
        )
        layout = DedupeLayout(result, explain)
        formatter = Formatter(layout.headers, writing.format, writing.escape_formulas, layout.types)
        run.drain(write, formatter.header(), layout.pieces(formatter))
        run.account.close(table.header.label)
    run.summarise(
        *summary.used(result.scorer.schema, result.set_aside, table.header),
        summary.deduplicated(run.counts),
        *([summary.changes(run.counts)] if previous else []),
    )
