"""Term frequencies of words as given names, as family names and in organisations' names.

A level runs from 0 for a word never seen to 15, on a logarithmic scale. Only words that occur in
several names are counted, and only their hashes ship.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from math import log2
from pathlib import Path
from typing import Any

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model.embeddings import TermFrequencies
from tools.builders.scorer import organisation_frequencies
from tools.builders.scorer.letters import words_of
from tools.builders.scorer.organisation_frequencies import TOP_LEVEL
from tools.builders.scorer.smoothed_frequencies import fold_of
from tools.builders.scorer.word_pairs import spelling_groups
from tools.data import AliasSet, given_names, rows, surnames

_PERCENT_AT_LEVEL_0 = 0.00005
_LEAST_COUNT = 3
_LEAST_SPELLINGS = 12
_WESTERN_PERCENT = 0.02

# A small source covers a small part of the world's people, so its frequencies are scaled down.
_SANCTIONED_SHARE = 0.05
_EASTERN_SHARES = {"chinese": 0.2, "korean": 0.03, "vietnamese": 0.02}

# The other spellings of a common name are common too, though less so.
_VARIANT_STEPS, _LEAST_INHERITED = 3, 6

Percents = dict[str, float]


def level(percent: float) -> int:
    return min(TOP_LEVEL, max(1, round(log2(percent / _PERCENT_AT_LEVEL_0)))) if percent else 0


def percents(words: Iterable[str], names: int, share: float = 1) -> Percents:
    counts = Counter(word for word in words if len(word) > 1 and not word.isdigit())
    return {word: 100 * share * n / names for word, n in counts.items() if n >= _LEAST_COUNT}


def highest(sources: Iterable[Mapping[str, float]]) -> Percents:
    merged: Percents = defaultdict(float)
    for source in sources:
        for word, percent in source.items():
            merged[word] = max(merged[word], percent)
    return merged


def _counted(names: Iterable[str], share: float = 1) -> tuple[Percents, Percents]:
    """Given names and family names. Without a comma, a middle word counts as neither."""
    given, family, count = [], [], 0
    for name in names:
        before, comma, after = name.partition(",")
        words = words_of(before)
        given += words_of(after) if comma else words[:-1][:1]
        family += words if comma else words[-1:]
        count += 1
    return percents(given, count, share), percents(family, count, share)


@cache
def _notable(data: Path) -> tuple[Percents, Percents]:
    return _counted({latin for _, latin, _ in rows(data / "scripts" / "train-names.csv")})


def _people(data: Path, left_out: int | None) -> list[tuple[Percents, Percents]]:
    def fitted(source: str) -> list[str]:
        names = AliasSet.read(data / source).part(fitted=True).names
        return [name for name in names if fold_of(name) != left_out]

    given, family = (
        {name.lower(): percent for name, percent in census.items()}
        for census in (given_names(), surnames())
    )
    counted = [_counted(fitted("dblp")), _counted(fitted("ofac"), _SANCTIONED_SHARE)]
    return [(given, family), *counted, _notable(data)]


def _levels(found: Percents, groups: list[list[str]]) -> Counter[str]:
    own = Counter({word: level(percent) for word, percent in found.items()})
    levels = own.copy()
    for group in groups:
        if (inherited := max(own[word] for word in group) - _VARIANT_STEPS) >= _LEAST_INHERITED:
            for word in group:
                levels[word] = max(levels[word], inherited)
    return levels


def frequencies(
    data: Path, eastern: Mapping[str, Percents], sources: Sequence[str], left_out: int | None = None
) -> dict[str, TermFrequencies]:
    """`eastern` has the East Asian family names and their shares. `sources` list organisations.

    The people of the fold `left_out` are not counted: see smoothed_frequencies.py.
    """
    organisations = organisation_frequencies.levels(data, sources)
    dispensable = organisation_frequencies.dispensability(data, sources)
    given, family = zip(*_people(data, left_out), strict=True)
    in_the_east = highest(
        {word: 100 * share * _EASTERN_SHARES[people] for word, share in names.items()}
        for people, names in eastern.items()
    )
    groups = spelling_groups(data)
    as_given = _levels(highest(given), groups)
    as_family = _levels(highest([*family, in_the_east]), groups)
    # A name that has been written in many languages and scripts is a well-known one.
    for group in groups:
        if len(group) >= _LEAST_SPELLINGS:
            for word in filter(str.isascii, group):
                if not as_given[word]:
                    as_family[word] = max(as_family[word], min(8, round(2 * log2(len(group) / 6))))

    def eastern_level(word: str) -> int:
        here = in_the_east.get(word, 0)
        elsewhere = family[0].get(word, 0) + given[0].get(word, 0)
        return round(TOP_LEVEL * here / (here + elsewhere)) if here else 0

    return {
        word: TermFrequencies(
            as_given[word],
            as_family[word],
            organisations.get(word, 0),
            eastern_level(word),
            dispensable.get(word, 0),
            given[0].get(word, 0) >= _WESTERN_PERCENT and word not in in_the_east,
        )
        for word in sorted({*as_given, *as_family, *organisations})
    }


def table(
    frequencies: Mapping[str, TermFrequencies], smoothed: Mapping[str, int], alphabet: core.Alphabet
) -> dict[str, Any]:
    """Words that fold to one hash share the highest of their levels."""
    known = dict(frequencies)
    for word, level in smoothed.items():
        known[word] = TermFrequencies(*known.get(word, (0,) * 6)[:6], level)
    hashes, rows_of = np.unique(alphabet.table_hashes(Strings(known)), return_inverse=True)
    levels = np.zeros((len(hashes), len(TermFrequencies._fields)), np.uint8)
    np.maximum.at(levels, rows_of, np.array(list(known.values()), np.uint8))
    return {"hashes": hashes, "levels": levels.ravel()}
