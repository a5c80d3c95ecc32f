"""Opens the fixed inputs that the options name."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from namecli.settings import Settings
from namecli.store.models import Model
from namecli.store.reference import Reference
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice


def load_settings(model_paths: Sequence[str], lexicon: str | None, **values: Any) -> Settings:
    models = [Model.load(path) for path in model_paths]
    if lexicon is not None:
        from namecli.pronunciation.lexicon import read_lexicon

        models.append(read_lexicon(lexicon))
    return Settings(models=tuple(models), **values)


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
