"""Opens the fixed inputs that the options name."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from namecli.settings import Settings
from namecli.store.models import load_models
from namecli.store.reference import Reference
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice


def load_settings(model_paths: Sequence[str], lexicon: str | None, **values: Any) -> Settings:
    return Settings(models=load_models(model_paths, lexicon), **values)


class ReferenceColumns(NamedTuple):
    reference_column: Sequence[str]
    reference_id_column: str | None
    keep_reference: Sequence[str]

    def open(
        self, path: str, reading: ReadOptions, shared: ColumnChoice, all_columns: bool = False
    ) -> Reference:
        """`shared` holds the options for both inputs. An index has chosen its columns already."""
        own = ColumnChoice(
            names=self.reference_column,
            id=self.reference_id_column,
            keep=self.keep_reference,
            exact=shared.exact,
        )
        for_list = replace(own, names=own.names or shared.names, id=own.id or shared.id)
        return Reference.open(path, reading, own, for_list, all_columns)
