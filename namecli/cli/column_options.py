"""The options that say how other columns than the name are compared."""

from namecli.cli.options import option
from namecli.comparisons.kinds import KINDS

COLUMN_KIND = option(
    "--column-kind",
    "column_kinds",
    metavar="COLUMN=KIND",
    multiple=True,
    help="Compare this column as this kind of value, whatever is detected. The kinds are"
    f" {', '.join(KINDS.names)}. Repeatable.",
)
MUST_AGREE = option(
    "--must-agree",
    "must_agree",
    metavar="COLUMN",
    multiple=True,
    help="Rule out a pair whose values differ in this column (or A=B). A blank rules out nothing."
    " Repeatable.",
)
