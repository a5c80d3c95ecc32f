from __future__ import annotations

from typing import TYPE_CHECKING

import click

from namecli.cli import options

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing


@click.command()
@click.argument("paths", metavar="FILE...", type=options.FILE, nargs=-1, required=True)
@options.ENCODING.add_to
@options.writing()
@options.running
def convert(paths: tuple[str, ...], encoding: str | None, writing: Writing, run: Run) -> None:
    """Turn published watch lists into one table, with a row for each name.

    Each FILE's format is detected from its content: OFAC's main, alias and comments files in CSV,
    the U.S. Consolidated Screening List in CSV, or the UN's consolidated list in XML. The output
    has the columns id, name, kind, born, country, program and source. The names of one party share
    an id.

    \b
    Example:
      namecli convert sdn.csv alt.csv consolidated.xml -o watchlist.csv
    """
    from namecli.tables.writer import Formatter
    from namecli.watchlists.job import pieces, read_listings
    from namecli.watchlists.listings import HEADERS

    with run.table(writing, paths) as write:
        formatter = Formatter(HEADERS, writing.format, writing.escape_formulas)
        run.drain(write, formatter.header(), pieces(read_listings(paths, encoding), formatter))
