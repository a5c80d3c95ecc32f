"""A stored network is bound to the engine's features by name."""

from random import Random

import invented
import numpy as np
import pytest
from helpers import ROOT
from saving import delimited

from namecli._native import core
from namecli._native.core import Strings
from namecli.matching.scoring import score_pairs
from namecli.name_model import candidates, features
from namecli.name_model.model import TYPE, NameModel
from namecli.name_model.parsing import tokenize_all
from namecli.runtime.settings import Settings
from namecli.store.models import Model, shipped_model

LEFT, RIGHT = map(Strings, zip(*invented.troubled_pairs(300, Random(4)), strict=True))
REVIEW = delimited(
    [
        ("left", "right", "match"),
        *((f"J. {family}", f"John {family}", 0) for family in ("Smith", "Jones", "Brown", "Davis")),
        ("Jon Colefax", "John Colefax", 1),
        ("Norvex Holdings", "Norvex", 0),
        ("Norvex Mfg Ltd", "Norvex Manufacturing", 1),
    ]
)

each_network = pytest.mark.parametrize("feature_set", features.ALL, ids=lambda each: each.key)


@pytest.fixture(scope="module")
def data():
    return shipped_model(TYPE).data


def first_layer(feature_set, network):
    """Splits the weights into the first layer's biases, its row for each input, and the rest."""
    width = (core.PRERANKER_LAYERS if feature_set is features.PRERANKER else core.NETWORK_LAYERS)[0]
    ends = [width, width * (len(network["caps"]) + 1)]
    biases, rows, rest = np.split(np.array(network["weights"]), ends)
    return biases, rows.reshape(-1, width), rest


def with_inputs(data, feature_set, inputs):
    """The model, with one network rewritten to take only these of its inputs, in this order."""
    network = data[feature_set.key]
    names, (biases, rows, rest) = feature_set.names(network), first_layer(feature_set, network)
    network = network | {
        "features": [names[i] for i in inputs],
        "caps": np.asarray(network["caps"])[inputs],
        "weights": np.concatenate([biases, rows[inputs].ravel(), rest]),
    }
    if "replay" in network:
        values = np.asarray(network["replay"]["traits"]).reshape(-1, len(names))
        network["replay"] = network["replay"] | {"traits": values[:, inputs].ravel()}
    return data | {feature_set.key: network}


def with_zero_weights(data, feature_set, inputs):
    biases, rows, rest = first_layer(feature_set, data[feature_set.key])
    rows[inputs] = 0
    weights = np.concatenate([biases, rows.ravel(), rest])
    return data | {feature_set.key: data[feature_set.key] | {"weights": weights}}


def inputs_of(data, feature_set):
    return list(range(len(data[feature_set.key]["caps"])))


def output(data, feature_set):
    """What the network decides: the scores of the pairs, or the pre-ranker's candidates."""
    if feature_set is not features.PRERANKER:
        return score_pairs(LEFT, RIGHT, Settings(models=(Model.of(TYPE, data),))).tolist()
    model = NameModel(data)
    queries, names = (model.encode_cells(tokenize_all(side), "auto") for side in (LEFT, RIGHT))
    parameters = candidates.SearchParameters.of(100_000, 5000)
    indexes = candidates.search_structure(model, names, 1)
    generator = candidates.generator(model, names, indexes, parameters)
    return generator.find(model.cells(queries), 0, core.NONE)[1].tolist()


def assert_same_output(one, other, feature_set):
    """Inputs that are summed in another order may round a score's last digit the other way."""
    np.testing.assert_allclose(output(one, feature_set), output(other, feature_set), atol=1)


def saved(data, write):
    pieces = []
    Model.of(TYPE, data).save(pieces.append)
    return write("start.model", b"".join(pieces))


@each_network
def test_a_released_model_has_no_list_and_gets_the_frozen_one(feature_set):
    network = Model.load(ROOT / "tests" / "format2" / "scorer.model").data[feature_set.key]
    assert "features" not in network
    assert feature_set.names(network) == feature_set.implied
    assert len(feature_set.implied) == len(network["caps"])


@each_network
def test_an_explicit_list_changes_nothing(feature_set, data):
    listed = with_inputs(data, feature_set, inputs_of(data, feature_set))
    assert output(listed, feature_set) == output(data, feature_set)


@each_network
def test_a_permuted_list(feature_set, data):
    order = inputs_of(data, feature_set)
    Random(0).shuffle(order)
    permuted = with_inputs(data, feature_set, order)
    assert_same_output(permuted, data, feature_set)
    names_only = data[feature_set.key] | {"features": permuted[feature_set.key]["features"]}
    assert output(data | {feature_set.key: names_only}, feature_set) != output(data, feature_set)


@each_network
@pytest.mark.parametrize("dropped", [[3], [0, 7], [1, 2, 12]], ids=len)
def test_a_subset_ignores_the_other_features(dropped, feature_set, data):
    """This is how every saved model looks once the engine has gained features."""
    kept = [i for i in inputs_of(data, feature_set) if i not in dropped]
    subset = with_inputs(data, feature_set, kept)
    assert_same_output(subset, with_zero_weights(data, feature_set, dropped), feature_set)
    assert output(subset, feature_set) != output(data, feature_set)


@each_network
def test_an_unknown_feature_is_refused_in_one_line(feature_set, data, namecli, write):
    names = ["star_sign", *feature_set.names(data[feature_set.key])[1:]]
    saved(data | {feature_set.key: data[feature_set.key] | {"features": names}}, write)
    [line] = namecli("score", "--model", "start.model", stdin=REVIEW, code=1).err.splitlines()
    assert "start.model: the model uses the feature 'star_sign'" in line
    assert "upgrade namecli" in line


@pytest.mark.parametrize("names", ["edits", [1], [], ["edits", "edits"], ["edits"]], ids=str)
def test_a_malformed_list_is_damage(names, data, namecli, write):
    saved(data | {"people": data["people"] | {"features": names}}, write)
    [line] = namecli("score", "--model", "start.model", stdin=REVIEW, code=1).err.splitlines()
    assert "start.model: the model is damaged" in line


def test_training_keeps_a_models_list_and_stores_an_implied_one(data, namecli, write, tmp_path):
    people = features.PERSON
    reversed_subset = with_inputs(data, people, inputs_of(data, people)[:0:-1])
    start = saved(reversed_subset, write)
    namecli("train", "scorer", "-", "--model", start, "-o", "new.model", stdin=REVIEW)
    trained = Model.load(tmp_path / "new.model").data
    for each in features.ALL:
        assert trained[each.key]["features"] == each.names(reversed_subset[each.key])
    assert (
        trained["people"]["replay"]["traits"] == reversed_subset["people"]["replay"]["traits"].data
    )
    before, after = (
        [*map(float, namecli("score", "--model", model, stdin=REVIEW).columns("score"))]
        for model in (start, "new.model")
    )
    assert sum(after[:4]) < sum(before[:4]) - 0.4
    assert after[4] > 0.9
