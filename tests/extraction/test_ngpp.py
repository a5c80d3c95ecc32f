"""The examples of Wang, Xiao, Lin and Zhang (2009), and their methods at every setting."""

import random
from collections import Counter

import pytest
from helpers import mutate, reference_of
from test_extraction import brute_force, extract, workload

from namecli.extraction.options import ExtractOptions
from namecli.extraction.spotters import SPOTTERS, ngpp
from namecli.extraction.spotters.base import Passage
from namecli.extraction.spotters.deletions import variant_family
from namecli.extraction.spotters.ngram import numbered_grams
from namecli.runtime.errors import OptionError

ENTITY, SEGMENT = "abcdefghijkl", "axxbcdefghxijkl"
EVERYTHING = {"scale": "none", "boundaries": "none", "overlaps": "all", "normalize": "none"}


def search(names, text, **options):
    """The matches as (start, end, distance), and the counts."""
    extract_options = ExtractOptions(**EVERYTHING | options)
    with reference_of(names).preparing("none", 1) as prepared:
        spotter = SPOTTERS[extract_options.filter](prepared, extract_options)
    anywhere, counts = [True] * (len(text) + 1), Counter()
    found = spotter.find(Passage(text, anywhere, anywhere), counts)
    return sorted((start, end, distance) for start, end, _, distance in found), counts


def test_example_1_variants_and_qgrams():
    # The paper's list leaves out "qada", the one variant that the two share.
    assert variant_family("qaida", 1) == {"qaida", "aida", "qida", "qada", "qaia", "qaid"}
    assert variant_family("qaida", 1) & variant_family("qaeda", 1) == {"qada"}
    assert not set(numbered_grams("qaida", 3)) & set(numbered_grams("qaeda", 3))
    for name in SPOTTERS.names:
        assert extract(["qaeda"], ["qaida"], filter=name, scale="loose") == [(0, 0, 5, 0, 1)]


def test_example_2_partitions():
    assert [ENTITY[i:j] for i, j in ngpp.partitions(12, 3)] == ["abcdef", "ghijkl"]
    assert [SEGMENT[i:j] for i, j in ngpp.partitions(15, 3)] == ["axxbcde", "fghxijkl"]


def test_example_3_variations():
    firsts = ["abcd", "abcde", "abcdef", "abcdefg", "abcdefgh"]
    lasts = ["jkl", "ijkl", "hijkl", "ghijkl", "fghijkl", "efghijkl", "defghijkl"]
    general = {(v, 0) for v in firsts} | {(v, 1) for v in lasts}
    assert ngpp.variations(ENTITY, 3, strict=False) == general
    assert ngpp.variations(ENTITY, 3) == {(v, 0) for v in firsts[1:4]} | {
        (v, 1) for v in lasts[2:5]
    }


def test_example_4_prefixes():
    assert ngpp.pruned_variations(ENTITY, 3, 3) == {("abc", 0), ("ghi", 1), ("hij", 1), ("fgh", 1)}


def test_example_5_segment_instantiation():
    spans = [(3, 12), (2, 12), (2, 13), (1, 13), (1, 14), (0, 14), (0, 15)]
    assert list(ngpp.instantiate(SEGMENT.index("fgh"), 1, len(ENTITY), 3)) == spans
    found, _ = search([ENTITY], SEGMENT, filter="ngpp", max_distance=3, prefix_length=3)
    assert (0, 15, 3) in found


@pytest.mark.parametrize(
    ("name", "text", "k", "prefix_length", "match"),
    [
        pytest.param("abcd", "abcd", 0, 4, (0, 4, 0), id="a name of exactly the prefix length"),
        pytest.param(ENTITY, "xycdefghijkl", 2, 3, (0, 12, 2), id="a last partition at the end"),
        pytest.param("abcdefg", "abefg", 2, 3, (0, 5, 2), id="only names longer than the prefix"),
    ],
)
def test_matches_that_the_printed_rules_lose(name, text, k, prefix_length, match):
    found, _ = search([name], text, filter="ngpp", max_distance=k, prefix_length=prefix_length)
    assert match in found


@pytest.mark.parametrize(
    ("window", "variants"), [("abcdef", 7), ("abcxyz", 3), ("xyzdef", 3), ("uvwxyz", 0)]
)
def test_prefix_and_suffix_filters_cut_enumeration(window, variants):
    _, counts = search(["abcdefgh"], window, filter="ngpp", max_distance=1, prefix_length=6)
    assert counts["variants"] == variants


def test_content_filter_spares_verifications():
    _, counts = search(["abcdefgh"], "abcdwxyzz", filter="ngpp", max_distance=1, prefix_length=4)
    assert (counts["candidates"], counts["verifications"]) == (5, 0)


@pytest.mark.parametrize("boundaries", ["word", "none"])
@pytest.mark.parametrize("k", range(7))
def test_every_prefix_length_and_ngram_size_equals_brute_force(k, boundaries):
    settings = [{"filter": "ngpp", "prefix_length": n} for n in (1, 2, 3, 4, 5, 7)]
    settings += [{"filter": "ngram", "ngram_size": n} for n in (1, 3, 10)]
    for seed, scale in [(4, "none"), (5, "loose")]:
        names, documents = workload(seed)
        documents = documents[:4]
        right = brute_force(names, documents, k, scale, boundaries)
        options = EVERYTHING | {"max_distance": k, "scale": scale, "boundaries": boundaries}
        for setting in settings:
            assert extract(names, documents, **options, **setting) == right, setting


@pytest.mark.parametrize("k", range(1, 9))
def test_long_index_finds_names_with_all_edits_spent(k):
    """No letter repeats, so no chance similarity can make up for a variation that is missing."""
    rng = random.Random(k)
    letters = [chr(0x4E00 + i) for i in range(40)]
    for prefix_length in (2, 3, 5):
        shortest = ngpp.partition_count(k) * prefix_length
        for length in range(shortest, shortest + k + 3):
            name = "".join(letters[:length])
            documents = [mutate(name, k, "x", rng) for _ in range(12)]
            options = EVERYTHING | {"max_distance": k}
            found = extract(
                [name], documents, **options, filter="ngpp", prefix_length=prefix_length
            )
            assert found == extract([name], documents, **options)


@pytest.mark.parametrize("options", [{"filter": "fastss"}, {"filter": "ngpp", "prefix_length": 50}])
def test_an_exploding_neighbourhood_is_refused(options):
    with pytest.raises(OptionError, match="--filter auto"):
        search(["abcdefghij" * 6], "abc", max_distance=8, **options)
