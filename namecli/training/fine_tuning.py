"""What a user's pairs of names say about single words, and a model that has learned it."""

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
"""That all of a user's pairs of words have together, beside those that the model replays."""
_LEAST_CONFIRMATIONS = 2
"""One confirmed pair of unlike words may be a marriage, or a slip of the reviewer."""


class Lesson(NamedTuple):
    words: tuple[str, str]
    label: bool
    are_alike: bool
    grammar: int


def lessons(model: NameModel, data: Labelled, kind: str) -> Iterator[Lesson]:
    """Every respelled word of a match is a variant.

    Blame for a non-match, or credit for a conflict in a match, can be placed only if the names
    differ in nothing else.
    """
    alignments = Alignments.of(model, data.left, data.right, kind)
    for row in np.flatnonzero(alignments.grammars).tolist():
        ours, theirs = (
            parse(side[row], kind).parses[chosen].words
            for side, chosen in zip((data.left, data.right), alignments.parses[row], strict=True)
        )
        links, label = alignments.links(row), bool(data.labels[row])
        respelled = [
            (ours[link.left.start].text, theirs[link.right.start].text, link.log_odds > 0)
            for link in links
            if link.reason in (Reason.SPELLING, Reason.TYPO) and len(link.left) == len(link.right)
        ]
        left, right = (
            [word.text for word in unpaired_words(words, runs) if word.role is Role.WORD]
            for words, runs in [(ours, [k.left for k in links]), (theirs, [k.right for k in links])]
        )
        conflicts = [(a, b, False) for a, b in zip(left, right, strict=False)]
        is_clear = len(respelled) + len(conflicts) == 1 and len(left) == len(right)
        for a, b, are_alike in respelled + conflicts if is_clear else respelled * label:
            yield Lesson((min(a, b), max(a, b)), label, are_alike, int(alignments.grammars[row]))


def _aliases(learned: list[Lesson]) -> Iterator[Piece]:
    """Words that look little alike are beyond the judge, so they are listed as nicknames are."""
    denied = {lesson.words for lesson in learned if not lesson.label}
    for (words, _, are_alike, grammar), count in Counter(learned).items():
        if count >= _LEAST_CONFIRMATIONS and not are_alike and words not in denied:
            language = key_table.NICKNAME if grammar == PERSON else key_table.ABBREVIATION
            yield from (Piece(language, word, " ".join(words), 0, whole=True) for word in words)


def _tuned_judge(model: NameModel, learned: list[Lesson]) -> dict[str, Any]:
    stored = model.data["judge"]
    left, right = (stored["replay"][side].tolist() for side in ("left", "right"))
    replayed = map(Example, left, right, logistic(model.log_odds(left, right)).tolist())
    weight = min(2, _MOST_WEIGHT / len(learned))
    own = [Example(*lesson.words, lesson.label, weight) for lesson in learned]
    weights = token_pairs.train(
        model, token_pairs.stored_weights(stored), [*replayed, *own], _SCHEDULE
    )
    return {**stored, **token_pairs.quantized(weights, stored["unit"])}


def taught(model: NameModel, learned: list[Lesson]) -> dict[str, Any]:
    """The model's data, with the lessons in its judge and its nicknames."""
    data = dict(model.data)
    if spelled := [lesson for lesson in learned if lesson.are_alike]:
        data["judge"] = _tuned_judge(model, spelled)
    if aliases := list(_aliases(learned)):
        data["pieces"] = key_table.with_pieces(
            data["pieces"], aliases, core.Alphabet(data["alphabet"])
        )
        hashes = core.sound_hashes(Strings([model.identity + repr(aliases)]))
        data["identity"] = f"{model.identity[:16]}-{hashes[0]:08x}"
    return data
