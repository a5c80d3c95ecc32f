"""Every exact filter gives what brute force gives."""

import os
import random
import subprocess
import sys
from functools import cache, partial

import oracles
import pytest
from helpers import match, mutate, reference_of, through_index

from namecli.runtime.settings import Settings

EXACT = ["auto", "partition", "bktree", "none"]
# é and ũ share their low byte, as do a and š, which the compiled code must tell apart.
ALPHABETS = ["ab", "abc ", "abcdefghijklmnopqrstuvwxyz", "aéũšя张😀"]


@cache
def workload(seed):
    rng = random.Random(seed)
    alphabet = ALPHABETS[seed % len(ALPHABETS)]
    lengths = [0, 1, 2, 3, 4, 6, 9, 12, 16, rng.choice([17, 31, 33]), rng.choice([7, 64, 66])]
    stems = ["".join(rng.choices(alphabet, k=length)) for length in lengths]

    def relatives(count):
        return [mutate(rng.choice(stems), rng.randint(0, 3), alphabet, rng) for _ in range(count)]

    names = relatives(70)
    return names + rng.sample(names, 8), relatives(25) + rng.sample(names, 5)


def settings_for(scorer, filters, k=None, min_score=None):
    return Settings(
        scorer=scorer, filters=filters, max_distance=k, min_score=min_score, normalize="none"
    )


def expected(names, queries, scorer, k=None, min_score=None, **selection):
    compare = partial(oracles.edit_score, k=k, min_score=min_score, swaps=scorer == "osa")
    return oracles.select(names, queries, compare, **selection)


@pytest.mark.parametrize("scorer", ["levenshtein", "osa"])
@pytest.mark.parametrize("seed", range(8))
def test_from_a_list_and_from_an_index(scorer, seed, notices):
    names, queries = workload(seed)
    limits = [(k, None) for k in (0, 1, 2, 3, 4, 7, 9, 100)]
    for k, min_score in [*limits, (None, 0.75), (None, 0.3), (2, 0.8), (None, 1), (None, None)]:
        right = expected(names, queries, scorer, k, min_score)
        assert right
        for name in EXACT:
            settings = settings_for(scorer, (name,), k, min_score)
            assert match(names, queries, settings) == right, (name, k, min_score)
            index = through_index(reference_of(names), settings)
            assert match(index, queries, settings) == right, (name, k, min_score)
    assert not notices


@pytest.mark.parametrize("seed", range(4))
def test_an_index_answers_any_other_limit(seed, notices):
    names, queries = workload(seed)
    for k in range(6):
        index = through_index(reference_of(names), settings_for("levenshtein", (), 3))
        found = match(index, queries, settings_for("osa", (), k))
        assert found == expected(names, queries, "osa", k)
        assert len(notices) == max(0, k - 3)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("self_join", [False, True])
def test_selection(seed, self_join):
    names, queries = workload(seed)
    queries = None if self_join else queries
    for k in (2, None):
        for top, ties in [(None, False), (1, False), (1, True), (3, False), (3, True), (999, True)]:
            for unmatched in (False, True):
                chosen = {"top": top, "ties": ties, "unmatched": unmatched}
                found = match(names, queries, settings_for("levenshtein", (), k), 7, **chosen)
                assert found == expected(names, queries, "levenshtein", k, **chosen), chosen


@pytest.mark.parametrize("filters", [("auto",), ("partition",), ("none",), ("partition", "auto")])
def test_a_search_cut_short_is_resumed(filters, monkeypatch):
    for module in ("arrays.pairs", "filters.segments", "filters.exhaustive", "scorers.scanning"):
        monkeypatch.setattr(f"namecli.{module}.MAX_PAIRS", 5)
    monkeypatch.setattr("namecli.matching.ranking.ROWS_AT_ONCE", 3)
    names, queries = workload(1)
    for batch in (queries, None):
        found = match(names, batch, settings_for("osa", filters, 2), unmatched=True)
        assert found == expected(names, batch, "osa", 2, unmatched=True)


@pytest.mark.parametrize("length", [5, 15, 16, 17, 32, 33])
def test_crowded_shelves_fill_every_vector_lane(length):
    rng = random.Random(length)
    stem = "".join(rng.choices("abcdef", k=length))
    names = [mutate(stem, rng.randint(1, 3), "abcdef", rng) for _ in range(150)]
    for scorer in ("levenshtein", "osa"):
        found = match(names, [stem, *names[:4]], settings_for(scorer, (), 3))
        assert found == expected(names, [stem, *names[:4]], scorer, 3)


def test_the_portable_loops_agree():
    command = [sys.executable, "-m", "pytest", __file__, "-k", "crowded or any_other_limit"]
    done = subprocess.run(command, env={**os.environ, "NAMECLI_NO_SIMD": "1"}, capture_output=True)
    assert done.returncode == 0, done.stdout.decode()
