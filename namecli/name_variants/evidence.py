"""What the ranker knows about each candidate: a row of whole numbers.

Each is capped near the most that fitting meets, since the network knows nothing beyond.
"""

import numpy as np

from namecli._native import core
from namecli.arrays.ragged import Numbers, ranks_in
from namecli.name_variants.candidates import Shortlists, compared
from namecli.name_variants.knowledge import Attested, Knowledge
from namecli.name_variants.rewrites import COMPARER
from namecli.name_variants.words import sound
from namecli.phonetics.pronunciation.model import COSTS_PER_NAT, Pronouncer

Evidence = dict[str, Numbers]

_DOT_UNIT = 256


def _of_changes(found: Shortlists, knowledge: Knowledge) -> Evidence:
    each, words = found.candidates, len(found.listed)
    changes = compared(found.texts.texts, words, each.owner, each.text)
    costs, starts, bounds = map(np.asarray, changes.arrays())
    start, stop, _, _ = bounds.reshape(-1, 4).T.astype(np.intp)
    lengths = np.diff(found.texts.texts.offsets).astype(np.intp)
    kinds, habits = found.texts.kinds()[:words], knowledge.habits.among_names.view(np.uint8)
    among_names = np.asarray(core.edit_feature_sums(COMPARER, changes, kinds, habits))
    return {
        "habit": each.habit.clip(-600, 600),
        "habit among names": among_names.clip(-600, 600),
        "misspelling": each.misspelling.clip(0, 320),
        "transliteration": each.transliteration.clip(0, 320),
        "cost": costs.clip(0, 30),
        "changes": np.diff(starts).clip(0, 4),
        "letters lost": np.add.reduceat(stop - start, starts[:-1]).clip(0, 7),
        "same start": start[starts[:-1]].clip(0, 10),
        "same end": (lengths[each.owner] - stop[starts[1:] - 1]).clip(0, 10),
        "word's length": lengths[each.owner].clip(0, 14),
        "growth": (lengths[each.text] - lengths[each.owner]).clip(-5, 5),
    }


def _of_texts(found: Shortlists, speller: Pronouncer) -> Evidence:
    owner, text = found.candidates.owner, found.candidates.text
    vectors, spelled = found.texts.vectors.astype(np.float32), found.texts.texts.tolist()
    given, family = found.texts.levels.T
    spelling = np.rint(COSTS_PER_NAT * np.array(speller.spelling_scores(spelled)))
    sounds = np.asarray(core.distinct(core.Strings(map(sound, spelled)))[1])
    return {
        "cosine": np.einsum("ij,ij->i", vectors[owner], vectors[text]) // _DOT_UNIT,
        "same sound": sounds[owner] == sounds[text],
        "word's spelling": spelling[owner].clip(-40 * COSTS_PER_NAT, 0),
        "oddness": (spelling[owner] - spelling[text]).clip(-200, 200),
        "word as given name": given[owner],
        "word as family name": family[owner],
        "as given name": given[text],
        "as family name": family[text],
    }


def _of_use(positions: Numbers, attested: Attested) -> Evidence:
    is_attested = positions >= 0
    level, as_given, as_surname, refused, varied = (
        column[positions] * is_attested for column in attested[1:]
    )
    return {
        "is attested": is_attested,
        "level": level,
        "is a variant of a given name": as_given > 0,
        "given names": as_given,
        "is a variant of a surname": as_surname > 0,
        "surnames": as_surname,
        "refused": refused,
        "varied": varied,
    }


def _of_lists(found: Shortlists, has_list: bool) -> Evidence:
    each, ratings = found.candidates, found.ratings
    ranks = ranks_in(each.owner)
    return {
        "has list": np.full(len(ranks), has_list),
        "is listed": each.listed > 0,
        "listed": each.listed.clip(0, 130),
        "word listed": found.listed[each.owner].clip(0, 130),
        "rank": np.floor(np.sqrt(16 * ranks.clip(0, 100))),
        "behind the best": (ratings[np.arange(len(ranks)) - ranks] - ratings).clip(0, 500),
    }


def evidence_of(
    found: Shortlists, knowledge: Knowledge, speller: Pronouncer, has_list: bool
) -> Evidence:
    return {
        **_of_changes(found, knowledge),
        **_of_texts(found, speller),
        **_of_use(found.candidates.attested, knowledge.attested),
        **_of_lists(found, has_list),
    }


def as_rows(evidence: Evidence) -> Numbers:
    return np.array([*evidence.values()], np.float32).T
