"""Stage 3: how widely to look for candidates, and the structures that the search reads.

`_native/name_model/candidates.cpp` describes the search itself.
"""

from math import isqrt, log, log10, sqrt
from typing import NamedTuple

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model.embeddings import vocabulary
from namecli.name_model.model import NameModel
from namecli.store.names import Structure

_LOW_SCORE = 1000
"""Below this threshold a single shared word may make a match."""

_WORDS_READ = 4_000
"""A word is compared with the words of the nearest shelves: this many, and more in a long list."""
_LEAST_SHELF = 200
_SPREAD = 0.14
"""Of the cosines between a word and the centres of shelves."""


class SearchParameters(NamedTuple):
    breadth: int
    """A word has at most this many neighbours by its vector."""
    weak_breadth: int
    """Of those, at most this many are not strong."""
    least_cosine: float
    single_breadth: int
    """The same for a word that is a whole name."""
    single_cosine: float
    strong_cosine: float
    key_cosine: float
    """What a shared key stands for."""
    dearest_key: int
    """A Latin word's keys that cost more are not looked up."""
    shortest_slip: int
    """From this many letters on, the words that are one edit away are neighbours too."""
    few_holders: int
    """Up to this many names with a strong neighbour are all looked at."""
    some_holders: int
    """Up to this many, a like first letter is enough of a second word. For an organisation's rarest
    word, nothing more is needed."""
    budget: int
    """A query follows words that it could do without until it has read this many postings."""
    dispensable_share: float
    """The commonest words of an organisation, up to this share of its weight, are such words."""
    least_cover: float
    """The shares of the two names' weights that neighbours cover must add up to this."""
    least_odds: float
    """Of the score that the sieve expects."""
    least_odds_across: float
    """The same between two scripts, where the sieve is less sure."""
    one_word_suffices: bool

    @classmethod
    def of(cls, names: int, min_score: int) -> "SearchParameters":
        """A short list is searched more widely, since that costs little; so is a low threshold.
        In a very long one more words compete for the places of weak neighbours."""
        length = min(1, max(0, log10(names + 1) - 2.5) / 2)
        is_low = min_score < _LOW_SCORE
        leniency = 1 - min(1, 2 * min_score / FULL_SCORE)
        odds = log(max(min_score, 1) / FULL_SCORE) * 2 - 4.3 - 7 * (1 - length) ** 2.5
        return cls(
            breadth=200 if is_low else 48,
            weak_breadth=200 if is_low else round(min(48, 10 + 30 * leniency + names / 40_000)),
            least_cosine=0.35 if is_low else round(0.38 + 0.16 * length - 0.08 * leniency, 2),
            single_breadth=400 if is_low else 150,
            single_cosine=0.3 if is_low else 0.4,
            strong_cosine=0.72,
            key_cosine=0.9,
            dearest_key=round(28 + 100 * leniency),
            shortest_slip=3,
            few_holders=round((3 + 100_000 / (names + 10_000)) * (1 + 4 * leniency)),
            some_holders=round(64 * (1 + 4 * leniency)),
            budget=round(100 + 3000 * leniency),
            dispensable_share=0.45 * (1 - leniency),
            least_cover=0.6 * length * (1 - leniency),
            least_odds=round(odds, 2),
            least_odds_across=round(odds - 2, 2),
            one_word_suffices=is_low,
        )


def search_structure(model: NameModel, encoded: Structure, jobs: int) -> Structure:
    words, count = vocabulary(encoded["vocabulary"]), len(encoded["vocabulary"]["texts"])
    shelves = 1 if count <= 3 * _WORDS_READ else min(count // _LEAST_SHELF, 4 * isqrt(count))
    return {
        "shelves": core.build_ivf(words, shelves, jobs),
        "postings": core.build_postings(model.classifier, model.cells(encoded)),
    }


def generator(
    model: NameModel, encoded: Structure, stored: Structure, reach: SearchParameters
) -> core.CandidateGenerator:
    words, shelves = encoded["vocabulary"], stored["shelves"]
    share = min(
        1,
        (_WORDS_READ / max(1, len(words["texts"]))) ** 0.8 * (8 if reach.one_word_suffices else 1),
    )
    probes = max(1, int(share * (len(shelves[1]) - 1)))
    # About the cosine that twice this share of the centres reach.
    least_cosine = round(_SPREAD * (sqrt(2 * log(1 / share)) - 1.4), 2)
    return core.CandidateGenerator(
        model.classifier,
        model.data["sieve"],
        vocabulary(words),
        core.IvfIndex(*shelves, probes, least_cosine),
        core.Postings(*stored["postings"]),
        reach._asdict(),
    )
