from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from namecli.cli import options

if TYPE_CHECKING:
    from namecli.cli.running import Run, Writing
    from namecli.settings import Settings
    from namecli.tables.layout import ReadOptions


@click.command(epilog=options.SCORERS_HELP)
@click.argument("pairs", type=options.FILE, default="-")
@options.scoring
@click.option(
    "--left",
    metavar="COLUMN",
    multiple=True,
    help="One name's column; repeat it to join several.  [default: left, else the first]",
)
@click.option(
    "--right",
    metavar="COLUMN",
    multiple=True,
    help="The other name's column.  [default: right, else the second]",
)
@options.reading
@options.writing()
@options.running
def score(
    pairs: str,
    settings: Settings,
    left: tuple[str, ...],
    right: tuple[str, ...],
    reading: ReadOptions,
    writing: Writing,
    run: Run,
) -> None:
    """Score pairs of names: the input's rows, plus a score column.

    PAIRS is standard input when omitted.

    \b
    Example:
      namecli score pairs.csv --scorer jaro-winkler
    """
    from namecli._native.core import Column
    from namecli.matching.scoring import score_pairs
    from namecli.parallel import in_order
    from namecli.tables.pairs import pair_pickers
    from namecli.tables.pieces import Piece
    from namecli.tables.reader import Rows, Table
    from namecli.tables.streams import Source
    from namecli.tables.writer import Formatter

    with run.output(writing.output, [pairs, *settings.files]) as write, Source(pairs) as source:
        table = Table(source, reading, [*left, *right])
        sides = pair_pickers(table.header, left, right)
        headers = [*sides[0].header.names, "score"]
        formatter = Formatter(headers, writing.format, writing.escape_formulas)

        def scored(rows: Rows) -> Iterator[Piece]:
            scores = score_pairs(sides[0].names_of(rows), sides[1].names_of(rows), settings)
            columns = [*map(Column.texts, rows.columns), Column.scores(scores)]
            yield Piece(formatter.rows(columns), Counter(rows=len(rows), verifications=len(rows)))

        batches = table.batches([*sides[0].names, *sides[1].names])
        run.drain(write, formatter.header(), in_order(scored, batches, run.jobs))
