"""A `Matcher` takes other comparison weights in place of the fixed ones."""

import copy

from namecli._native.core import Strings
from namecli.matching.matcher import Matcher
from namecli.matching.selection import Selection
from namecli.runtime.settings import Settings
from namecli.store.reference import Reference


class Halving:
    def __init__(self, reference, scorer, blocking, selection, preview):
        pass

    def parse(self, cells):
        return None

    def count_unparsed(self, parsed):
        return 0

    def rescore(self, queries, parsed, found, positions):
        return found._replace(scores=found.scores // 2)


def test_the_weights_are_made_again_for_a_worker():
    """A copy is rebuilt from `__reduce__`, as a pickle is."""
    reference = Reference.of(Strings(["Ann Lee"]))
    matcher = Matcher(reference, Settings(max_distance=1), Selection(), 1, make_weights=Halving)
    [matches] = copy.copy(matcher).match(reference.records)
    assert (matches.scores.tolist(), matches.name_scores.tolist()) == ([5000], [10_000])
