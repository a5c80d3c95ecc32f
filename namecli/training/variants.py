"""Learns all that the hybrid method knows but its ranker, from any of the folds of a corpus."""

from collections.abc import Collection

import numpy as np

from namecli._native.core import Strings
from namecli.name_variants.knowledge import Habits, Knowledge
from namecli.name_variants.lexicon import Lexicon
from namecli.name_variants.ranker import Ranker
from namecli.name_variants.rewrites import Rules
from namecli.name_variants.vectors import Words
from namecli.training import variants_words
from namecli.training.variants_corpus import FOLDS, Corpus, Variants, grouped, merged, within
from namecli.training.variants_habits import HabitExamples
from namecli.training.variants_rules import Tally, learn_rules

_GROUPS = 300
"""So many of Wikidata's names are fitted on beside the judged ones."""
_UNFITTED = Ranker(*np.zeros((3, 0), np.int32))


def _wikidata_answers(corpus: Corpus, judged: Variants) -> Variants:
    groups = variants_words.well_known(corpus)
    found = grouped(pair for g in groups for pair in g.pairs() if pair[0] == g.latin[0])
    words = [word for word, others in found.items() if len(others) > 1 and word not in judged]
    return {word: found[word] for word in words[-_GROUPS:]}


class Learner:
    """Does once what all the folds share."""

    def __init__(self, corpus: Corpus, words: Words) -> None:
        self._corpus = corpus
        judged = merged(corpus.given.accepted, corpus.surnames.accepted)
        self.from_wikidata = _wikidata_answers(corpus, judged)
        spellings = grouped(pair for group in corpus.groups for pair in group.pairs())
        self._tallies = [
            [Tally.of(within(variants, [fold])) for fold in range(FOLDS)]
            for variants in (judged, spellings)
        ]
        self.levels = variants_words.learn_levels(corpus)
        self._links = variants_words.linked_words(corpus)
        self._romanized = variants_words.learn_romanized(corpus)
        self._habits = self._habit_examples(judged | self.from_wikidata, words)

    def _rules(self, folds: Collection[int]) -> tuple[Rules, Rules]:
        misspellings, transliterations = (
            Rules.of(learn_rules(tallies[fold] for fold in folds)) for tallies in self._tallies
        )
        return misspellings, transliterations

    def _habit_examples(self, answers: Variants, words: Words) -> list[HabitExamples]:
        """For each table of `Habits`."""
        names = words.describe(Strings(answers))
        misspellings, transliterations = self._rules(range(FOLDS))
        attested = variants_words.learn_attested(self._corpus, self.levels, range(FOLDS))
        lexicon = Lexicon(attested.words, words)
        every = (
            misspellings.rewriter().likeliest(names.texts, 90, 50),
            transliterations.rewriter().likeliest(names.texts, 15, 8),
            lexicon.nearest(names, 40),
        )
        return [
            HabitExamples(answers, names.kinds(), *every),
            HabitExamples(answers, names.kinds(), lexicon.nearest(names, 120)),
        ]

    def learn(self, folds: Collection[int]) -> Knowledge:
        attested = variants_words.learn_attested(self._corpus, self.levels, folds)
        return Knowledge(
            *self._rules(folds),
            habits=Habits(*(examples.fitted(folds) for examples in self._habits)),
            attested=attested,
            links=variants_words.links_among(attested, self._links),
            romanized=self._romanized,
            ranker=_UNFITTED,
        )
