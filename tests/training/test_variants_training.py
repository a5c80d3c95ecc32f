import random

import numpy as np

from namecli.name_variants.hybrid.method import Hybrid
from namecli.name_variants.hybrid.model import HybridModel
from namecli.name_variants.word_list import WordList
from namecli.store.models import shipped_model
from namecli.training.variants import ranker, train
from namecli.training.variants.corpus import Corpus, Group, NameSet


def made_up_names(seed):
    """Every name's variants add an `h` or a `z`, or double its last letter."""
    rng = random.Random(seed)
    names = ["".join(rng.choice("bdklmnt") + rng.choice("aio") for _ in "abc") for _ in range(60)]
    accepted = {name: [f"{name}h", f"{name}z", name + name[-1]] for name in names}
    return NameSet(dict.fromkeys(names, 1.0), accepted, {name: [f"s{name}"] for name in names})


def test_a_trained_model_is_stored_and_knows_what_it_was_taught(monkeypatch):
    monkeypatch.setattr(ranker, "_STEPS", 200)
    groups = [Group([f"{start}yusuf", f"{start}yousuf"], ["يوسف"], 9) for start in "abcdefgh"]
    corpus = Corpus(made_up_names(1), made_up_names(2), groups)
    trained = train(corpus, shipped_model("scorer"))
    loaded = HybridModel.of(trained.stored())
    assert loaded.stored() == trained.stored()
    assert np.array_equal(loaded.ranker.first, trained.ranker.first)
    (found,) = Hybrid(WordList({}), (), loaded).vary(["lomika"], 3)
    assert {text for text, _ in found} == {"lomikah", "lomikaz", "lomikaa"}
