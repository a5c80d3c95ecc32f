from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from namecli.cli import options
from namecli.cli.options import option
from namecli.runtime.errors import OptionError

if TYPE_CHECKING:
    from namecli.cli.running import Run
    from namecli.tables.layout import ReadOptions
    from namecli.training.etk import Goal
    from namecli.training.etk.groups import Groups


def _goal(**values: Any) -> Goal:
    from namecli.training.etk import Goal

    return Goal(**values)


learning = options.bundle(
    "goal",
    _goal,
    option(
        "--beta",
        type=float,
        default=1.0,
        metavar="B",
        help="Tune for recall B times as much as for precision. Try 3 for screening.  [default: 1]",
    ),
    option(
        "--subsets",
        type=click.IntRange(1, 256),
        metavar="L",
        help="Deal the windows into L subsets.  [default: tuned]",
    ),
    option(
        "--ranks",
        type=click.IntRange(1, 16),
        metavar="R",
        help="Use each window's R commonest rewrites, for L x R keys.  [default: tuned]",
    ),
    option(
        "--window",
        type=click.Choice([1, 3, 5, 7]),
        help="The most letters that a rule looks at.  [default: tuned]",
    ),
    option(
        "--min-share",
        type=float,
        metavar="0..1",
        help="Use a rewrite seen in this share of its window's occurrences.  [default: tuned]",
    ),
)


@click.command()
@click.argument("data", type=options.FILE)
@click.option("-o", "--output", type=options.FILE, metavar="FILE", help="Write the model here.")
@click.option(
    "--folds",
    type=click.IntRange(min=2),
    metavar="N",
    help="Print recall, precision and f1 from N-fold cross-validation.",
)
@learning
@options.reading
@click.option("-q", "--quiet", is_flag=True, help="No progress bar and no notices.")
def etk(
    data: str, output: str | None, folds: int | None, goal: Goal, reading: ReadOptions, quiet: bool
) -> None:
    """Learn search keys from names that should match.

    DATA has the columns group and name, or is the output of match --self, which compiles that
    run's scorer into keys. The model serves encode -a etk and match --filter etk.

    \b
    Examples:
      namecli train etk surname-groups.csv -o keys.model
      namecli match surname-groups.csv --self -k 1 --unmatched | namecli train etk - --folds 5
    """
    from namecli.cli.running import Run
    from namecli.tables.reader import Table
    from namecli.tables.streams import Source
    from namecli.training.etk import train
    from namecli.training.etk.groups import HEADERS, read_groups

    if output is None and folds is None:
        raise OptionError("give -o to save a model, --folds to measure one, or both")
    if output == "-" and folds:
        raise OptionError("--folds prints to standard output, so -o needs a file")

    run = Run(1, quiet, None)
    with run.output(output, [data]) as write:
        with Source(data) as source:
            groups = read_groups(Table(source, reading, HEADERS))
        if folds:
            with run.output(None, [data]) as show:
                show(_measures(groups, goal, folds, run))
        if output is not None:
            train(groups, goal).save(write)


def _measures(groups: Groups, goal: Goal, folds: int, run: Run) -> bytes:
    from namecli.training.etk import cross_validate

    with run.progress("folds", folds) as advance:
        [counts] = cross_validate(groups, [goal], folds, advance)
    rows = {"recall": counts.recall, "precision": counts.precision, "f1": counts.f()}
    return "".join(["measure,value\n", *(f"{m},{v:.4f}\n" for m, v in rows.items())]).encode()
