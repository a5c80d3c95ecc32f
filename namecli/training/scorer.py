"""`train scorer`: fine-tunes an existing name model on a user's labelled pairs."""

import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model import features
from namecli.name_model.alignment import Alignments
from namecli.name_model.model import TYPE, NameModel, is_format1, opened
from namecli.name_model.parsing import tokenize_all
from namecli.runtime.notices import notify
from namecli.store import shapes
from namecli.store.models import Model
from namecli.training.fine_tuning import fine_tuned, word_examples
from namecli.training.labelled import Labelled
from namecli.training.replay import Replay

_FOLDS = 4
STEPS = _FOLDS + 1


class _Fitted(NamedTuple):
    data: dict[str, Any]
    recall_kept: float


def _fit(model: NameModel, replays: dict[int, Replay], data: Labelled, kind: str) -> _Fitted:
    """Fine-tunes the word-level parts, and then each network on top of them."""
    tuned = fine_tuned(model, list(word_examples(model, data, kind)))
    with_words = NameModel(tuned)
    grammars = Alignments.of(with_words, data.left, data.right, kind).grammars
    kept = 1.0
    for grammar, replay in replays.items():
        own = data.take(grammars == grammar)
        alignments = Alignments.of(with_words, own.left, own.right, kind, grammar)
        classified = alignments.are_classified
        network = replay.refitted(alignments.features[classified], own.labels[classified])
        key = features.BY_GRAMMAR[grammar].key
        tuned[key] = tuned[key] | network.stored()
        kept = min(kept, replay.recall_kept(network))
    for each in features.ALL:  # the starting model may have left its features implied
        tuned[each.key] = tuned[each.key] | {"features": each.names(tuned[each.key])}
    return _Fitted(tuned, kept)


def _matches(model: NameModel, data: Labelled, kind: str) -> NDArray[np.bool_]:
    texts = tokenize_all(Strings.concatenate([data.left, data.right]))
    cells = model.cells(model.encode_cells(texts, kind))
    rows = np.arange(len(texts) + 1, dtype=np.uint32)
    count = len(data.labels)
    scores = model.classifier.score(cells, cells, rows[: count + 1], rows[count:-1], 0)[2]
    return np.asarray(np.asarray(scores) >= FULL_SCORE // 2)


def _figures(matches: NDArray[np.bool_], labels: NDArray[np.bool_]) -> str:
    found, false = np.sum(matches & labels), np.sum(matches & ~labels)
    return (
        f"{found:,} of {labels.sum():,} matches found, {false:,} of {np.sum(~labels):,} others"
        f" raised, F1 {2 * found / (matches.sum() + labels.sum()):.3f}"
    )


def train(data: Labelled, start: Model, kind: str, advance: Callable[[int], object]) -> Model:
    """Also reports cross-validated figures. Pairs with the same left name are in the same fold."""
    if is_format1(start):
        from namecli.legacy import training

        notify(
            f"{start.label} is of format 1, and stays so: train without --model for a better one"
        )
        return training.train(data, start)
    model = opened(start)
    with start.checking():
        replays = {
            grammar: Replay(each, start.data[each.key])
            for grammar, each in features.BY_GRAMMAR.items()
        }
        words = start.data["judge"]["replay"]
        shapes.texts(words["left"], len(shapes.texts(words["right"])))
    folds = np.array([zlib.crc32(name.encode()) % 101 % _FOLDS for name in data.left])
    unseen = np.zeros(len(folds), np.bool_)
    with start.using():
        for fold in range(_FOLDS):
            without = NameModel(_fit(model, replays, data.take(folds != fold), kind).data)
            unseen[folds == fold] = _matches(without, data.take(folds == fold), kind)
            advance(1)
        fitted = _fit(model, replays, data, kind)
        advance(1)
        notify(f"before: {_figures(_matches(model, data, kind), data.labels)}")
        notify(f"after, cross-validated: {_figures(unseen, data.labels)}")
    notify(f"the new model keeps {fitted.recall_kept:.1%} of the recall on its built-in examples")
    return Model.of(TYPE, fitted.data)
