from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import click

from namecli.cli import options
from namecli.name_variants import DEFAULT_METHOD, DEFAULT_TOP, METHODS
from namecli.runtime.errors import OptionError

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing
    from namecli.tables.layout import ReadOptions
    from namecli.tables.records import ColumnChoice


@click.command(epilog=options.listing("Methods", METHODS))
@click.argument("path", metavar="[NAMES]", type=options.FILE, default="-")
@click.option(
    "--method",
    type=click.Choice(METHODS.names),
    metavar="NAME",
    default=DEFAULT_METHOD,
    show_default=True,
    help="How to find variants; see the list below.",
)
@click.option(
    "--top",
    type=int,
    metavar="N",
    default=DEFAULT_TOP,
    show_default=True,
    help="Write at most N variants of each name.",
)
@click.option(
    "--reference",
    type=options.FILE,
    metavar="FILE",
    help="Attested names, as a list or an index. A frequency column says which are common.",
)
@click.option(
    "--reference-column",
    metavar="COLUMN",
    multiple=True,
    help="The name column of --reference, if it differs from -c.",
)
@click.option(
    "--model",
    "models",
    type=options.FILE,
    metavar="FILE",
    multiple=True,
    help="A file from `namecli train pronunciation` or `train scorer`. Repeat it for both.",
)
@options.columns(options.COLUMN, options.ID_COLUMN, options.KEEP)
@options.reading
@options.writing()
@options.running
def variants(
    path: str,
    method: str,
    top: int,
    reference: str | None,
    reference_column: tuple[str, ...],
    models: tuple[str, ...],
    columns: ColumnChoice,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
) -> None:
    """List the other spellings of each name.

    NAMES is streamed, and is standard input when omitted. The output has the columns query_id,
    query, variant and score, then kept columns. A name of several words varies word by word.

    \b
    Examples:
      echo Catherine | namecli variants --top 10
      namecli variants customers.csv --reference watchlist.csv -o variants.csv
    """
    from namecli.cli.inputs import ReferenceColumns
    from namecli.name_variants.generator import VariantGenerator
    from namecli.name_variants.output import BATCH_ROWS, VariantWriter
    from namecli.runtime.model_files import load_models
    from namecli.runtime.parallel import in_order
    from namecli.tables.reader import Table
    from namecli.tables.records import Picker
    from namecli.tables.streams import Source

    if reference_column and reference is None:
        raise OptionError("--reference-column needs --reference")
    reading = replace(reading, shared=reference is not None)
    with run.table(writing, [path, reference, *models]) as write, Source(path) as source:
        listed = None
        if reference is not None:
            chosen = ReferenceColumns(reference_column, None, ())
            listed = chosen.open(reference, reading, columns, all_columns=True)
        generator = VariantGenerator(method, top, listed, load_models(models))
        table = Table(source, reading, columns.expected)
        picker = Picker.resolve(table.header, columns)
        writer = VariantWriter(generator, picker, writing.format, writing.escape_formulas)
        pieces = in_order(writer.pieces, picker.stream(table, BATCH_ROWS), run.jobs)
        run.drain(write, writer.header(), pieces)
        run.account.close(table.label)
