"""Fine-tunes the word-level parts of a model on what a user's pairs of names say about words."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.name_model import key_table
from namecli.name_model.alignment import Alignments, Reason
from namecli.name_model.explanation import unpaired_words
from namecli.name_model.key_table import Piece
from namecli.name_model.model import NameModel
from namecli.name_model.parsing import PERSON, Role, parse
from namecli.training import token_pairs
from namecli.training.labelled import Labelled
from namecli.training.pair_classifier import logistic
from namecli.training.token_pairs import Example

_SCHEDULE = token_pairs.Schedule(epochs=4, rate=0.002, dropout=0)
_MOST_WEIGHT = 150
"""The greatest total weight of a user's word pairs. Each replayed pair has the weight 1."""
_LEAST_CONFIRMATIONS = 2
"""A single match between unlike words may be a change of name, or a wrong label."""


class WordExample(NamedTuple):
    words: tuple[str, str]
    label: bool
    are_alike: bool
    """Whether the model already takes them for spellings of one name."""
    grammar: int


def word_examples(model: NameModel, data: Labelled, kind: str) -> Iterator[WordExample]:
    """Derives labelled pairs of words from labelled pairs of names.

    In a match, every pair of words that is aligned by spelling is a positive example. A non-match
    gives a negative example, and a match a positive example of two unpaired words, only if those
    words are the one difference between the names.
    """
    alignments = Alignments.of(model, data.left, data.right, kind)
    for row in np.flatnonzero(alignments.grammars).tolist():
        ours, theirs = (
            parse(side[row], kind).parses[chosen].words
            for side, chosen in zip((data.left, data.right), alignments.parses[row], strict=True)
        )
        pairs, label = alignments.pairs(row), bool(data.labels[row])
        respelled = [
            (ours[pair.left.start].text, theirs[pair.right.start].text, pair.log_odds > 0)
            for pair in pairs
            if pair.reason in (Reason.SPELLING, Reason.TYPO) and len(pair.left) == len(pair.right)
        ]
        left, right = (
            [word.text for word in unpaired_words(words, runs) if word.role is Role.WORD]
            for words, runs in [(ours, [p.left for p in pairs]), (theirs, [p.right for p in pairs])]
        )
        conflicts = [(a, b, False) for a, b in zip(left, right, strict=False)]
        is_clear = len(respelled) + len(conflicts) == 1 and len(left) == len(right)
        for a, b, are_alike in respelled + conflicts if is_clear else respelled * label:
            yield WordExample(
                (min(a, b), max(a, b)), label, are_alike, int(alignments.grammars[row])
            )


def _aliases(examples: list[WordExample]) -> Iterator[Piece]:
    """The classifier cannot learn unlike words, so they join the key table as aliases."""
    denied = {example.words for example in examples if not example.label}
    for (words, _, are_alike, grammar), count in Counter(examples).items():
        if count >= _LEAST_CONFIRMATIONS and not are_alike and words not in denied:
            language = key_table.NICKNAME if grammar == PERSON else key_table.ABBREVIATION
            yield from (Piece(language, word, " ".join(words), 0, whole=True) for word in words)


def _tuned_classifier(model: NameModel, examples: list[WordExample]) -> dict[str, Any]:
    stored = model.data["judge"]
    left, right = (stored["replay"][side].tolist() for side in ("left", "right"))
    replayed = map(Example, left, right, logistic(model.log_odds(left, right)).tolist())
    weight = min(2, _MOST_WEIGHT / len(examples))
    own = [Example(*example.words, example.label, weight) for example in examples]
    weights = token_pairs.train(
        model, token_pairs.stored_weights(stored), [*replayed, *own], _SCHEDULE
    )
    return {**stored, **token_pairs.quantized(weights, stored["unit"])}


def fine_tuned(model: NameModel, examples: list[WordExample]) -> dict[str, Any]:
    """Returns the model's data, with its token-pair classifier and key table fine-tuned."""
    data = dict(model.data)
    if spelled := [example for example in examples if example.are_alike]:
        data["judge"] = _tuned_classifier(model, spelled)
    if aliases := list(_aliases(examples)):
        data["pieces"] = key_table.with_pieces(
            data["pieces"], aliases, core.Alphabet(data["alphabet"])
        )
        hashes = core.sound_hashes(Strings([model.identity + repr(aliases)]))
        data["identity"] = f"{model.identity[:16]}-{hashes[0]:08x}"
    return data
