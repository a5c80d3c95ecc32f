from __future__ import annotations

from typing import TYPE_CHECKING

import click

from namecli.cli import options

if TYPE_CHECKING:
    from namecli.tables.layout import ReadOptions


@click.command()
@click.argument("data", type=options.FILE)
@click.option(
    "-o", "--output", type=options.FILE, metavar="FILE", required=True, help="The model to write."
)
@options.left
@options.right
@click.option("--label-column", metavar="COLUMN", help="1 or 0.  [default: label, else match]")
@click.option(
    "--model", type=options.FILE, metavar="FILE", help="Start from this model, not the shipped one."
)
@options.KIND.add_to
@options.reading
@click.option("-q", "--quiet", is_flag=True, help="No progress bar and no notices.")
def scorer(
    data: str,
    output: str,
    left: tuple[str, ...],
    right: tuple[str, ...],
    label_column: str | None,
    model: str | None,
    kind: str | None,
    reading: ReadOptions,
    quiet: bool,
) -> None:
    """Fit the name scorer to your own labelled pairs.

    DATA has the columns left, right and match (1 or 0), or is the output of match with a label
    column added. It reports what the training gains on pairs that it did not see. The model
    serves match, index and score as --model.

    \b
    Example:
      namecli train scorer reviewed.csv -o scorer.model
    """
    from namecli.cli.running import Run
    from namecli.name_model.model import TYPE
    from namecli.runtime.errors import DataError
    from namecli.runtime.settings import Settings
    from namecli.store.models import Model, shipped_model
    from namecli.tables.reader import Table
    from namecli.tables.streams import Source
    from namecli.training.labelled import read_labelled
    from namecli.training.scorer import STEPS, train

    run = Run(1, quiet, None)
    with run.output(output, [data, model]) as write, Source(data) as source:
        start = Model.load(model) if model else shipped_model(TYPE)
        if start.type != TYPE:
            raise DataError(f"{model}: this model was not made by `namecli train {TYPE}`")
        table = Table(source, reading, [*left, *right, label_column or "label"])
        pairs = read_labelled(table, left, right, label_column)
        with run.progress("steps", STEPS) as advance:
            train(pairs, start, Settings(kind=kind).kind_name, advance).save(write)
