from __future__ import annotations

from typing import TYPE_CHECKING

import click

from namecli.cli import options
from namecli.watchlists.formats import FORMATS

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing


@click.command(epilog=options.listing("Formats", FORMATS))
@click.argument("paths", metavar="FILE...", type=options.FILE, nargs=-1, required=True)
@options.ENCODING.add_to
@options.writing()
@options.running
def convert(paths: tuple[str, ...], encoding: str | None, writing: Writing, run: Run) -> None:
    """Turn published sanctions lists into one table, for `match`.

    Each FILE's format is detected from its content, and a zip archive stands for the files in it.
    The output has a row for each name, with the columns id, name, kind, born, country, program,
    source, role (primary, alias or weak), identifier and edition. The names of one party share an
    id, so give `match` --per-id.

    \b
    Example:
      namecli convert sdn_enhanced.zip eu.xml UK-Sanctions-List.xml -o watchlist.csv
    """
    from namecli.tables.writer import Formatter
    from namecli.watchlists import job
    from namecli.watchlists.listings import HEADERS

    with run.table(writing, paths) as write:
        formatter = Formatter(HEADERS, writing.format, writing.escape_formulas)
        converted = job.convert(paths, encoding)
        run.drain(write, formatter.header(), job.pieces(converted, formatter))
    run.summarise(*job.summary(converted))
