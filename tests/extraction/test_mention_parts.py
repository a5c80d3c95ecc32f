"""The parts of `extract --scorer name` that work on arrays, against plain versions of them."""

import random
from itertools import groupby

import numpy as np
import pytest
from helpers import reference_of

from namecli._native.core import Strings
from namecli.extraction.mentions.cache import BatchCache
from namecli.extraction.mentions.scoring.gazetteer import IDENTICAL, Gazetteer
from namecli.extraction.mentions.scoring.two_part_forms import two_part_forms
from namecli.extraction.mentions.tokens import dictionary
from namecli.extraction.mentions.tokens.analysis import analyze
from namecli.extraction.mentions.tokens.table import TokenTable
from namecli.extraction.mentions.tokens.tokenizer import tokenize
from namecli.runtime.settings import Settings
from namecli.scorers.name import Name
from namecli.text.word_boundaries import Kind, kind_of


def gazetteer_of(names):
    with reference_of(names).preparing(Name.form_for(Settings()), jobs=1) as prepared:
        return Gazetteer(Name(prepared, Settings()))


def naive_words(text):
    kinds = [Kind.SPACE]
    for letter in text:
        kind = kind_of(letter)
        kinds.append(kinds[-1] if kind in (Kind.ATTACHED, Kind.INVISIBLE) else kind)
    kinds.append(Kind.SPACE)
    own = [
        Kind.WORD if (left, kind, right) == (Kind.WORD, Kind.APOSTROPHE, Kind.WORD) else kind
        for left, kind, right in zip(kinds, kinds[1:], kinds[2:], strict=False)
    ]
    runs = [(kind, [*run]) for kind, run in groupby(range(len(text)), own.__getitem__)]
    return [
        (run[0], run[-1] + 1, kind == Kind.UNSPACED)
        for kind, run in runs
        if kind in (Kind.WORD, Kind.UNSPACED)
    ]


def test_tokenizer():
    rng = random.Random(1)
    for _ in range(500):
        text = "".join(rng.choices("aZé7 '’-.\n王カก𝒜\u0301\u200d", k=rng.randrange(12)))
        starts, ends, is_unspaced, words, gaps = tokenize(text)
        assert [*zip(starts, ends, is_unspaced, strict=True)][:-1] == naive_words(text)
        assert words.tolist() == [text[a:b] for a, b in zip(starts, ends, strict=True)]
        assert len(gaps) == len(words)


def test_two_part_forms():
    expected = {
        "LOPEZ MENDEZ, Ana Isabel": ["ana lopez"],
        "Ann Lee": [],
        "Jose Luis Garcia Rodriguez": ["jose rodriguez", "jose garcia"],
        "Central Bank of Iran": [],
        "DUPONT-MARTIN, Jean-Pierre Louis": ["jean pierre dupont martin"],
        "KIM, Jong Un": [],
        "Derek Xiaoyu Wang": ["derek wang"],
        "Dr. John Michael Smith Jr.": ["john smith"],
    }
    gazetteer = gazetteer_of(list(expected))
    is_person = np.asarray(gazetteer.scorer.cells.organisation_log_odds()) < 0
    cells, _, parses, words, _ = two_part_forms(
        gazetteer.parsed, is_person, gazetteer.term_frequencies
    )
    forms = [" ".join(gazetteer.words.take(each)) for each in np.split(words, parses[1:-1])]
    assert [forms[cells[n] : cells[n + 1]] for n in range(len(expected))] == [*expected.values()]


def test_a_words_similarity_is_that_of_its_nearest_listed_word():
    gazetteer = gazetteer_of(["John Drazhenko", "Volgatek Trading LLC"])
    with gazetteer.turns.taken():
        found = gazetteer.look_up(Strings(["john", "drashenko", "volgatec", "qqqq"]))
    john, person, company, other = map(found.take, range(4))
    assert (john.similarity, john.organisation_similarity, other.similarity) == (IDENTICAL, 0, 0)
    words = ["drashenko", "drazhenko", "volgatec", "volgatek"]
    vectors = gazetteer.scorer.model.vectors(Strings(words))
    assert person.similarity == pytest.approx(IDENTICAL * vectors[0] @ vectors[1], abs=1)
    assert company.organisation_similarity == pytest.approx(
        IDENTICAL * vectors[2] @ vectors[3], abs=1
    )
    assert person.organisation_similarity < person.similarity


def test_a_cache_answers_rightly_and_stays_small():
    rng, cache, asked = random.Random(2), BatchCache(40), []

    def compute(texts):
        asked.extend(texts)
        return [(text,) for text in texts]

    for _ in range(300):
        texts = ["often", *(str(rng.randrange(500)) for _ in range(5)), "often"]
        assert cache(texts, compute) == [(text,) for text in texts]
        assert len(cache._recent) + len(cache._older) < 50
    assert asked.count("often") == 1


def test_the_dictionary_holds_ordinary_words_and_no_names():
    assert {"backer", "price", "colour", "color", "zones"} <= dictionary.english()
    assert dictionary.english().isdisjoint(["nigel", "london", "Price"])


def test_the_lists_for_text_repeat_no_word_of_the_parsers():
    shared = dictionary.from_the_parser()
    assert {"ambassador", "先生", "october"} <= set().union(*shared.values())
    for heading, _, words in dictionary.entries():
        assert shared.get(heading, set()).isdisjoint(words), heading


def test_the_lists_are_written_as_they_are_looked_up():
    for heading, words in dictionary.sections().items():
        assert [w for w in words if w != w.lower() or " " in w or not w] == [], heading


def test_the_token_table_gives_each_word_its_own_analysis():
    rng, gazetteer = random.Random(3), gazetteer_of(["Jan Novák", "Acme Ltd"])
    table, words = TokenTable(gazetteer), ["Nováka", "Novák", "Janem", "the", "ACME", "Ltd", "7"]
    with gazetteer.turns.taken():
        assert analyze(["Nováka"], True, gazetteer) != analyze(["Nováka"], False, gazetteer)
        for _ in range(20):
            asked, inflects = rng.choices(words, k=4), rng.random() < 0.5
            numbers, expected = (
                table.numbers(Strings(asked), inflects),
                analyze(asked, inflects, gazetteer),
            )
            assert [table.infos[number] for number in numbers] == expected
            assert table.flags(numbers).tolist() == [info.flags for info in expected]
    assert len(table.infos) <= 1 + 2 * len(words)
