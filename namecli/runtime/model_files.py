"""Opens the files that `--model` and `--lexicon` name."""

from collections.abc import Iterable

from namecli.phonetics.pronunciation.lexicon import read_lexicon
from namecli.store.models import Model
from namecli.tables.streams import FilePath


def load_models(paths: Iterable[FilePath], lexicon: FilePath | None = None) -> tuple[Model, ...]:
    models = [Model.load(path) for path in paths]
    if lexicon is not None:
        models.append(read_lexicon(lexicon))
    return tuple(models)
