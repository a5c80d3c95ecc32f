"""Training a pronunciation model, and the commands that use one."""

import random

import pytest

from namecli._native.core import Strings
from namecli.phonetics.pronunciation.model import TYPE, Pronouncer, pronouncer_for
from namecli.runtime.errors import DataError
from namecli.store.models import Model, shipped_model
from namecli.training.pronunciation import train

CYRILLIC = {"ма": "m a", "ло": "l o", "ня": "n j a", "ть": "t", "щу": "ʃ tʃ u", "ки": "k i"}
HANGUL = {"김": "k i m", "민": "m i n", "수": "s u", "박": "p a k", "한": "h a n", "이": "i"}


def language(syllables):
    rng = random.Random(1)
    words = (rng.choices(list(syllables), k=rng.randint(1, 4)) for _ in range(500))
    return list({"".join(w): " ".join(syllables[s] for s in w) for w in words}.items())


def table(entries):
    return "name,pronunciation\n" + "".join(f"{word},{sounds}\n" for word, sounds in entries)


@pytest.mark.parametrize("syllables", [CYRILLIC, HANGUL])
def test_a_regular_language_is_learned_in_both_directions(syllables):
    entries = language(syllables)
    pronouncer = Pronouncer(train(entries[:-30]))
    words, sounds = zip(*entries[-30:], strict=True)
    assert tuple(ranked[0][0] for ranked in pronouncer.pronounce(words)) == sounds
    assert tuple(ranked[0][0] for ranked in pronouncer.spell(sounds, 3)) == words


def test_the_english_model():
    english = pronouncer_for(())
    [catherine] = english.pronounce(["catherine"], 3)
    assert [score for _, score in catherine] == sorted((s for _, s in catherine), reverse=True)
    assert {"kathryn", "katherine"} < dict(english.spell([catherine[0][0]], 10)[0]).keys()
    ivan, *others = english.pronounce(["ivan", "иван", "iv☃an", "", "42"])
    assert others == [ivan, ivan, [], []]
    assert english.pronounce(["ab" * 500]) != [[]]
    smith, jumbled, foreign = english.spelling_scores(["smith", "hmtsi", "sm☃th"])
    assert 0 > smith > max(jumbled, foreign)


def test_frequent_names_are_likelier():
    for common, rare in [("mala", "lama"), ("lama", "mala")]:
        model = train([("ma", "m a")], {common: 1000, rare: 1})
        first, second = Pronouncer(model).spelling_scores([common, rare])
        assert first > second


def test_a_damaged_model_is_named():
    data = shipped_model(TYPE).data | {"phonemes": Strings(["AA"])}
    with pytest.raises(DataError, match="mine: the model is damaged"):
        Pronouncer(Model.of(TYPE, data, "mine"))


def test_training_repeats_itself_and_serves_encode(namecli, write, tmp_path):
    write("lexicon.csv", table([*language(CYRILLIC), ("м", "m " * 9)]))
    write("names.csv", "name,frequency\nМало,3\nНяки,\n")
    for seed in "12":
        arguments = "lexicon.csv", "--names", "names.csv", "-o", seed
        result = namecli("train", "pronunciation", *arguments, env={"PYTHONHASHSEED": seed})
        assert "left out 1 of" in result.err
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    result = namecli("encode", "-a", "pronunciation", "--model", "1", stdin="Мало-Няки\n")
    assert result.columns("pronunciation") == ["m a l o n j a k i"]


@pytest.mark.parametrize(
    ("lexicon", "names", "message"),
    [
        ("", "Ann\n", "lexicon: there are no pronunciations"),
        ("--  D AE SH\n", "Ann\n", "no word could be aligned"),
        ("ANN  AE N\n", "name\n", "names: there are no names"),
        ("ANN  AE N\n", "name,frequency\nAnn,many\n", "names, line 2"),
    ],
)
def test_bad_training_data(lexicon, names, message, namecli, write):
    write("lexicon", lexicon), write("names", names)
    arguments = "lexicon", "--names", "names", "-o", "m"
    assert message in namecli("train", "pronunciation", *arguments, code=1).err


def test_the_model_fills_in_for_the_lexicon(namecli, write):
    lexicon = write("lexicon", "SMITH  S M AY1 TH\n")
    arguments = "encode", "-a", "pronunciation", "--lexicon", lexicon
    result = namecli(*arguments, stdin="Smith\nJohn Smith\n42\n")
    assert result.columns("pronunciation") == ["S M AY TH", "JH AA N S M AY TH", ""]
    assert result.err == "namecli: standard input: no usable name in 1 of 3 rows: data row 3\n"


@pytest.mark.parametrize(
    "options",
    [("--scorer", "pronunciation", "-k", 0), ("--scorer", "none", "--filter", "pronunciation")],
)
def test_homophones_match_without_a_lexicon(options, namecli, write):
    names = write("names.txt", "Steven\nStella\n42\n")
    assert namecli("match", names, *options, stdin="Stephen\n7\n").columns("match") == ["Steven"]


def test_two_notations_are_not_mixed(namecli, write):
    lexicon = write("lexicon.csv", table([("Meier", "m aɪ ɐ"), ("Mayr", "m aɪ ɐ")]))
    names = write("names.txt", "Meier\nSmith\nJones\n")
    options = "--scorer", "pronunciation", "-k", 1, "--lexicon", lexicon
    result = namecli("match", names, *options, stdin="Mayr\nSmith\n")
    assert result.columns("match") == ["Meier"]
    assert result.err.count("train pronunciation") == 1
