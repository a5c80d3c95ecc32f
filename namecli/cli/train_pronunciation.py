from __future__ import annotations

from typing import TYPE_CHECKING

import click

from namecli.cli import options
from namecli.runtime.errors import OptionError

if TYPE_CHECKING:
    from namecli.tables.layout import ReadOptions
    from namecli.tables.records import ColumnChoice


@click.command()
@click.argument("lexicon", type=options.FILE)
@click.option(
    "-o", "--output", type=options.FILE, metavar="FILE", required=True, help="Write the model here."
)
@click.option(
    "--names",
    "names_path",
    type=options.FILE,
    metavar="FILE",
    help="Names that show what spellings look like, with a frequency column if you have one."
    "  [default: the lexicon's words]",
)
@options.columns(options.COLUMN)
@options.reading
@click.option("-q", "--quiet", is_flag=True, help="No progress bar and no notices.")
def pronunciation(
    lexicon: str,
    output: str,
    names_path: str | None,
    columns: ColumnChoice,
    reading: ReadOptions,
    quiet: bool,
) -> None:
    """Learn how a language's letters sound, and how its sounds are spelled.

    LEXICON is a name,pronunciation table with spaces between the phonemes, or a file in cmudict's
    format. -c picks the column of --names. The model serves variants, encode -a pronunciation and
    match --scorer pronunciation.

    \b
    Example:
      printf 'ANNA  a n a\\nOTTO  o t o\\n' | namecli train pronunciation - -o sounds.model
    """
    from namecli.cli.running import Run
    from namecli.phonetics.pronunciation.lexicon import entries
    from namecli.tables.reader import Table
    from namecli.tables.streams import Source
    from namecli.training.pronunciation import STEPS, read_names, train

    if columns.names and names_path is None:
        raise OptionError("-c picks a column of --names, which is not given")
    run = Run(1, quiet, None)
    with run.output(output, [lexicon, names_path]) as write:
        names = None
        if names_path is not None:
            with Source(names_path) as source:
                names = read_names(Table(source, reading, columns.expected), columns)
        label = "standard input" if lexicon == "-" else lexicon
        with run.progress("steps", STEPS) as advance:
            model = train(entries(lexicon, reading), names, label, advance)
        model.save(write)
