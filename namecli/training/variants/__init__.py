"""Trains the model of `namecli.name_variants.hybrid`. Start with `train` below.

`components.py` learns everything but the ranker from a `corpus.py`, by way of `rewrites.py`,
`edit_weights.py` and `vocabulary.py`. The ranker (`ranker.py`) is stacked on those components, so
it is trained on out-of-fold features: each name's features come from components that were learned
without that name. `synthetic_lists.py` supplies stand-ins for a user's `--reference`.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from namecli.name_variants.hybrid.embeddings import Embedder
from namecli.name_variants.hybrid.features import as_rows
from namecli.name_variants.hybrid.method import SHORTLIST, Hybrid
from namecli.name_variants.hybrid.model import HybridModel, Links
from namecli.name_variants.word_list import WordList
from namecli.store.models import Model
from namecli.training.variants.components import ComponentTrainer
from namecli.training.variants.corpus import FOLDS, Corpus, Variants, fold_of, merged, within
from namecli.training.variants.ranker import Examples, fit_ranker
from namecli.training.variants.synthetic_lists import GIVEN, SURNAMES, synthetic_list

_HELD_OUT_FOLD = 0
_LEAST_VARIANTS = 3
_FULL_WEIGHT = 6
"""A name with more variants than this is down-weighted, so that it cannot outvote the others."""
_WORDS_AT_ONCE = 256


def is_held_out(word: str) -> bool:
    """Whether the token-pair classifier that is given to `train` must not have seen this name."""
    return fold_of(word) == _HELD_OUT_FOLD


def _examples(hybrid: Hybrid, answers: Variants) -> Iterator[Examples]:
    """The shortlisted candidates of each name, labelled by whether they are among its `answers`."""
    names = [name for name, others in answers.items() if len(others) >= _LEAST_VARIANTS]
    for first in range(0, len(names), _WORDS_AT_ONCE):
        words = names[first : first + _WORDS_AT_ONCE]
        found, features, pair_log_odds = hybrid.ranker_input(words, SHORTLIST)
        right, texts = [set(answers[word]) for word in words], found.texts.texts.tolist()
        owner, text = found.candidates.owner, found.candidates.text
        labels = [texts[t] in right[o] for o, t in zip(owner.tolist(), text.tolist(), strict=True)]
        weights = np.minimum(1, _FULL_WEIGHT / np.array([*map(len, right)]))
        yield Examples(as_rows(features), pair_log_odds, np.array(labels), weights[owner])


def _unlinked(model: HybridModel) -> HybridModel:
    """Removes the links, which would leak the labels of the examples that come from Wikidata."""
    counts, offsets = model.links
    return replace(model, links=Links(np.zeros_like(counts), offsets[:0]))


def train(corpus: Corpus, scorer: Model) -> HybridModel:
    """`scorer` is a name model whose token-pair classifier has not seen the held-out names."""
    trainer = ComponentTrainer(corpus, Embedder((scorer,)))
    whole = trainer.learn(range(FOLDS))
    given, surnames, rules = corpus.given, corpus.surnames, whole.misspellings.rewriter()
    settings = [
        (WordList({}), merged(given.accepted, surnames.accepted, trainer.from_wikidata)),
        (synthetic_list(given, surnames, trainer.levels, rules, GIVEN), given.accepted),
        (synthetic_list(surnames, given, trainer.levels, rules, SURNAMES), surnames.accepted),
    ]
    folds = []
    for fold in range(FOLDS):
        model = _unlinked(trainer.learn([other for other in range(FOLDS) if other != fold]))
        parts = [
            examples
            for listed, answers in settings
            for examples in _examples(Hybrid(listed, (scorer,), model), within(answers, [fold]))
        ]
        folds.append(Examples.joined(parts))
    return replace(whole, ranker=fit_ranker(Examples.joined(folds), folds[_HELD_OUT_FOLD]))
