import random
from collections import Counter
from pathlib import Path

import pytest
from helpers import reference_of
from jellyfish import soundex
from rapidfuzz.distance import Levenshtein

from namecli.name_variants.generator import VariantGenerator
from namecli.name_variants.tokens import written_like
from namecli.store.models import Model, shipped_model


def texts(generator, name):
    return [text for text, _ in generator.generate([name])[0]]


def random_words(count, seed):
    rng = random.Random(seed)
    return ["".join(rng.choices("abdent", k=rng.randint(2, 7))) for _ in range(count)]


@pytest.fixture(scope="module")
def hybrid():
    return VariantGenerator()


@pytest.mark.parametrize("method", ["edit", "list-soundex"])
def test_list_methods_rank_by_distance_then_frequency_then_list_order(method):
    listed, queries = random_words(1500, 1), random_words(80, 2)
    counts = Counter(listed)
    found = VariantGenerator(method, 12, reference_of(listed)).generate(queries)
    for query, ranked in zip(queries, found, strict=True):
        allowed = [w for w in counts if method == "edit" or soundex(w) == soundex(query)]
        allowed.sort(key=lambda w, query=query: (Levenshtein.distance(query, w), -counts[w]))
        assert [text for text, _ in ranked] == [w for w in allowed if w != query][:12]


def test_words_combine_as_the_best_products_of_their_scores():
    generator = VariantGenerator("edit", 15, reference_of(random_words(300, 3)))
    first, last, both = generator.generate(["abend", "tenda", "abend-tenda"])
    products = {
        f"{a}-{b}": p * q for a, p in [("abend", 1), *first] for b, q in [("tenda", 1), *last]
    }
    assert [score for _, score in both] == sorted(products.values(), reverse=True)[1:16]
    assert all(products[text] == score for text, score in both)


def test_a_list_gives_its_words_as_it_writes_them():
    generator = VariantGenerator("edit", 3, reference_of(["Hans Müller", "Иван Петров"]))
    assert texts(generator, "MULLER")[0] == "MÜLLER"
    assert texts(generator, "Ivan")[0] == "Иван"
    assert not {"Muller", "Müller"} & {*texts(generator, "Müller")}


@pytest.mark.parametrize(
    ("word", "variant", "written"),
    [
        ("ANNE", "ann", "ANN"),
        ("anne", "ann", "ann"),
        ("Anne", "ann", "Ann"),
        ("O’Brien", "obrian", "O’Brian"),
        ("O'Brien", "brien", "Brien"),
        ("McDonald", "mcdonnald", "McDonnald"),
        ("伟", "wey", "Wey"),
    ],
)
def test_variants_follow_the_case(word, variant, written):
    assert written_like(word, variant) == written


@pytest.mark.parametrize(
    ("name", "variant"),
    [("Osama", "Usama"), ("Catherine", "Kathryn"), ("Сергей", "Sergei"), ("Müller", "Mueller")],
)
def test_hybrid_finds_the_obvious(hybrid, name, variant):
    assert variant in texts(hybrid, name)


def test_common_names_lead_rare_misspellings(hybrid):
    assert {"Katherine", "Kathryn"} <= {*texts(hybrid, "Catherine")[:10]}


def test_a_word_varies_alike_in_any_company():
    words = ["catherine", "katherine", *random_words(60, 7)]
    generator = VariantGenerator(reference=reference_of(random_words(500, 8)))
    assert generator.generate(words) == [generator.generate([word])[0] for word in words]


def test_a_listed_spelling_rises(hybrid):
    places = []
    for late in texts(hybrid, "Kowalski")[18:23]:
        generator = VariantGenerator(reference=reference_of([late, *random_words(500, 9)]))
        places.append(texts(generator, "Kowalski").index(late))
    assert max(places) < 18
    assert sorted(places)[2] < 10


def test_a_long_list_can_be_asked_for():
    assert len(texts(VariantGenerator(top=1000), "Catherine")) == 1000


@pytest.mark.parametrize("file", ["pronunciation.model", "scorer.model"])
def test_a_model_of_format_1_shapes_the_variants(hybrid, file):
    model = Model.load(Path(__file__).parent.parent / "format1" / file)
    names = ["Catherine", "Anna", "Smith"]
    found = VariantGenerator(models=[model]).generate(names)
    assert [*map(len, found)] == [25] * 3
    assert found != hybrid.generate(names)


def test_a_scorer_model_supplies_the_token_pair_classifier(hybrid):
    data = shipped_model("scorer").data
    judge = data["judge"] | {"unit": data["judge"]["unit"] / 2}
    generator = VariantGenerator(models=[Model.of("scorer", data | {"judge": judge})])
    assert generator.generate(["Catherine"]) != hybrid.generate(["Catherine"])


def test_a_crowd_of_near_names_in_a_list_leaves_the_obvious():
    crowd = ["osama"[:i] + c + "osama"[i + 1 :] for i in range(5) for c in "bcdefgklmnprt"]
    assert "Usama" in texts(VariantGenerator(reference=reference_of(crowd)), "Osama")


def test_initials_and_affixes_stay(hybrid):
    found = texts(hybrid, "J. van Dyke Jr")
    assert len(found) == 25
    assert all(text.startswith("J. van ") and text.endswith(" Jr") for text in found)


@pytest.mark.parametrize("method", ["hybrid", "pronunciation", "list-soundex", "edit"])
def test_lists_are_well_formed(method):
    listed = None if method == "pronunciation" else reference_of(random_words(500, 6))
    names = ["Anne", "DENT", "Ann Bent", "Zoë", "张伟", "Aa", "q" * 40]
    generator = VariantGenerator(method, 25, listed)
    lists = generator.generate(names)
    assert lists[0]
    for name, ranked in zip(names, lists, strict=True):
        scores = [1, *(score for _, score in ranked), 0]
        assert scores == sorted(scores, reverse=True)
        assert len({name.lower(), *(text.lower() for text, _ in ranked)}) == len(ranked) + 1 <= 26
    assert generator.generate(["", "?", "1234", "x" * 1000]) == [[]] * 4
    assert generator.generate(names[:1]) == lists[:1]


def test_pronunciation_ranks_by_edit_distance_first():
    found = texts(VariantGenerator("pronunciation"), "catherine")
    distances = [Levenshtein.distance("catherine", text) for text in found]
    assert "katherine" in found
    assert distances == sorted(distances)
