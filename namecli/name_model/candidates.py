"""Stage 3, candidate generation: its search parameters, and the two indexes that it reads.

An IVF index leads from a query's word to similar words of the list, and an inverted index leads
from those to names. `_native/name_model/candidates.cpp` describes the search itself.
"""

from math import isqrt, log, log10, sqrt
from typing import NamedTuple

from namecli._native import core
from namecli.arrays.pairs import FULL_SCORE
from namecli.name_model.embeddings import vocabulary
from namecli.name_model.model import NameModel
from namecli.store.names import Structure

SHARPNESS = 2.5
"""The pre-ranker predicts a score raised to this power, since only those near the threshold or
above it matter."""

_LOW_SCORE = 1000
"""Below this threshold a single shared word may make a match."""

_WORDS_SCANNED = 4_000
"""About how many vectors a search of the IVF index scans for a word. It is more in a long list."""
_LEAST_CLUSTER_SIZE = 200
_SPREAD = 0.14
"""The standard deviation of the cosines between a word and the centroids."""


class SearchParameters(NamedTuple):
    """How widely the search looks.

    A query word's *neighbours* are the similar words of the reference, and a close neighbour is
    *strong*. A name is normally retrieved only if it has a neighbour of one query word and also a
    *second match*, to another query word. A word's *weight* is like its IDF.
    """

    neighbours: int
    """The most neighbours that a word gets from the IVF index."""
    weak_neighbours: int
    """Of those, at most this many are not strong."""
    least_cosine: float
    """The least cosine of such a neighbour."""
    single_neighbours: int
    """This and `single_cosine` replace the limits above for a word that is a whole name."""
    single_cosine: float
    strong_cosine: float
    """A neighbour is strong from this cosine on."""
    key_cosine: float
    """The cosine that a neighbour gets for sharing a key."""
    max_key_cost: int
    """A Latin word's keys that cost more are not looked up."""
    shortest_typo: int
    """From this many letters on, the words that are one edit away are neighbours too."""
    few_postings: int
    """A strong neighbour with at most this many postings needs no second match in a name."""
    some_postings: int
    """With at most this many, a word with the same first letter is enough as the second match. The
    rarest word of an organisation then needs no second match at all.
    """
    budget: int
    """The search skips a query's commonest words only if it would read more postings than this."""
    glued_budget: int
    """About how many postings are read for the pieces of a word that has lost its spaces."""
    dispensable_share: float
    """An organisation's commonest words may be skipped, up to this share of its weight."""
    least_cover: float
    """For each of the two names, take the share of its weight that is in matched words. The two
    shares must add up to this.
    """
    least_log_odds: float
    """The pre-ranker's threshold."""
    least_log_odds_across: float
    """Its threshold between two scripts, where it is less reliable."""
    organisation_log_odds: float
    """What is added to both thresholds for an organisation, whose many words cost more to align."""
    one_word_suffices: bool
    """Any name with one matching word is a candidate, and the pre-ranker does not run."""

    @classmethod
    def of(cls, names: int, min_score: int) -> "SearchParameters":
        """Chooses the parameters for a list of so many names, and for a threshold.

        The search is wider for a short list, where that costs little, and for a low threshold. A
        very long list allows more weak neighbours, because more words compete for the places.
        """
        # This runs from 0, at about 300 names or fewer, to 1, at about 30,000 or more.
        largeness = min(1, max(0, log10(names + 1) - 2.5) / 2)
        is_low = min_score < _LOW_SCORE
        # This runs from 0, at a threshold of 0.5 or more, to 1 at a threshold of 0.
        leniency = 1 - min(1, 2 * min_score / FULL_SCORE)
        margin = 5.3 + 7 * (1 - largeness) ** 2.5
        log_odds = SHARPNESS * log(max(min_score, 1) / FULL_SCORE) - margin
        return cls(
            neighbours=200 if is_low else 48,
            weak_neighbours=200 if is_low else round(min(48, 10 + 30 * leniency + names / 40_000)),
            least_cosine=0.35 if is_low else round(0.38 + 0.16 * largeness - 0.08 * leniency, 2),
            single_neighbours=400 if is_low else 150,
            single_cosine=0.3 if is_low else 0.4,
            strong_cosine=0.72,
            key_cosine=0.9,
            max_key_cost=round(28 + 100 * leniency),
            shortest_typo=3,
            few_postings=round((3 + 100_000 / (names + 10_000)) * (1 + 4 * leniency)),
            some_postings=round(64 * (1 + 4 * leniency)),
            budget=round(100 + 3000 * leniency),
            glued_budget=2000,
            dispensable_share=0.45 * (1 - leniency),
            least_cover=0.6 * largeness * (1 - leniency),
            least_log_odds=round(log_odds, 2),
            least_log_odds_across=round(log_odds - 2, 2),
            organisation_log_odds=1,
            one_word_suffices=is_low,
        )


def search_structure(model: NameModel, encoded: Structure, jobs: int) -> Structure:
    """Builds both indexes as plain data. The stored key "shelves" holds the IVF index."""
    words, count = vocabulary(encoded["vocabulary"]), len(encoded["vocabulary"]["texts"])
    nlist = (
        1 if count <= 3 * _WORDS_SCANNED else min(count // _LEAST_CLUSTER_SIZE, 4 * isqrt(count))
    )
    return {
        "shelves": core.build_ivf(words, nlist, jobs),
        "postings": core.build_inverted_index(model.classifier, model.cells(encoded)),
    }


def generator(
    model: NameModel, encoded: Structure, stored: Structure, parameters: SearchParameters
) -> core.CandidateGenerator:
    """Opens the indexes that `search_structure` built."""
    words, ivf = encoded["vocabulary"], stored["shelves"]
    nlist = len(ivf[1]) - 1
    # The share of the IVF index's clusters that a search probes.
    share = min(
        1,
        (_WORDS_SCANNED / max(1, len(words["texts"]))) ** 0.8
        * (8 if parameters.one_word_suffices else 1),
    )
    nprobe = max(1, int(share * nlist))
    # About twice that share of the centroids reach this cosine. The others are never probed.
    least_centroid_cosine = round(_SPREAD * (sqrt(2 * log(1 / share)) - 1.4), 2)
    return core.CandidateGenerator(
        model.classifier,
        model.preranker,
        vocabulary(words),
        core.IvfIndex(*ivf, nprobe, least_centroid_cosine),
        core.InvertedIndex(*stored["postings"]),
        parameters._asdict(),
    )
