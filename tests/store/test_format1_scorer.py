"""The scorer that a model stored in format 1 still runs on."""

import numpy as np
import pytest
from helpers import ROOT

from namecli._native import core
from namecli._native.core import Strings
from namecli.arrays.pairs import Candidates, uint32s
from namecli.legacy.model import opened
from namecli.legacy.training import fit_weights
from namecli.legacy.weights import PRIOR
from namecli.store.models import Model

MODEL = ROOT / "tests" / "format1" / "scorer.model"


def test_it_searches_explains_and_is_indexed(namecli, write):
    write("list.txt", "Otto Maier\nAnna Meyer\n")
    namecli("index", "list.txt", "--model", MODEL, "-o", "a.idx")
    result = namecli("match", "a.idx", "--explain", stdin="Meyer Anna\n")
    assert (result.columns("match", "explanation"), result.err) == (
        [("Anna Meyer", "anna = anna; meyer = meyer")],
        "",
    )


def test_it_trains_on_and_says_that_it_stays_old(namecli, write):
    write("a.csv", "left,right,match\n" + "Sjir Lee,Gerardus Lee,1\nAnn Lee,Bob Lee,0\n" * 4)
    assert "format 1" in namecli("train", "scorer", "a.csv", "--model", MODEL, "-o", "m").err
    result = namecli("score", "--model", "m", "--explain", stdin="a,b\nSjir Otto,Gerardus Otto\n")
    assert result.columns("explanation") == ["sjir ~ gerardus (nickname); otto = otto"]


def test_the_network_is_what_its_trainer_learns():
    """One step on one pair must move exactly that pair's rows, by the logistic gradient."""
    model, width = opened(Model.load(MODEL)), core.NETWORK_WIDTH
    parts = model.parts(Strings(["meyer", "maier"]))
    trainer = core.PartTrainer(np.zeros(width << 16, np.float32), rate=2, dropout=0)
    trainer.learn(parts, uint32s([0]), uint32s([1]), *np.ones((2, 1), np.float32))
    uses = np.asarray(trainer.weights()).reshape(-1, width)[:, 0]  # 2 * (1 - 0.5) for each use

    weights = np.random.default_rng(1).integers(-127, 127, (len(uses), width), np.int8)
    sums = uses @ weights
    expected = sums[0] + np.maximum(sums[1::2], 0).sum() - np.maximum(sums[2::2], 0).sum()
    network = core.PartNetwork(weights.view(np.uint8).ravel(), 0.5, np.zeros(0, np.uint64), 0)
    both_ways = Candidates(uint32s([0, 1, 2]), uint32s([1, 0]))
    found = network.compare(parts, parts, both_ways.starts, both_ways.names)
    assert found.tolist() == [expected / 2] * 2
    assert uses.sum() > 30


def test_fitting_recovers_weights_and_keeps_their_signs():
    rng = np.random.default_rng(1)
    prior = np.array([*PRIOR.values()])
    truth = prior / 4
    truth[list(PRIOR).index("conflicts")] = 1
    traits = rng.normal(size=(40_000, len(prior)))
    labels = rng.random(len(traits)) < 1 / (1 + np.exp(-traits @ truth))
    fitted = dict(zip(PRIOR, fit_weights(traits, labels, prior, pull=1), strict=True))
    assert fitted["conflicts"] == 0
    assert fitted["evidence"] == pytest.approx(PRIOR["evidence"] / 4, abs=0.15)
