"""The ranker's features: a row of integers for each candidate.

Each feature is clipped to about the range seen in training, so that the network never has to
extrapolate. The network reads them by position: after adding, removing or moving one, run `make
models ONLY=variants`.
"""

import numpy as np

from namecli._native import core
from namecli.arrays.ragged import Numbers, ranks_in
from namecli.name_variants.hybrid.candidates import Shortlists, compared
from namecli.name_variants.hybrid.model import Attested, HybridModel
from namecli.name_variants.hybrid.rewrites import COMPARER
from namecli.name_variants.tokens import sound_key
from namecli.phonetics.pronunciation.model import COSTS_PER_NAT, Pronouncer

Features = dict[str, Numbers]

_DOT_UNIT = 256


def _edit_features(found: Shortlists, model: HybridModel) -> Features:
    """Features of the changes that turn the word into the candidate."""
    each, words = found.candidates, len(found.listed)
    changes = compared(found.texts.texts, words, each.owner, each.text)
    costs, starts, bounds = map(np.asarray, changes.arrays())
    start, stop, _, _ = bounds.reshape(-1, 4).T.astype(np.intp)
    lengths = np.diff(found.texts.texts.offsets).astype(np.intp)
    name_types, edit_weights = (
        found.texts.name_types()[:words],
        model.edit_weights.among_names.view(np.uint8),
    )
    among_names = np.asarray(core.edit_feature_sums(COMPARER, changes, name_types, edit_weights))
    return {
        "edit score": each.edit_score.clip(-600, 600),
        "edit score among names": among_names.clip(-600, 600),
        "misspelling": each.misspelling.clip(0, 320),
        "transliteration": each.transliteration.clip(0, 320),
        "alignment cost": costs.clip(0, 30),
        "changes": np.diff(starts).clip(0, 4),
        "letters lost": np.add.reduceat(stop - start, starts[:-1]).clip(0, 7),
        "common prefix": start[starts[:-1]].clip(0, 10),
        "common suffix": (lengths[each.owner] - stop[starts[1:] - 1]).clip(0, 10),
        "word's length": lengths[each.owner].clip(0, 14),
        "length difference": (lengths[each.text] - lengths[each.owner]).clip(-5, 5),
    }


def _word_features(found: Shortlists, speller: Pronouncer) -> Features:
    """Features from the name model and the pronunciation model.

    A spelling score is a text's log probability under a character n-gram model of names.
    """
    owner, text = found.candidates.owner, found.candidates.text
    embeddings, spelled = found.texts.embeddings.astype(np.float32), found.texts.texts.tolist()
    given, family = found.texts.levels.T
    spelling = np.rint(COSTS_PER_NAT * np.array(speller.spelling_scores(spelled)))
    sounds = np.asarray(core.distinct(core.Strings(map(sound_key, spelled)))[1])
    return {
        "cosine": np.einsum("ij,ij->i", embeddings[owner], embeddings[text]) // _DOT_UNIT,
        "same sound": sounds[owner] == sounds[text],
        "word's spelling score": spelling[owner].clip(-40 * COSTS_PER_NAT, 0),
        "spelling score difference": (spelling[owner] - spelling[text]).clip(-200, 200),
        "word as given name": given[owner],
        "word as family name": family[owner],
        "as given name": given[text],
        "as family name": family[text],
    }


def _vocabulary_features(positions: Numbers, attested: Attested) -> Features:
    """What the training data says about the candidate: see `Attested`. All 0 if it is unknown."""
    is_attested = positions >= 0
    level, as_given, as_surname, rejected, varied = (
        column[positions] * is_attested for column in attested[1:]
    )
    return {
        "is attested": is_attested,
        "level": level,
        "is a variant of a given name": as_given > 0,
        "given names": as_given,
        "is a variant of a surname": as_surname > 0,
        "surnames": as_surname,
        "rejected": rejected,
        "varied": varied,
    }


def _list_features(found: Shortlists, has_list: bool) -> Features:
    """Features from the user's reference list, and the candidate's place on the shortlist."""
    each, prerank_scores = found.candidates, found.prerank_scores
    ranks = ranks_in(each.owner)
    return {
        "has list": np.full(len(ranks), has_list),
        "is listed": each.listed > 0,
        "listed": each.listed.clip(0, 130),
        "word listed": found.listed[each.owner].clip(0, 130),
        "rank": np.floor(np.sqrt(16 * ranks.clip(0, 100))),
        "behind the best": (prerank_scores[np.arange(len(ranks)) - ranks] - prerank_scores).clip(
            0, 500
        ),
    }


def features_of(
    found: Shortlists, model: HybridModel, speller: Pronouncer, has_list: bool
) -> Features:
    return {
        **_edit_features(found, model),
        **_word_features(found, speller),
        **_vocabulary_features(found.candidates.attested, model.attested),
        **_list_features(found, has_list),
    }


def as_rows(features: Features) -> Numbers:
    return np.array([*features.values()], np.float32).T
