import random

import numpy as np

from namecli.name_variants.hybrid import Hybrid
from namecli.name_variants.knowledge import Knowledge
from namecli.name_variants.pool import Pool
from namecli.store.models import shipped_model
from namecli.training import variants_network
from namecli.training.variants_corpus import Corpus, Group, Kind
from namecli.training.variants_ranker import train


def made_up_kind(seed):
    """Every name's variants add an `h` or a `z`, or double its last letter."""
    rng = random.Random(seed)
    names = ["".join(rng.choice("bdklmnt") + rng.choice("aio") for _ in "abc") for _ in range(60)]
    accepted = {name: [f"{name}h", f"{name}z", name + name[-1]] for name in names}
    return Kind(dict.fromkeys(names, 1.0), accepted, {name: [f"s{name}"] for name in names})


def test_a_trained_model_is_stored_and_knows_what_it_was_taught(monkeypatch):
    monkeypatch.setattr(variants_network, "_STEPS", 200)
    groups = [Group([f"{start}yusuf", f"{start}yousuf"], ["يوسف"], 9) for start in "abcdefgh"]
    corpus = Corpus(made_up_kind(1), made_up_kind(2), groups)
    trained = train(corpus, shipped_model("scorer"))
    stored = Knowledge.of(trained.model())
    assert stored.model() == trained.model()
    assert np.array_equal(stored.ranker.first, trained.ranker.first)
    (found,) = Hybrid(Pool({}), (), stored).vary(["lomika"], 3)
    assert {text for text, _ in found} == {"lomikah", "lomikaz", "lomikaa"}
