"""Finds a table's id column. `is_reference` is true only for the reference of two tables."""

from namecli.linkage.inputs import Input
from namecli.linkage.options import LinkOptions
from namecli.tables.name_columns import note_doubtful_id, reference_id_advice


def _stated(table: Input, options: LinkOptions, is_reference: bool) -> str | None:
    return (options.reference_id if is_reference else None) or table.id_column or options.id


def id_position(table: Input, options: LinkOptions, is_reference: bool = False) -> int | None:
    if column := _stated(table, options, is_reference):
        advice = reference_id_advice(table.header) if is_reference else ""
        return table.header.position(column, advice)
    return table.header.find("id")


def note_ids(table: Input, options: LinkOptions, is_reference: bool = False) -> None:
    """Gives a notice if no option chose the ids, and they may not be the ones that are expected."""
    if len(table) and not _stated(table, options, is_reference):
        option = "--reference-id-column" if is_reference else "--id-column"
        note_doubtful_id(table.header, id_position(table, options), table.rows.sample, (), option)
