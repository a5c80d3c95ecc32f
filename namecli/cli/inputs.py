"""Opens the fixed input as the column options ask."""

from collections.abc import Sequence
from typing import NamedTuple

from namecli.store.reference import Reference
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice


class ReferenceColumns(NamedTuple):
    reference_column: Sequence[str]
    reference_id_column: str | None
    keep_reference: Sequence[str]

    def open(
        self, path: str, reading: ReadOptions, shared: ColumnChoice, all_columns: bool = False
    ) -> Reference:
        """`shared` holds the options for both inputs. An index has chosen its columns already."""
        own = ColumnChoice(
            names=self.reference_column, id=self.reference_id_column, keep=self.keep_reference
        )
        for_list = ColumnChoice(
            names=own.names or shared.names, id=own.id or shared.id, keep=own.keep
        )
        return Reference.open(path, reading, own, for_list, all_columns)
