from __future__ import annotations

from typing import TYPE_CHECKING

import click

from namecli.cli import options
from namecli.phonetics.keys import KEYS

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing
    from namecli.tables.layout import ReadOptions
    from namecli.tables.records import ColumnChoice


def _list_keys(context: click.Context, _option: click.Parameter, wanted: bool) -> None:
    if wanted and not context.resilient_parsing:
        width = max(map(len, KEYS.names))
        click.echo("\n".join(f"{key.name:{width}}  {key.summary}" for key in KEYS))
        context.exit()


@click.command(epilog=options.listing("Keys", KEYS))
@click.argument("path", metavar="[NAMES]", type=options.FILE, default="-")
@click.option(
    "-a",
    "--algorithm",
    "keys",
    type=click.Choice(KEYS.names),
    metavar="KEY",
    multiple=True,
    required=True,
    help="The key to add; see the list below. Repeatable.",
)
@click.option(
    "--model",
    "models",
    type=options.FILE,
    metavar="FILE",
    multiple=True,
    help="A file from `namecli train`, for a learned key. Repeatable.",
)
@options.LEXICON.add_to
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_keys,
    help="Describe each key and exit.",
)
@options.columns(options.COLUMN)
@options.reading
@options.writing()
@options.running
def encode(
    path: str,
    keys: tuple[str, ...],
    models: tuple[str, ...],
    lexicon: str | None,
    columns: ColumnChoice,
    reading: ReadOptions,
    writing: Writing,
    run: Run,
) -> None:
    """Add phonetic keys to a list of names.

    NAMES is streamed, and is standard input when omitted. The output has the input's columns, then
    one named after each key. Several codes are joined by a space.

    \b
    Examples:
      echo Tymczak | namecli encode -a soundex
      namecli encode customers.csv -a nysiis -a double-metaphone -o keyed.csv
    """
    from namecli.phonetics.keys.encode_job import KeyWriter
    from namecli.phonetics.keys.encoder import Encoder
    from namecli.runtime.model_files import load_models
    from namecli.runtime.parallel import in_order
    from namecli.store.models import note_unused
    from namecli.tables.reader import Table
    from namecli.tables.records import Picker
    from namecli.tables.streams import Source

    with run.table(writing, [path, *models, lexicon]) as write, Source(path) as source:
        loaded = load_models(models, lexicon)
        note_unused(loaded, [*keys, *["lexicon"] * ("pronunciation" in keys)])
        encoders = {key: Encoder(key, loaded) for key in keys}
        table = Table(source, reading, columns.expected)
        picker = Picker.resolve(table.header, columns)
        writer = KeyWriter(picker, encoders, writing.format, writing.escape_formulas)
        pieces = in_order(writer.pieces, table.batches(picker.names), run.jobs)
        run.drain(write, writer.header(), pieces)
        run.account.close(table.label)
