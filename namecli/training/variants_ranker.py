"""Fits the hybrid method's ranker. Each name is examined with what the other folds taught."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from namecli.name_variants.evidence import as_rows
from namecli.name_variants.hybrid import SHORTLIST, Hybrid
from namecli.name_variants.knowledge import Knowledge, Links
from namecli.name_variants.pool import Pool
from namecli.name_variants.vectors import Words
from namecli.store.models import Model
from namecli.training.variants import Learner
from namecli.training.variants_corpus import FOLDS, Corpus, Variants, fold_of, merged, within
from namecli.training.variants_lists import GIVEN, SURNAMES, stand_in_list
from namecli.training.variants_network import Examples, fit_ranker

_NEW_TO_THE_JUDGE = 0
_LEAST_VARIANTS = 3
_FULL_WEIGHT = 6
"""Beyond so many variants each weighs less, so that one long list does not outvote many names."""
_WORDS_AT_ONCE = 256


def is_held_out(word: str) -> bool:
    return fold_of(word) == _NEW_TO_THE_JUDGE


def _examples(hybrid: Hybrid, answers: Variants) -> Iterator[Examples]:
    names = [name for name, others in answers.items() if len(others) >= _LEAST_VARIANTS]
    for first in range(0, len(names), _WORDS_AT_ONCE):
        words = names[first : first + _WORDS_AT_ONCE]
        found, evidence, judged = hybrid.examine(words, SHORTLIST)
        right, texts = [set(answers[word]) for word in words], found.texts.texts.tolist()
        owner, text = found.candidates.owner, found.candidates.text
        labels = [texts[t] in right[o] for o, t in zip(owner.tolist(), text.tolist(), strict=True)]
        weights = np.minimum(1, _FULL_WEIGHT / np.array([*map(len, right)]))
        yield Examples(as_rows(evidence), judged, np.array(labels), weights[owner])


def _unlinked(knowledge: Knowledge) -> Knowledge:
    """The links would give away the answers that come from Wikidata."""
    counts, offsets = knowledge.links
    return replace(knowledge, links=Links(np.zeros_like(counts), offsets[:0]))


def train(corpus: Corpus, scorer: Model) -> Knowledge:
    """The judge of `scorer` has not seen the held-out names."""
    learner = Learner(corpus, Words((scorer,)))
    whole = learner.learn(range(FOLDS))
    given, surnames, rules = corpus.given, corpus.surnames, whole.misspellings.rewriter()
    settings = [
        (Pool({}), merged(given.accepted, surnames.accepted, learner.from_wikidata)),
        (stand_in_list(given, surnames, learner.levels, rules, GIVEN), given.accepted),
        (stand_in_list(surnames, given, learner.levels, rules, SURNAMES), surnames.accepted),
    ]
    folds = []
    for fold in range(FOLDS):
        knowledge = _unlinked(learner.learn([other for other in range(FOLDS) if other != fold]))
        parts = [
            examples
            for listed, answers in settings
            for examples in _examples(Hybrid(listed, (scorer,), knowledge), within(answers, [fold]))
        ]
        folds.append(Examples.joined(parts))
    return replace(whole, ranker=fit_ranker(Examples.joined(folds), folds[_NEW_TO_THE_JUDGE]))
