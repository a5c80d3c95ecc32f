"""The rows of the table, and how counts of spellings become their costs.

If two words share a sound s, their likelihood ratio is P(s | one) P(s | other) / P(s). A piece
therefore costs -log P(sound | written). The divisor is the name's rarity, which the scorer weighs
by itself.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from math import log
from typing import NamedTuple, TypeVar

Key = TypeVar("Key")
Weights = dict[str, float]
Uses = Mapping[tuple[str, str], float]
"""How much each (written, sound) is used."""

END = "."
"""Closes a syllable, so that xi.an. is not xian."""
STEPS_PER_NAT = 8
CLEAR_COST = 2.0
"""The least that two different syllables of plain pinyin pay to match, in any language."""
UNUSUAL_SPELLING = 0.25
"""The part of a spelling's surprisal that is charged: a word that is an odd way to write its sound
is more likely to be of another language altogether."""
RARE_SURPRISAL = 2.5
SYLLABIC_NASALS = ("ng", "m")


class Piece(NamedTuple):
    language: str
    written: str
    sound: str
    cost: float
    whole: bool = False


def normalised(weights: Mapping[Key, float]) -> dict[Key, float]:
    total = sum(weights.values())
    return {key: weight / total for key, weight in weights.items()}


def mixed(parts: Iterable[tuple[float, Mapping[str, float]]]) -> Weights:
    """One distribution from several, each with its weight. Empty ones count for nothing."""
    total: Weights = defaultdict(float)
    for share, weights in parts:
        for key, weight in normalised(weights).items():
            total[key] += share * weight
    return normalised(total)


def heaviest(weights: Mapping[str, float], count: int) -> Weights:
    return dict(sorted(weights.items(), key=lambda item: (-item[1], item[0]))[:count])


def dotted(syllables: Iterable[str]) -> str:
    return "".join(syllable + END for syllable in syllables)


def spelling_costs(uses: Uses, pinyin: Container[str] = ()) -> dict[tuple[str, str], float]:
    """The cost of reading each spelling as each of its sounds.

    Other languages than Mandarin pass the syllables of `pinyin`. A rare spelling that is one of
    them is all but surely Mandarin, and pays the rest of its surprisal.
    """
    of_written: Weights = defaultdict(float)
    usual: Weights = defaultdict(float)
    for (written, sound), weight in uses.items():
        of_written[written] += weight
        usual[sound] = max(usual[sound], weight)
    costs = {}
    for (written, sound), weight in uses.items():
        surprisal = log(usual[sound] / weight)
        cost = log(of_written[written] / weight) + UNUSUAL_SPELLING * surprisal
        if written in pinyin:
            cost += (1 - UNUSUAL_SPELLING) * max(0, surprisal - RARE_SURPRISAL)
        costs[written, sound] = cost
    return costs


def spelling_piece(language: str, written: str, syllable: str, cost: float) -> Piece:
    """Ng is a syllable only when it stands alone, or ming would also be mi and ng."""
    return Piece(language, written, syllable + END, cost, whole=written in SYLLABIC_NASALS)


def reading_pieces(language: str, written: str, readings: Weights, base: float) -> Iterator[Piece]:
    """A character's readings, of which the likeliest costs `base`."""
    for sound, weight in readings.items():
        yield Piece(language, written, sound + END, base + log(max(readings.values()) / weight))


def pruned(pieces: Iterable[Piece], readings: int, max_cost: float) -> list[Piece]:
    """Keeps the cheapest few sounds of each spelling, since a word has room for few keys."""
    seen: Counter[str] = Counter()
    kept = []
    for piece in sorted(pieces, key=lambda piece: (piece.cost, piece)):
        seen[piece.written] += 1
        if seen[piece.written] <= readings and piece.cost <= max_cost:
            kept.append(piece)
    return kept


def kept_apart(pieces: Iterable[Piece], pinyin: Container[str]) -> Iterator[Piece]:
    """Keeps different pinyin syllables from matching cheaply through another language.

    Of a sound's spellings that are also pinyin, all but the cheapest cost at least CLEAR_COST.
    """
    owners: dict[str, str] = {}
    for piece in sorted(pieces, key=lambda piece: (piece.cost, piece)):
        if (
            piece.written in pinyin
            and owners.setdefault(piece.sound, piece.written) != piece.written
        ):
            yield piece._replace(cost=max(piece.cost, CLEAR_COST))
        else:
            yield piece


def tidied(pieces: Iterable[Piece]) -> list[Piece]:
    """Sorts the rows, rounds their costs, and drops those that a cheaper row makes redundant."""
    costs: dict[tuple[str, str, str, bool], float] = {}
    for language, written, sound, cost, whole in pieces:
        row = (language, written, sound, whole)
        stored = round(cost * STEPS_PER_NAT) / STEPS_PER_NAT
        costs[row] = min(stored, costs.get(row, stored))
    return sorted(
        Piece(language, written, sound, cost, whole)
        for (language, written, sound, whole), cost in costs.items()
        if not whole or cost < costs.get((language, written, sound, False), float("inf"))
    )
