"""The options that `dedupe` and `join` share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from namecli.cli import options
from namecli.cli.column_options import COLUMN_KIND, MUST_AGREE
from namecli.cli.options import Decorator, Option, option

if TYPE_CHECKING:
    from namecli.linkage.options import LinkOptions
    from namecli.linkage.side_outputs import SideOutputs


def _link_options(
    column_kinds: Sequence[str],
    kind: str | None,
    min_score: float | None,
    model_paths: Sequence[str],
    **values: Any,
) -> LinkOptions:
    from namecli.comparisons.options import parse_column_kinds
    from namecli.linkage.options import LinkOptions
    from namecli.runtime.model_files import load_models
    from namecli.runtime.settings import Settings

    settings = Settings(kind=kind, min_score=min_score, models=load_models(model_paths))
    return LinkOptions(column_kinds=parse_column_kinds(column_kinds), settings=settings, **values)


def linking(*more: Option) -> Decorator:
    return options.bundle(
        "linking",
        _link_options,
        options.COLUMN,
        options.ID_COLUMN,
        *more,
        option(
            "--evidence",
            metavar="COLUMN",
            multiple=True,
            help="Compare only the name and this column (or A=B). Repeatable.  [default: every"
            " column that helps]",
        ),
        option(
            "--ignore", metavar="COLUMN", multiple=True, help="Do not compare this. Repeatable."
        ),
        COLUMN_KIND,
        MUST_AGREE,
        options.KIND,
        option(
            "--min-score",
            type=float,
            metavar="0..1",
            help="The lowest probability that counts as a match.  [default: 0.5]",
        ),
        option(
            "--model",
            "model_paths",
            type=options.FILE,
            metavar="FILE",
            multiple=True,
            help="Use the weights of --save-model and fit none, or use a trained name scorer."
            " Repeat it for both.",
        ),
    )


def _side_outputs(**paths: str | None) -> SideOutputs:
    from namecli.linkage.side_outputs import SideOutputs

    return SideOutputs(**paths)


def output_option(name: str, help: str) -> Option:
    return option(name, type=options.FILE, metavar="FILE", help=help)


def side_outputs(*more: Option) -> Decorator:
    return options.bundle(
        "side_outputs",
        _side_outputs,
        *more,
        output_option(
            "--review", "Write the doubtful pairs here, the most useful first, to label."
        ),
        output_option("--report", "Write an HTML page of what was learned and found."),
        output_option("--save-model", "Write the fitted weights here."),
    )


labels = click.option(
    "--labels",
    type=options.FILE,
    metavar="FILE",
    multiple=True,
    help="A file of --review with labels filled in as 1 or 0. They are binding. Repeatable.",
)
explain = click.option(
    "--explain", is_flag=True, help="Add a column with each field's level and weight."
)
