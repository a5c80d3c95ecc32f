"""The first proposal for the name columns, and the names that a proposal would give."""

from namecli._native.core import Strings
from namecli.linkage.inputs import Input
from namecli.linkage.schema import Layout
from namecli.tables.names.columns import Choice, Columns, Roles
from namecli.tables.names.detection import detected
from namecli.tables.names.labels import (
    FATHER,
    MIDDLE,
)


def names_in(table: Input, roles: Roles) -> Strings:
    return Layout(roles, []).pick(table.rows.columns).whole_names()


def proposed(columns: Columns) -> Choice:
    """A father's name serves as the middle name only if no column is headed as that."""
    choice = detected(columns, prefers_whole=False)
    middle = choice.roles.get(MIDDLE, [])
    if not any(columns.role(i) == MIDDLE for i in middle):
        return choice
    own = [i for i in middle if columns.role(i) != FATHER]
    return choice._replace(roles=choice.roles | {MIDDLE: own})
