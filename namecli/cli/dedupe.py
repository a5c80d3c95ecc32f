from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from namecli.cli import link_options, options

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing
    from namecli.linkage.options import LinkOptions
    from namecli.tables.layout import ReadOptions


@click.command()
@click.argument("path", metavar="[LIST]", type=options.FILE, default="-")
@link_options.linking()
@link_options.explain
@link_options.save_model
@options.reading
@options.writing()
@options.running
def dedupe(
    path: str,
    linking: LinkOptions,
    explain: bool,
    save_model: str | None,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
) -> None:
    """Group the rows of a list that are one person or organisation.

    It compares the names and every other column that helps, with weights that it fits to the list
    itself. The output has every row, in order and with all its columns, and then cluster_id,
    cluster_size and score. LIST is standard input when omitted.

    \b
    Examples:
      namecli dedupe donors.csv -o clustered.csv
      namecli dedupe patients.csv --must-agree nhs_number --ignore ward --explain
    """
    from namecli.linkage import dedupe as job
    from namecli.linkage import summary
    from namecli.linkage.inputs import read_list
    from namecli.linkage.output import DedupeLayout
    from namecli.linkage.stored import model_of
    from namecli.tables.writer import Formatter

    linking = replace(linking, jobs=run.jobs)
    with run.table(writing, [path, *linking.settings.files], [save_model]) as write:
        table = read_list(path, reading, linking.expected)
        result = job.dedupe(table, linking, run.step)
        layout = DedupeLayout(result, explain)
        formatter = Formatter(layout.headers, writing.format, writing.escape_formulas)
        if save_model:
            model_of(result.scorer, table.header, table.header).save(run.further[save_model])
        run.drain(write, formatter.header(), layout.pieces(formatter))
        run.account.close(table.header.label)
    used = summary.used(result.scorer.schema, result.set_aside, table.header)
    run.summarise(*used, summary.deduplicated(run.counts))
