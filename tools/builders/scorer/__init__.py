"""Builds the name scorer's model, stage by stage. Each is fitted on top of those before it."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from random import Random
from typing import Any

from namecli._native import core
from namecli.name_model import features
from namecli.name_model.embeddings import WordModel
from namecli.name_model.model import TYPE, NameModel
from namecli.name_model.parsing import ORGANISATION, PERSON
from namecli.store.models import SHIPPED, Model, shipped_model
from namecli.tables.output import open_output
from namecli.training.pair_classifier import Examples
from tools.builders import syllables
from tools.builders.scorer import (
    aliases,
    decisions,
    familiarity,
    judge,
    kind,
    letters,
    organisation_words,
    organisations,
    people,
    sieve,
    usage,
    vectors,
    word_pairs,
)
from tools.builders.scorer.rules import RULES
from tools.builders.scorer.shortlists import examples_of

Data = dict[str, Any]

PERSON_DIRECTIONS, ORGANISATION_DIRECTIONS = (
    [*features.PERSON.values()],
    [*features.ORGANISATION.values()],
)
_STORED_BY_INDEXES = (
    "alphabet",
    "pieces",
    "gram_vectors",
    "usage",
    "kind_guess",
    "rules",
    "word_weights",
)


def people_examples(model: Data, folded_usage: Sequence[Data], data: Path) -> decisions.Sources:
    folds = []
    for fold, table in enumerate(folded_usage):
        blind = NameModel(model | {"usage": table})
        sources = people.sources(blind, data, fold)
        folds.append({k: examples_of(blind, v, "person", PERSON) for k, v in sources.items()})
    return {name: Examples.joined([fold[name] for fold in folds]) for name in folds[0]}


def organisation_examples(model: Data, data: Path, names: Sequence[str]) -> decisions.Sources:
    opened = NameModel(model)
    sources = organisations.sources(opened, data, names)
    return {k: examples_of(opened, v, "organisation", ORGANISATION) for k, v in sources.items()}


def with_organisations(model: Data, data: Path, names: Sequence[str]) -> Data:
    """Fits the guess of a name's kind and the decision for organisations on these sources."""
    model = model | {"kind_guess": kind.fit(WordModel(model), data, names)}
    fitted = decisions.fit(
        ORGANISATION_DIRECTIONS,
        lambda network: organisation_examples(model | {"organisations": network}, data, names),
        organisations.WEIGHTS,
    )
    return model | {"organisations": fitted}


def sealed(model: Data) -> Model:
    identity = Model.of(TYPE, {key: model[key] for key in _STORED_BY_INDEXES}).fingerprint
    return Model.of(TYPE, model | {"identity": identity})


def _done(stage: str) -> None:
    print(f"scorer: {stage} done", flush=True)


def build(data: Path | None) -> None:
    if data is None:
        sys.exit("the scorer needs a data folder: make models DATA=FOLDER")
    tables = letters.alphabet(syllables.han_folds())
    alphabet = core.Alphabet(tables)
    eastern, folds = syllables.family_names(data), (None, *range(familiarity.FOLDS))
    usages = {fold: usage.usages(data, eastern, organisations.SOURCES, fold) for fold in folds}
    model: Data = {
        "identity": "",
        "alphabet": tables,
        "pieces": aliases.table(data, alphabet),
        "usage": usage.table(usages[None], {}, alphabet),
        "gram_vectors": vectors.train(word_pairs.for_vectors(data, Random(1)), alphabet),
        "rules": RULES,
        "word_weights": organisation_words.weights(),
        "sieve": decisions.untrained(sieve.DIRECTIONS, core.PRERANKER_LAYERS),
        "people": decisions.untrained(PERSON_DIRECTIONS),
        "organisations": decisions.untrained(ORGANISATION_DIRECTIONS),
    }
    _done("tables and vectors")
    model["judge"] = judge.build(data, model, word_pairs.judged(data))
    _done("judge")
    counts = familiarity.Familiarity(data, WordModel(model))
    model["usage"], *folded = (
        usage.table(usages[fold], counts.levels(fold), alphabet) for fold in folds
    )
    model = with_organisations(model, data, organisations.SOURCES)
    _done("organisations")
    model["people"] = decisions.fit(
        PERSON_DIRECTIONS,
        lambda network: people_examples(model | {"people": network}, folded, data),
        people.WEIGHTS,
    )
    _done("people")
    model["sieve"] = sieve.fit(NameModel(model), data)
    with open_output(SHIPPED / f"{TYPE}.model") as write:
        sealed(model).save(write)


def without_names(data: Path, is_left_out: Callable[[str], bool]) -> Model:
    """The shipped model, with a judge that has not seen these judged names."""
    model = shipped_model(TYPE).data
    judged = [pair for pair in word_pairs.judged(data) if not is_left_out(pair.left)]
    return Model.of(TYPE, model | {"judge": judge.build(data, model, judged)})


def without_source(data: Path, left_out: str) -> Model:
    """The shipped model, refitted as if this source of organisations did not exist."""
    model, names = shipped_model(TYPE).data, [n for n in organisations.SOURCES if n != left_out]
    alphabet = core.Alphabet(model["alphabet"])
    usages = usage.usages(data, syllables.family_names(data), names)
    levels = familiarity.Familiarity(data, WordModel(model)).levels()
    return sealed(
        with_organisations(model | {"usage": usage.table(usages, levels, alphabet)}, data, names)
    )
