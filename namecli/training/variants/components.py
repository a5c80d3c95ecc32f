"""Learns every part of the hybrid model except the ranker, from a chosen set of folds."""

from collections.abc import Collection

import numpy as np

from namecli._native.core import Strings
from namecli.name_variants.hybrid.embeddings import Embedder, WordIndex
from namecli.name_variants.hybrid.model import EditWeights, HybridModel
from namecli.name_variants.hybrid.ranker import Ranker
from namecli.name_variants.hybrid.rewrites import Rules
from namecli.training.variants import vocabulary
from namecli.training.variants.corpus import FOLDS, Corpus, Variants, grouped, merged, within
from namecli.training.variants.edit_weights import EditExamples
from namecli.training.variants.rewrites import RewriteCounts, learn_rules

_GROUPS = 300
"""How many of Wikidata's best-known names are added to the labelled names as examples."""
_UNTRAINED_RANKER = Ranker(*np.zeros((3, 0), np.int32))


def _wikidata_answers(corpus: Corpus, labelled: Variants) -> Variants:
    """Well-known names that have no labelled variants, with their other Latin spellings."""
    groups = vocabulary.well_known(corpus)
    found = grouped(pair for g in groups for pair in g.pairs() if pair[0] == g.latin[0])
    words = [word for word, others in found.items() if len(others) > 1 and word not in labelled]
    return {word: found[word] for word in words[-_GROUPS:]}


class ComponentTrainer:
    """The constructor does the work that all folds share, so that `learn` is cheap to repeat."""

    def __init__(self, corpus: Corpus, embedder: Embedder) -> None:
        self._corpus = corpus
        labelled = merged(corpus.given.accepted, corpus.surnames.accepted)
        self.from_wikidata = _wikidata_answers(corpus, labelled)
        spellings = grouped(pair for group in corpus.groups for pair in group.pairs())
        self._counts = [
            [RewriteCounts.of(within(variants, [fold])) for fold in range(FOLDS)]
            for variants in (labelled, spellings)
        ]
        self.levels = vocabulary.learn_levels(corpus)
        self._links = vocabulary.linked_words(corpus)
        self._romanized = vocabulary.learn_romanized(corpus)
        self._edit_examples = self._examples_of_edits(labelled | self.from_wikidata, embedder)

    def _rules(self, folds: Collection[int]) -> tuple[Rules, Rules]:
        misspellings, transliterations = (
            Rules.of(learn_rules(fold_counts[fold] for fold in folds))
            for fold_counts in self._counts
        )
        return misspellings, transliterations

    def _examples_of_edits(self, answers: Variants, embedder: Embedder) -> list[EditExamples]:
        """The training examples for each of the two tables of `EditWeights`."""
        names = embedder.encode(Strings(answers))
        misspellings, transliterations = self._rules(range(FOLDS))
        attested = vocabulary.learn_attested(self._corpus, self.levels, range(FOLDS))
        index = WordIndex(attested.words, embedder)
        every = (
            misspellings.rewriter().likeliest(names.texts, 90, 50),
            transliterations.rewriter().likeliest(names.texts, 15, 8),
            index.nearest(names, 40),
        )
        return [
            EditExamples(answers, names.name_types(), *every),
            EditExamples(answers, names.name_types(), index.nearest(names, 120)),
        ]

    def learn(self, folds: Collection[int]) -> HybridModel:
        attested = vocabulary.learn_attested(self._corpus, self.levels, folds)
        return HybridModel(
            *self._rules(folds),
            edit_weights=EditWeights(*(examples.fitted(folds) for examples in self._edit_examples)),
            attested=attested,
            links=vocabulary.links_among(attested, self._links),
            romanized=self._romanized,
            ranker=_UNTRAINED_RANKER,
        )
